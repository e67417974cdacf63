import { expect, test } from '@jest/globals';
import Ajv from 'ajv/dist/2020.js';
import {
  AnyOf,
  createMapping,
  defineConstraint,
  Each,
  Label,
  Length,
  Min,
  NotBlank,
  PartialOf,
  ReadOnly,
  Required,
  Returns,
  SameAs,
  schemaOf,
  snakeCase,
  Type,
  Valid,
  validateOnCall,
  When,
  WireName,
  WriteOnly,
} from 'validate-on-call';
import { createHandler, resultSchemaOf } from 'validate-on-call/spi';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { classWith, make } from '../support/fixtures.js';

@Required()
@WireName(snakeCase)
class User {
  @ReadOnly() @Min(1) userId: number;
  @NotBlank() name: string;
  @WriteOnly() @Length({ min: 3 }) password: string;
}

const input = { name: 'a', password: 'abc' };
const stored = { userId: 1, name: 'a' };

onBothBackEnds('ReadOnly and WriteOnly', ({ create }) => {
  const warnings = [];
  const validator = create({ strict: true, onWarning: (warning) => warnings.push(warning) });

  test.each(['strip', 'keep', 'reject'])(
    'a ReadOnly key is never bound, with unknownKeys: %s',
    (unknownKeys) => {
      for (const source of ['json', 'text']) {
        for (const type of [User, PartialOf(User)]) {
          const sent = [{ ...input, user_id: -1 }];
          const { value, violations } = validator.bind([Each(Valid(() => type))], sent, {
            unknownKeys,
            source,
          });
          expect({ ...value[0] }).toStrictEqual(input);
          expect(summary(violations)).toEqual(
            unknownKeys === 'reject' ? ['[0].user_id: UnknownKey'] : [],
          );
        }
      }
      expect(summary(validator.bind(User, { name: 'a' }).violations)).toEqual([
        'password: NotNull',
      ]);
      expect(warnings).toEqual([]);
    },
  );

  test('a WriteOnly property is never serialized, wherever its class stands', () => {
    const holder = classWith({ any: [AnyOf([Type(String)], [Valid(() => User)])], own: [Valid()] });
    const row = make(User, { ...stored, password: 'abc' });
    const sent = { user_id: 1, name: 'a' };
    expect(validator.serialize(holder, { any: { ...row }, own: row })).toEqual({
      any: sent,
      own: sent,
    });
  });

  test('a call may take an object without the one, and return one without the other', () => {
    const rules = [Valid(() => User)];
    const save = validateOnCall((user, result) => result, {
      params: [rules],
      returns: rules,
      validator,
    });
    const faults = (...args) =>
      thrownBy(() => save(...args)).violations.map(({ path }) => path.leaf.name);
    expect(save(input, { ...stored, password: '' })).toMatchObject(stored);
    expect(faults({ ...input, userId: 0 }, stored)).toEqual(['userId']);
    expect(faults(stored, stored)).toEqual(['password']);
    expect(faults(input, input)).toEqual(['userId']);
    expect(summary(validator.validate(make(User, { name: 'a' })))).toEqual([
      'userId: NotNull',
      'password: NotNull',
    ]);
  });

  test('schemas mark them, and require each only on its side', () => {
    class Users {
      @Returns(Valid(() => User)) find() {}
    }
    const handler = createHandler(Users, 'find', { validator, inputs: [], responses: 'strip' });
    const [request, response] = [schemaOf(User, { validator }), resultSchemaOf(handler)].map(
      (each) => each['~standard'].jsonSchema.input({ target: 'draft-2020-12' }),
    );
    const properties = { user_id: { readOnly: true }, password: { writeOnly: true } };
    expect(request).toMatchObject({ properties, required: ['name', 'password'] });
    expect(response).toMatchObject({ properties, required: ['user_id', 'name'] });
    expect(
      new Ajv().validate(response, handler.checkResult(null, { ...stored, password: 'abc' })),
    ).toBe(true);
    expect(validator.describe(User).inputKeys()).toEqual(['name', 'password']);
  });

  test('they work in a mapping, and only on a property', () => {
    class Row {
      id;
      hash;
    }
    const mapping = createMapping();
    mapping
      .type(Row)
      .field('id')
      .constraint(ReadOnly(), Type(Number))
      .field('hash')
      .constraint(WriteOnly(), Type(String));
    const mapped = create({ mappings: [mapping] });
    const row = { id: 1, hash: 'a' };
    expect([mapped.bind(Row, row).value, mapped.serialize(Row, row)]).toEqual([
      { hash: 'a' },
      { id: 1 },
    ]);
    for (const rule of [ReadOnly(), WriteOnly(), Label('a')])
      for (const rules of [[Each(rule)], [When(() => true, rule)]])
        expect(thrownBy(() => create().verify(classWith({ a: rules }))).code).toBe(
          'INVALID_TARGET',
        );
    expect(thrownBy(() => validateOnCall((a) => a, { params: [[ReadOnly()]] })(1)).code).toBe(
      'INVALID_TARGET',
    );
  });
});

