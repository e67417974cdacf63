import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import {
  ConvertGroup,
  createHandler,
  Default,
  defineConstraint,
  Each,
  Email,
  group,
  IfPresent,
  Integer,
  NotBlank,
  NotEmpty,
  NotNull,
  Null,
  parameterSchemaOf,
  Positive,
  Range,
  schemaOf,
  Type,
  Valid,
} from 'validate-on-call';

const Create = group('Create', { extends: [Default] });

class Line {
  @NotNull() @Integer() @Range({ min: 1, max: 99 }) quantity!: number;
  @NotNull() @Positive() price: number = 1;
}
class Order {
  @Null({ groups: [Create] }) id?: string;
  @IfPresent() @NotNull() @Email() email?: string;
  @NotEmpty() @Each(NotNull(), Valid(() => Line)) lines!: Line[];
  @Valid(() => Order) replaces?: object;
}

const jsonSchema = (target, dialect, options) =>
  schemaOf(target, options)['~standard'].jsonSchema.input({ target: dialect });

describe('as a Standard Schema', () => {
  const { validate } = schemaOf(Order)['~standard'];

  test('gives the bound instance, or issues with paths', () => {
    expect(validate({ lines: [{ quantity: 1 }] }).value.lines[0]).toBeInstanceOf(Line);
    expect(validate({ lines: [{ quantity: 0 }] })).toEqual({
      issues: [{ message: 'must be between 1 and 99', path: ['lines', 0, 'quantity'] }],
    });
  });

  test('gives a promise for an async constraint', async () => {
    const Never = defineConstraint({
      name: 'Never',
      message: 'no',
      async: true,
      isValid: async () => false,
    });
    await expect(schemaOf([Type(String), Never()])['~standard'].validate('a')).resolves.toEqual({
      issues: [{ message: 'no', path: [] }],
    });
  });
});

describe('as JSON Schema', () => {
  test('has types, required properties, bounds, formats and defaults', () => {
    const { $defs, ...root } = jsonSchema(Order, 'draft-2020-12');
    expect(root).toEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      title: 'Order',
      type: 'object',
      properties: {
        id: { type: ['string', 'null'] },
        email: { type: 'string', format: 'email' },
        lines: { type: 'array', minItems: 1, items: { $ref: '#/$defs/Line' } },
        replaces: { anyOf: [{ $ref: '#/$defs/Order' }, { type: 'null' }] },
      },
      required: ['lines'],
    });
    expect($defs.Line).toEqual({
      type: 'object',
      properties: {
        quantity: { type: 'integer', minimum: 1, maximum: 99 },
        price: { type: 'number', exclusiveMinimum: 0, default: 1 },
      },
      required: ['quantity'],
    });
  });

  test('follows the groups, partial and unknownKeys', () => {
    expect(jsonSchema(Order, 'draft-07', { groups: [Create] }).properties.id).toEqual({
      const: null,
    });
    const patch = jsonSchema(Line, 'draft-07', { partial: true, unknownKeys: 'reject' });
    expect([patch.required, patch.additionalProperties, patch.properties.price.default]).toEqual([
      undefined,
      false,
      undefined,
    ]);
  });

  test('uses only what OpenAPI 3.0 has', () => {
    const { properties } = jsonSchema(Order, 'openapi-3.0');
    expect(properties.id).toEqual({ type: 'string', nullable: true });
    expect(properties.replaces).toEqual({
      anyOf: [
        { $ref: '#/components/schemas/Order' },
        { type: 'object', nullable: true, enum: [null] },
      ],
    });
    expect(properties.lines.items.properties.price).toEqual({
      type: 'number',
      minimum: 0,
      exclusiveMinimum: true,
      default: 1,
    });
  });

  test('promises a property with a default in the output', () => {
    expect(schemaOf(Line)['~standard'].jsonSchema.output({ target: 'draft-07' }).required).toEqual([
      'quantity',
      'price',
    ]);
  });

  test('refuses a target that it does not know', () => {
    expect(() => jsonSchema(Order, 'draft-04')).toThrow(/no JSON Schema target draft-04/);
  });

  test('describes the parameter of a handler with its conversion', () => {
    class Orders {
      place(
        @Valid() @ConvertGroup({ to: Create }) order: Order,
        @NotBlank() note: string = 'none',
      ) {}
    }
    const handler = createHandler(Orders, 'place', {
      inputs: [{ required: true }, { source: 'text' }],
    });
    const [order, note] = [0, 1].map((index) => parameterSchemaOf(handler, index));
    expect([order.required, note.required]).toEqual([true, false]);
    expect(order['~standard'].jsonSchema.input({ target: 'draft-07' })).toMatchObject({
      title: 'OrderCreate',
      properties: { id: { const: null } },
    });
  });
});
