import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as v from 'validate-on-call';
import { SEEDED } from '../constraints/support.js';
import { onBothBackEnds } from '../support/back-ends.js';

class Address {
  @v.IfPresent() @v.Type(String) city?: string;
}

const { Each, Email, Transform, Type } = v;
const ELEMENTS = {
  Email: [Email()],
  OneOf: [v.OneOf(['a', 'b'])],
  String: [Type(String)],
  Number: [Type(Number)],
  Boolean: [Type(Boolean)],
  BigInt: [Type(BigInt)],
  Date: [Type(Date)],
  Array: [Type(Array)],
  Set: [Type(Set)],
  Map: [Type(Map)],
  Object: [Type(Object)],
  Each: [Each(Type(String))],
  Values: [v.Values(Type(String))],
  Valid: [v.Valid(() => Address)],
  'Type and Valid': [Type(Address), v.Valid()],
};

const trim = Transform((text: string) => text.trim());
const throwing = Transform(() => {
  throw new Error('No.');
});

onBothBackEnds('a transform that throws', ({ create }) => {
  const validator = create({ onWarning() {} });
  const messages = (rules, input, source = 'json') =>
    validator.bind(rules, input, { source }).violations.map(({ message }) => message);

  test('names the type that the value lacks, and keeps the value', () => {
    class Signup {
      @trim @Email() email: string;
    }
    expect(validator.bind(Signup, { email: 5 }).violations).toMatchObject([
      { constraint: 'Type', message: 'must be a string', invalidValue: 5 },
    ]);
    expect(messages([Each(trim, Email())], [true])).toEqual(['must be a string']);
    expect(messages([trim, Email()], ['a@b', 'c@d'], 'text')).toEqual(['must be given only once']);
  });

  test.each(Object.entries(ELEMENTS))('says what binding says without it: %s', (_, rules) => {
    const inputs = fc.jsonValue({ maxDepth: 1 }).filter((x) => x !== null && typeof x !== 'string');
    const transformed = [throwing, ...rules];
    fc.assert(
      fc.property(inputs, (input) => {
        const mistyped = validator
          .bind(rules, input)
          .violations.find(({ constraint, path }) => constraint === 'Type' && path.pointer === '');
        expect(messages(transformed, input)).toEqual([mistyped?.message ?? 'cannot be read']);
      }),
      SEEDED,
    );
  });

  test.each(Object.entries(ELEMENTS))('blames no type for a text: %s', (_, rules) => {
    for (const source of ['json', 'text'])
      expect(messages([throwing, ...rules], 'soon', source)).toEqual(['cannot be read']);
  });

  test('blames no type for what an earlier transform has made, or where none is known', () => {
    expect(messages([Transform(String), throwing, Email()], 5)).toEqual(['cannot be read']);
    expect(messages([trim], 5)).toEqual(['cannot be read']);
  });
});
