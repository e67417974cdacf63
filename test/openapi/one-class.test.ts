import { expect, test } from '@jest/globals';
import express from 'express';
import {
  Each,
  Label,
  Min,
  NotBlank,
  ReadOnly,
  Required,
  Type,
  Valid,
  WriteOnly,
} from 'validate-on-call';
import { openApiOf, validate } from 'validate-on-call/express';

@Required()
class User {
  @ReadOnly() @Type(Number) @Min(1) id: number;
  @Label('Name') @NotBlank() name: string;
  @WriteOnly() @NotBlank() password: string;
}

test.each(['3.0', '3.1'])('OpenAPI %s requires of one class what each side has', (version) => {
  const app = express()
    .post('/', validate({ body: User, response: User, responses: 'strip' }))
    .get('/', validate({ query: User }));
  const { paths, components } = openApiOf(app, { version });
  const properties = {
    id: { readOnly: true },
    name: { title: 'Name' },
    password: { writeOnly: true },
  };
  expect(components.schemas).toMatchObject({
    User: { properties, required: ['name', 'password'] },
    UserResponse: { properties, required: ['id', 'name'] },
  });
  expect(paths['/'].get.parameters.map(({ name }) => name)).toEqual(['name', 'password']);
});

test('a label that is the name of a class does not make a list that class', () => {
  const app = express().put('/', validate({ body: [Label('User'), Each(Valid(() => User))] }));
  expect(
    openApiOf(app).paths['/'].put.requestBody.content['application/json'].schema,
  ).toMatchObject({ title: 'User', type: 'array' });
});