onBothBackEnds('Label', ({ create }) => {
  const message = '{label} is wrong';
  const messages = { en: { 'user.password': 'Password' }, de: { 'user.password': 'Passwort' } };
  const validator = create({ messages });
  const Blames = defineConstraint({
    name: 'Blames',
    message,
    isValid(_, context) {
      context.disableDefaultViolation();
      context.buildViolation().addPropertyNode('password').addViolation();
      return false;
    },
  });

  @Blames()
  @WireName(snakeCase)
  class Signup {
    @Label('{user.password}') @NotBlank({ message }) password = '';
    @Label('Repeat') @SameAs('password') again = 'x';
    @NotBlank({ message }) firstName = '';
    @Label('Tags') @Each(NotBlank({ message })) tags = [''];
  }

  test('names a field in messages and violations, in each language, or else its wire name does', () => {
    const violations = validator.validate(new Signup(), { locale: 'de' });
    expect(violations.map(({ label, message }) => [label, message])).toEqual([
      ['Passwort', 'Passwort is wrong'],
      ['Passwort', 'Passwort is wrong'],
      ['Repeat', expect.stringMatching(/ Passwort$/)],
      ['first_name', 'first_name is wrong'],
      ['Tags', 'Tags is wrong'],
    ]);
    expect(violations[0].messageIn('en')).toBe('Password is wrong');
    expect(violations[2].messageIn('en')).toMatch(/ Password$/);
    expect(validator.bind([NotBlank()], '').violations[0].label).toBeNull();
  });

  test('names a parameter, and its sibling', () => {
    const params = [[Label('{user.password}')], [Label('Repeat'), SameAs('a')]];
    const [{ label, message }] = thrownBy(() =>
      validateOnCall((a, b) => b, { params, validator })(1, 2),
    ).violations;
    expect([label, message]).toEqual(['Repeat', expect.stringMatching(/ Password$/)]);
  });

  test("reaches the engine's own violations, a message function and the interpolator", () => {
    const type = classWith({
      a: [Label('Age'), Type(Number)],
      b: [NotBlank({ message: ({ label, path }) => `${label} at ${path}` })],
    });
    const said = (options) =>
      create(options)
        .bind([Each(Valid(() => type))], [{ a: 'x' }])
        .violations.map((each) => each.message);
    expect(said({ messages: { en: { 'Type.message': '{label}?' } } })).toEqual([
      'Age?',
      'b at [0].b',
    ]);
    const messageInterpolator = (_, { label, path, interpolate }) =>
      `${label} ${path.pointer} ${interpolate('{label}')}`;
    expect(said({ messageInterpolator })[0]).toBe('Age /0/a Age');
  });

  test('is the title in schemas, and yields to an attribute of that name', () => {
    const { properties } = schemaOf(Signup, { validator })['~standard'].jsonSchema.input({
      target: 'draft-07',
    });
    expect(Object.values(properties).map(({ title }) => title)).toEqual([
      'Password',
      'Repeat',
      undefined,
      'Tags',
    ]);
    const Own = defineConstraint({
      name: 'Own',
      message,
      attributes: { label: { type: 'text' } },
      isValid: () => false,
    });
    expect(
      validator.bind(classWith({ a: [Label('A'), Own({ label: 'own' })] }), { a: 1 }).violations[0]
        .message,
    ).toBe('own is wrong');
  });
});
