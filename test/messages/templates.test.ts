import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { defineConstraint, Null, Size, ValidationError } from 'validate-on-call';
import { checker, messageOf, SEEDED, words } from '../constraints/support.js';

const Never = defineConstraint({ name: 'Never', isValid: () => false });
const ATTRIBUTES = { min: 2, max: 9, list: ['a', 1n], odd: '{min} ${1 + 1} \\{' };

function render(message, value: unknown = 'input', options = {}, locale?: string) {
  return messageOf(Never({ ...ATTRIBUTES, message }), value, options, locale);
}

test.each([
  ['from {min} to {max}', 'from 2 to 9'],
  ['{list}', '[a, 1]'],
  ['{odd} ${odd + ""}', '{min} ${1 + 1} \\{ {min} ${1 + 1} \\{'],
  ['{unknown} {validatedValue} {toString} {}', '{unknown} {validatedValue} {toString} {}'],
  ['\\{{min}\\} \\$ \\\\ \\d \\', '{2} $ \\ \\d \\'],
  ['${max} \\${max} #{1 + 1}', '$9 $9 #{1 + 1}'],
  ['{min} {', '{min} {'],
  ['} {min} \\$', '} {min} \\$'],
  ['{a{min}}', '{a{min}}'],
  ['{NotNull.message}!', 'must not be null!'],
  ['{min|one=item|other=items} {min|one=item}', 'items {min|one=item}'],
  ['${max - min} ${min > 1 ? "many" : "one"}', '7 many'],
  ['${validatedValue} ${validatedValue.length} ${list[0]}', 'input 5 a'],
  ['${1 +} ${nothing} ${min.a.b} {max}', '${1 +} ${nothing} ${min.a.b} 9'],
  [
    '${validatedValue.trim()} ${list.constructor} ${process}',
    '${validatedValue.trim()} ${list.constructor} ${process}',
  ],
  [
    '${formatter.format("%s|%4d|%-3S|%05.1f|%x|%%", list, min, "a", -1.25, 255)}',
    '[a, 1]|   2|A  |-01.3|ff|%',
  ],
  ['${formatter.format("%2$s %1$,+d", 12345n, "x")}', 'x +12,345'],
  [
    '${formatter.format("%d", 1.5)} ${formatter.format("%s")}',
    '${formatter.format("%d", 1.5)} ${formatter.format("%s")}',
  ],
])('%s reads %s', (template, wanted) => {
  expect(render(template)).toBe(wanted);
});

test('validated text is never a template', () => {
  fc.assert(
    fc.property(scraps, (text) => render('<${validatedValue}>', text) === `<${text}>`),
    SEEDED,
  );
});

test('each violation shows its own value', () => {
  const check = checker(Null({ message: '${validatedValue}' }));
  expect([1, 2].map((value) => check(value)[0].message)).toEqual(['1', '2']);
});

test('an awkward value is shown briefly', () => {
  const loop: unknown[] = [];
  loop.push(loop);
  const shown = [loop, Object.create(null), new Date(0)].map((value) =>
    render('${validatedValue}', value),
  );
  expect(shown).toEqual(['[[[[…]]]]', '[object]', '1970-01-01T00:00:00.000Z']);
  expect(render('${validatedValue}', new Array(1e9)).length).toBeLessThan(2000);
});

test('the formatter writes numbers as the locale does', () => {
  const template = '${formatter.format("%.2f", validatedValue)}';
  const texts = ['en', 'de', 'de-CH', 'not a tag'].map((locale) =>
    render(template, 98.125, {}, locale),
  );
  expect(texts).toEqual(['98.13', '98,13', '98.13', '98.13']);
});

test('an expression too deep for the stack stays as written', () => {
  const template = `\${${'('.repeat(50_000)}1${')'.repeat(50_000)}}`;
  expect(render(template)).toBe(template);
});

describe('a custom violation', () => {
  function custom(template, finish = (builder) => builder) {
    const Custom = defineConstraint({
      name: 'Custom',
      isValid(_, context) {
        context.disableDefaultViolation();
        context.addMessageParameter('min', '{max}').addExpressionVariable('name', 'abc');
        finish(context.buildViolation(template)).addViolation();
        return false;
      },
    });
    return messageOf(Custom(ATTRIBUTES), 1);
  }

  test('has parameters that beat attributes, and no expressions', () => {
    expect(custom('{min} {max} ${name}')).toBe('{max} 9 ${name}');
  });

  test('can opt in to variables but not to their properties', () => {
    expect(custom('${name} ${name.length}', (builder) => builder.enableExpressions())).toBe(
      'abc ${name.length}',
    );
  });
});

describe('the application writes the message', () => {
  const fail = () => {
    throw new Error('broken');
  };

  test('in a function, whose result is not interpolated', () => {
    const message = ({ attributes, validatedValue, locale, interpolate }) =>
      `${attributes.min} ${validatedValue} ${locale} ${interpolate('{max}')}`;
    expect(render(message, '{min}', {}, 'fr')).toBe('2 {min} fr 9');
  });

  test('in an interpolator, which can call the built-in one', () => {
    const messageInterpolator = (template, { constraint, validatorPayload, interpolate }) =>
      [constraint, template, validatorPayload, interpolate(template)].join('/');
    expect(messageOf(Size({ min: 3 }), '', { messageInterpolator, validatorPayload: 7 })).toBe(
      'Size/{Size.message}/7/size must be at least 3',
    );
  });

  test.each([
    ['a function that throws', fail, {}, /broken/],
    ['an interpolator that throws', 'text', { messageInterpolator: fail }, /broken/],
    ['a function that gives no text', () => undefined, {}, /must return text/],
  ])('and %s is an error', (_, message, options, fault) => {
    expect(() => render(message, 1, options)).toThrow(ValidationError);
    expect(() => render(message, 1, options)).toThrow(fault);
  });
});

const scraps = fc.string({
  unit: fc.constantFrom(...words('{ } ${ {a} {b} {min} {min|other=x} \\ $ | = a min . ( ) " %')),
});

test('any template and any bundle give a message', () => {
  fc.assert(
    fc.property(scraps, scraps, scraps, fc.string(), (template, a, b, locale) => {
      expect(typeof render(template, 1, { messages: { en: { a, b } } }, locale)).toBe('string');
    }),
    SEEDED,
  );
});

test('any expression gives a message and changes nothing', () => {
  const expression = fc.string({
    unit: fc.constantFrom(
      ...words(`validatedValue validatedValue min list 1 1n "a" "%d" .a .constructor .__proto__ ?.a
        [0] + - / = ++ < ? : ( ) , formatter.format( formatter.duration(`),
    ),
  });
  fc.assert(
    fc.property(expression, (source) => {
      const value = { a: 1 };
      expect(typeof render(`\${${source}}`, value)).toBe('string');
      expect(value).toEqual({ a: 1 });
    }),
    SEEDED,
  );
});

test('operators work on numbers as they do in JavaScript', () => {
  const { sum } = fc.letrec((tie) => ({
    sum: fc.oneof(
      { maxDepth: 4 },
      fc.nat(9).map(String),
      tie('sum').map((inner) => `(!${inner})`),
      fc
        .tuple(
          tie('sum'),
          fc.constantFrom(...words('+ - * / % < <= > >= == != === !== && ||')),
          tie('sum'),
        )
        .map((parts) => parts.join(' ')),
    ),
  }));
  fc.assert(
    fc.property(sum, (source) => render(`\${${source}}`) === String((0, eval)(source))),
    SEEDED,
  );
});
