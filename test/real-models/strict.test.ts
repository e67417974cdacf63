import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { Transform as TheirTransform } from 'class-transformer';
import { IsString } from 'class-validator';
import {
  Allow,
  ConstraintDeclarationError,
  createValidator,
  Each,
  Email,
  group,
  IfPresent,
  intercept,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Null,
  Nullable,
  OmitOf,
  OneOf,
  Params,
  Required,
  ScriptAssert,
  Type,
  Valid,
  When,
} from 'validate-on-call';
import { onBothBackEnds, thrownBy } from '../support/back-ends.js';
import { classWith, make } from '../support/fixtures.js';

class Line {
  @NotBlank() sku: string;
}
class Bare {}
class Theirs {
  @IsString() name: string;
}
class Renamed {
  @NotBlank() @TheirTransform(({ value }) => value) name: string;
}
class Constructed {
  constructor(@NotBlank() readonly name: string) {}
}
class Forgetful {
  @NotBlank() name: string;
  note = '';
}
class Lonely {
  @NotNull() line: Line;
}
class Static {
  @Min(1) static count = 0;
  @NotBlank() name: string;
}
class Shuffled {
  @NotBlank() name: string;
  @Params({ count: [Min(1)], other: [] }) take(sku, count) {}
}
const confirmed = classWith(
  { a: [NotBlank()], b: [NotBlank()] },
  { rules: [ScriptAssert(() => true)] },
);

onBothBackEnds('strict', ({ create }) => {
  test.each([
    ['UNKNOWN_TYPE', classWith({ a: [NotNull()] })],
    ['FIELD_WITHOUT_RULE', Forgetful],
    ['MISSING_VALID', Lonely],
    ['NO_RULES', classWith({ a: [NotNull(), Valid(() => Bare)] })],
    ['CONSTRUCTOR_RULES', Constructed],
    ['OBJECT_RULES_DROPPED', OmitOf(confirmed, ['b'])],
    ['CLASS_VALIDATOR_DECORATORS', Theirs],
    ['CLASS_TRANSFORMER_DECORATORS', Renamed],
    ['STATIC_FIELD_IGNORED', Static],
    ['PARAMS_BY_ORDER', Shuffled],
  ])('makes an error of %s, at every use, even after the warning was given', (code, type) => {
    const warnings = [];
    const lax = create({ onWarning: (warning) => warnings.push(warning) });
    lax.bind(type, {});
    const warning = warnings.find((each) => each.code === code);
    const strict = lax.with({ strict: true });
    for (const options of [undefined, undefined, { source: 'text' }]) {
      const error = thrownBy(() => strict.bind(type, {}, options));
      expect(error).toBeInstanceOf(ConstraintDeclarationError);
      expect(error.message).toContain(warning.message);
    }
  });

  test('refuses a cascade that meets a class without rules, each time', () => {
    const strict = create({ strict: true });
    const holder = make(classWith({ a: [Valid()] }), { a: new Bare() });
    for (let call = 0; call < 3; call++)
      expect(() => strict.validate(holder)).toThrow(/Subject.a: Valid meets Bare/);
  });

  test('names every member and its cure at once, in nested classes too', () => {
    const address = classWith({ zip: [Type(String)] }, { name: 'Address' });
    const user = classWith(
      { email: [Email()], tags: [NotNull(), Type(Array)], home: [NotNull(), Valid(() => address)] },
      { name: 'User' },
    );
    const strict = create({ strict: true });
    expect(
      thrownBy(() => strict.bind(user, {}))
        .message.split('\n- ')
        .sort(),
    ).toEqual([
      '3 declarations are faulty:',
      expect.stringMatching(
        /^Address.zip does not say whether it is required. Put Required\(\).*IfPresent\(\)/,
      ),
      expect.stringMatching(/^User.email does not say/),
      expect.stringMatching(/^User.tags has elements of no known type.*Each\(Type/),
    ]);
    expect(() => strict.bind(address, {})).toThrow(/Address.zip/);
  });

  test.each([
    [NotNull()],
    [NotEmpty()],
    [NotBlank()],
    [Null()],
    [NotNull({ groups: [group('Create')] })],
    [IfPresent()],
    [Nullable()],
    [Required()],
    [Allow()],
    [When(() => true)],
    [When(() => true, Email())],
  ])('is content with each way to say whether a property is required %#', (rule) => {
    expect(() =>
      create({ strict: true }).bind(classWith({ a: [Type(String), rule] }), {}),
    ).not.toThrow();
  });

  test('raises no false alarm', () => {
    class Card {
      @OneOf(['card']) kind: string;
      @Min(1) @Type(Number) count = 1;
      @Email() get receipt() {
        return 'a@b';
      }
    }
    const open = classWith({ a: [Email()] });
    const warnings = [];
    const strict = create({ strict: true, onWarning: ({ code }) => warnings.push(code) });
    expect(
      strict.bind([Valid({ discriminator: 'kind', types: { card: () => Card } })], { kind: 'card' })
        .violations,
    ).toEqual([]);
    expect(strict.validate(new open())).toEqual([]);
    expect(strict.bind(open, {}, { partial: true }).violations).toEqual([]);
    expect(
      strict.bind(classWith({ lines: [NotNull(), Valid(), Each(Valid(() => Line))] }), {
        lines: [],
      }).violations,
    ).toEqual([]);
    expect(warnings).toEqual(['LEGACY_CONTAINER_CASCADE']);
  });
});

test('strict lists the calls that cannot be intercepted', () => {
  class Tools {
    static first(@Min(1) id: number) {}
    static second(@Min(1) id: number) {}
  }
  const validator = createValidator({ strict: true });
  expect(() => intercept(new Tools(), { validator, managed: true })).toThrow(
    /Tools.first[^]*Tools.second/,
  );
});
