import { expect, test } from '@jest/globals';
import {
  Default,
  DefaultSequence,
  Each,
  group,
  IfPresent,
  Min,
  NotNull,
  OmitOf,
  PartialOf,
  PickOf,
  Self,
  sequence,
  Size,
  Valid,
  ValidationError,
  Values,
  When,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith, fails, make } from '../support/fixtures.js';

const Late = group('Late');

class Line {
  @NotNull() sku;
}
class Document {
  @Size({ min: 2 }) lines;
}
@fails('Whole')
class Order extends Document {
  @Each(NotNull(), Valid(() => Line)) @Size({ max: 0, groups: [Late] }) declare lines;
  @Valid(() => Line) first;
  @Values(Valid(() => Line)) byRegion;
  @NotNull() unmarked;
  note = '';
}

onBothBackEnds('one property', ({ validator }) => {
  const lines = [null];

  test('is checked with its inherited and element constraints, and nothing else', () => {
    const order = make(Order, { lines, first: new Line() });
    expect(summary(validator.validateProperty(order, 'lines'))).toEqual([
      'lines: Size',
      'lines[0].<list element>: NotNull',
    ]);
    expect(validator.validateProperty(order, 'first')).toEqual([]);
    expect(validator.validateProperty(make(Order, { lines: [{}, {}] }), 'lines')).toEqual([]);
    expect(validator.validateProperty({ lines }, 'lines', { as: Order })).toHaveLength(2);
  });

  test('is checked in groups and sequences', () => {
    const groups = [sequence('Ordered', [Late, Default])];
    expect(validator.validateProperty(make(Order, { lines }), 'lines', { groups })).toMatchObject([
      { attributes: { max: 0 } },
    ]);
    expect(validator.validateValue(Order, 'lines', [], { groups })).toMatchObject([
      { attributes: { min: 2 } },
    ]);
  });

  test('is checked for a value without an instance', () => {
    const violations = validator.validateValue(Order, 'lines', lines);
    expect(summary(violations)).toEqual(['lines: Size', 'lines[0].<list element>: NotNull']);
    const { rootBean, leafBean, rootBeanClass, invalidValue } = violations[0];
    expect([rootBean, leafBean, rootBeanClass, invalidValue]).toEqual([null, null, Order, lines]);
  });

  test('needs an object or class, and a known name', () => {
    expect(() => validator.validate(null)).toThrow(TypeError);
    expect(() => validator.validateProperty(null, 'lines')).toThrow(TypeError);
    expect(() => validator.validateValue(null, 'lines', 1)).toThrow(TypeError);
    for (const name of [null, '', 'missing', 'toString']) {
      expect(() => validator.validateProperty(new Order(), name)).toThrow(TypeError);
      expect(() => validator.validateValue(Order, name, 1)).toThrow(TypeError);
    }
    expect(validator.validateProperty(new Order(), 'note')).toEqual([]);
    expect(validator.validateValue(Order, 'note', 1)).toEqual([]);
  });

  test('whose getter throws ends the call', () => {
    class Broken {
      @NotNull() get value() {
        return JSON.parse('{');
      }
    }
    for (const call of [
      () => validator.validateProperty(new Broken(), 'value'),
      () => validator.validate(new Broken()),
    ]) {
      expect(thrownBy(call)).toMatchObject({
        name: 'ValidationError',
        cause: { name: 'SyntaxError' },
      });
    }
  });

  test.each(['first.sku', 'lines[1].sku', 'byRegion[eu].sku'])('may be the path %s', (path) => {
    const order = make(Order, { first: {}, lines: [null, {}], byRegion: new Map([['eu', {}]]) });
    expect(summary(validator.validateProperty(order, path))).toEqual([`${path}: NotNull`]);
    expect(summary(validator.validateValue(Order, path, null))).toEqual([`${path}: NotNull`]);
  });

  test('is not reached through an unmarked or a null hop', () => {
    expect(() =>
      validator.validateProperty(make(Order, { unmarked: new Line() }), 'unmarked.sku'),
    ).toThrow(TypeError);
    expect(() => validator.validateProperty(new Order(), 'first.sku')).toThrow(ValidationError);
    expect(() => validator.validateProperty(make(Order, { lines: [] }), 'lines[3].sku')).toThrow(
      ValidationError,
    );
  });
});

