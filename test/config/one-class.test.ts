import { expect, test } from '@jest/globals';
import { createValidator } from 'validate-on-call';
import { load } from './support.js';

test('readOnly, writeOnly and label are keys of a mapping file', async () => {
  class User {
    id;
    password;
  }
  const yaml = `
version: 1
types:
  User:
    fields:
      id: { type: Number, readOnly: true }
      password: { type: String, writeOnly: true, label: Password, constraints: [NotBlank] }
`;
  const validator = createValidator(await load({ 'validation.yaml': yaml }, { types: { User } }));
  const { value, violations } = validator.bind(User, { id: 1, password: '' });
  expect([value, violations.map(({ label }) => label)]).toEqual([{ password: '' }, ['Password']]);
  expect(validator.serialize(User, { id: 1, password: 'a' })).toEqual({ id: 1 });
});
