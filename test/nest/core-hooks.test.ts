import { expect, test } from '@jest/globals';
import { createValidator, NotNull, schemaOf, Type, Valid } from 'validate-on-call';

test('a JSON Schema tells which class each of its names stands for', () => {
  class Line {
    @Type(String) sku;
  }
  class Order {
    @Valid(() => Line) line;
  }
  const named = new Map();
  const libraryOptions = { onDefinition: (name, type) => named.set(name, type) };
  schemaOf(Order, { partial: true })['~standard'].jsonSchema.input({
    target: 'draft-07',
    libraryOptions,
  });
  expect([...named]).toEqual([
    ['OrderPartial', Order],
    ['LinePartial', Line],
  ]);
});

test('a validator with a listener of its own repeats the warnings that its parent has given', () => {
  class Vague {
    @NotNull() value;
  }
  const heard = [];
  const parent = createValidator({ onWarning: () => heard.push('parent') });
  for (const validator of [
    parent,
    parent.with({}),
    parent.with({ onWarning: () => heard.push('child') }),
  ]) {
    validator.bind(Vague, {});
  }
  expect(heard).toEqual(['parent', 'child']);
});