onBothBackEnds('an absent value', ({ validator }) => {
  test('is skipped by partial, at every depth, while null is checked', () => {
    const type = classWith({
      id: [NotNull()],
      name: [NotNull()],
      lines: [
        Each(
          NotNull(),
          Valid(() => Line),
        ),
      ],
    });
    const patch = { name: null, lines: [{}, { sku: null }, undefined] };
    expect(summary(validator.validate(patch, { as: type, partial: true }))).toEqual([
      'name: NotNull',
      'lines[1].sku: NotNull',
      'lines[2].<list element>: NotNull',
    ]);
  });

  test('is skipped by IfPresent, while null is checked', () => {
    expect(checkValue(validator, [NotNull(), IfPresent()], undefined)).toEqual([]);
    expect(summary(checkValue(validator, [IfPresent(), NotNull()], null))).toEqual([
      'value: NotNull',
    ]);
  });
});

onBothBackEnds('When', ({ validator }) => {
  class Delivery {
    @When((delivery) => delivery.shipped) @NotNull() @Valid(() => Line) line;
  }

  test("skips an element's constraints and cascade unless its holder qualifies", () => {
    const run = (fields) => summary(validator.validate(make(Delivery, fields)));
    expect([{}, { line: {} }, { shipped: true }, { shipped: true, line: {} }].map(run)).toEqual([
      [],
      [],
      ['line: NotNull'],
      ['line.sku: NotNull'],
    ]);
  });

  test('holds where there is no holder to ask', () => {
    expect(summary(validator.validateValue(Delivery, 'line', null))).toEqual(['line: NotNull']);
  });

  test('must answer at once, without throwing', () => {
    expect(
      thrownBy(() => checkValue(validator, [When(async () => false), NotNull()], 1)).code,
    ).toBe('UNEXPECTED_PROMISE');
    expect(
      thrownBy(() => checkValue(validator, [When(() => JSON.parse('{')), NotNull()], 1)).code,
    ).toBe('CALLBACK_FAILED');
  });
});

onBothBackEnds('a derived class', ({ validator }) => {
  @fails('Whole')
  class User {
    @NotNull() id;
    @NotNull() name;
    @Min(1) age = 0;
  }
  const run = (type, fields = {}) => summary(validator.validate(make(type, fields)));

  test('by PartialOf lets each property be absent, and has no defaults', () => {
    expect(run(PartialOf(User))).toEqual([': Whole']);
    expect(run(PartialOf(User), { name: null, age: 0 })).toEqual([
      ': Whole',
      'name: NotNull',
      'age: Min',
    ]);
  });

  test('by PickOf or OmitOf keeps some properties, with their defaults, and no class-level constraint', () => {
    expect(run(PickOf(User, ['name', 'age']))).toEqual(['name: NotNull', 'age: Min']);
    expect(run(OmitOf(User, ['name']))).toEqual(['id: NotNull', 'age: Min']);
  });

  test('can be derived from and extended, and leaves its base alone', () => {
    class Update extends PartialOf(OmitOf(User, ['id'])) {
      @NotNull() version;
    }
    expect(run(Update, { id: null, age: 0 })).toEqual(['age: Min', 'version: NotNull']);
    expect(run(User)).toEqual([': Whole', 'id: NotNull', 'name: NotNull', 'age: Min']);
  });

  test('keeps a redefined Default', () => {
    const type = classWith(
      { name: [Size({ min: 2, groups: [Late] })] },
      { rules: [DefaultSequence(Self, Late)] },
    );
    for (const derived of [PartialOf(type), PickOf(type, ['name']), OmitOf(type, [])]) {
      expect(run(derived, { name: 'a' })).toEqual(['name: Size']);
    }
  });
});
