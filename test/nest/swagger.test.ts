import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  Get,
  Headers,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Scope,
} from '@nestjs/common';
import {
  ApiBody,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiQuery,
  ApiSchema,
  ApiTags,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import {
  ConvertGroup,
  Default,
  Each,
  Email,
  group,
  Integer,
  Max,
  Min,
  NotNull,
  Range,
  Size,
  Type,
  Valid,
} from 'validate-on-call';
import { ValidateInput } from 'validate-on-call/nest';
import { ADAPTERS, create } from './support.js';

const Create = group('Create', { extends: [Default] });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const bodyOf = (operation) => operation.requestBody.content['application/json'].schema;

async function documentOf(controllers, settings, version = '3.0.0') {
  const { app } = await create({ controllers }, settings);
  const document = SwaggerModule.createDocument(app, {
    ...new DocumentBuilder().build(),
    openapi: version,
  });
  for (const [, name] of JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g)) {
    expect(Object.keys(document.components.schemas).map((each) => ref(each).$ref)).toContain(name);
  }
  return { paths: document.paths, schemas: document.components.schemas, document };
}

class Line {
  @NotNull() @Integer() @Range({ min: 1, max: 99 }) quantity: number;
}

class Order {
  @NotNull() @Email() email: string;
  @NotNull({ groups: [Create] }) due: Date;
  @NotNull() @Size({ min: 1 }) @Each(NotNull(), Valid(() => Line)) lines: Line[];
}

class Search {
  @NotNull() @Size({ min: 2 }) text: string;
  @Max(50) limit: number = 20;
}

class Card {
  @NotNull() number: string;
}
class Bank {
  @NotNull() iban: string;
}
class Receipt {
  @NotNull() @Min(0) total: number;
}

@Controller()
class Orders {
  @Put('orders')
  @ApiOkResponse({ type: Receipt })
  replace(@Body() order: Order) {}

  @Post('orders')
  place(@Body() @Valid() @ConvertGroup({ to: Create }) order: Order) {}

  @Patch('orders')
  @ValidateInput({ partial: true })
  amend(@Body() order: Order) {}

  @Put('strict')
  @ValidateInput({ unknownKeys: 'reject' })
  strict(@Body() order: Order) {}

  @Get('shops/:shop')
  find(
    @Param('shop') @Min(1) shop: number,
    @Query() search: Search,
    @Query('ids') @Each(Type(Number)) ids?: number[],
    @Headers('x-key') @NotNull() key?: string,
  ) {}

  @Post('payments')
  pay(
    @Body()
    @Valid({ discriminator: 'kind', types: { card: () => Card, bank: () => Bank } })
    payment,
  ) {}

  @Post('notes')
  note(@Body('text') @NotNull() @Size({ max: 9 }) text: string, @Body('pin') pin?: boolean) {}
}

describe.each(ADAPTERS)('the Swagger document on %s', (adapter) => {
  test('shows types, required fields, bounds and formats without ApiProperty', async () => {
    const { paths, schemas } = await documentOf([Orders], { adapter });
    expect(bodyOf(paths['/orders'].put)).toEqual(ref('Order'));
    expect(schemas.Order).toMatchObject({
      required: ['email', 'lines'],
      properties: {
        email: { type: 'string', format: 'email' },
        due: { type: 'string', format: 'date-time', nullable: true },
        lines: { type: 'array', minItems: 1, items: ref('Line') },
      },
    });
    expect(schemas.Line.properties.quantity).toEqual({ type: 'integer', minimum: 1, maximum: 99 });
    expect(schemas.Receipt.properties).toEqual({ total: { type: 'number', minimum: 0 } });
  });
});

test('each use of a class has the schema of its groups and settings', async () => {
  const { paths, schemas } = await documentOf([Orders]);
  const schemaOf = (operation) => schemas[bodyOf(operation).$ref.split('/').at(-1)];
  expect(bodyOf(paths['/orders'].post)).toEqual(ref('OrderCreate'));
  expect(schemas.OrderCreate.required).toEqual(['email', 'due', 'lines']);
  expect(Object.keys(schemaOf(paths['/orders'].patch))).toEqual(['type', 'properties']);
  expect(schemaOf(paths['/strict'].put).additionalProperties).toBe(false);
  expect(schemas.Order.additionalProperties).toBeUndefined();
});

test('parameters, unions and single body fields are described', async () => {
  const { paths, schemas } = await documentOf([Orders]);
  const parameters = Object.fromEntries(
    paths['/shops/{shop}'].get.parameters.map(({ name, ...rest }) => [name, rest]),
  );
  expect(parameters).toEqual({
    shop: { in: 'path', required: true, schema: { type: 'number', minimum: 1 } },
    text: { in: 'query', required: true, schema: { type: 'string', minLength: 2 } },
    limit: { in: 'query', required: false, schema: { type: 'number', maximum: 50, default: 20 } },
    ids: { in: 'query', required: false, schema: { type: 'array', items: { type: 'number' } } },
    'x-key': { in: 'header', required: true, schema: { type: 'string' } },
  });
  expect(bodyOf(paths['/payments'].post)).toEqual({ oneOf: [ref('Card'), ref('Bank')] });
  expect(schemas.Card.properties.kind.enum).toEqual(['card']);
  expect(bodyOf(paths['/notes'].post)).toEqual({
    type: 'object',
    properties: { text: { type: 'string', maxLength: 9 }, pin: { type: 'boolean' } },
    required: ['text'],
  });
});

test('an explicit decorator wins, and the rules fill in the rest', async () => {
  class Part {
    @ApiProperty({ example: 'x' }) @Size({ max: 4 }) code: string;
  }
  @ApiSchema({ name: 'Public' })
  class Mixed {
    @ApiProperty({ maximum: 5, description: 'Stars' })
    @Integer()
    @Range({ min: 1, max: 9 })
    stars: number;
    @ApiPropertyOptional() @NotNull() name: string;
    @ApiProperty({ type: String }) @Min(1) id: number;
    @ApiProperty() @NotNull() @Each(NotNull(), Valid(() => Part)) parts: Part[];
  }
  @Controller()
  class Explicit {
    @Post('mixed')
    @ApiQuery({ name: 'n', required: false, description: 'How many' })
    mixed(@Body() mixed: Mixed, @Query('n') @NotNull() @Min(1) n: number) {}

    @Post('stated')
    @ApiBody({ schema: { type: 'string' } })
    stated(@Body() mixed: Mixed) {}
  }
  const { paths, schemas } = await documentOf([Explicit]);
  expect(bodyOf(paths['/mixed'].post)).toEqual(ref('Public'));
  expect(schemas.Public.properties).toEqual({
    stars: { type: 'integer', minimum: 1, maximum: 5, description: 'Stars', nullable: true },
    name: { type: 'string' },
    id: { type: 'string' },
    parts: { type: 'array', items: ref('Part') },
  });
  expect(schemas.Public.required.toSorted()).toEqual(['id', 'parts', 'stars']);
  expect(schemas.Part.properties.code).toMatchObject({ maxLength: 4, example: 'x' });
  expect(paths['/mixed'].post.parameters).toEqual([
    {
      name: 'n',
      in: 'query',
      required: false,
      description: 'How many',
      schema: { type: 'number', minimum: 1 },
    },
  ]);
  expect(bodyOf(paths['/stated'].post)).toEqual({ type: 'string' });
});

test('what has no rules is documented as it would be without the module', async () => {
  class Plain {
    @ApiProperty({ minLength: 2 }) name: string;
  }
  class Base {
    @Post()
    @ApiOperation({ summary: 'Inherited' })
    add(@Body() plain: Plain) {}
  }
  @ApiTags('plain')
  @Controller({ path: 'plain', scope: Scope.REQUEST })
  class Unruled extends Base {}
  const without = await documentOf([Unruled], { way: 'none' });
  const { document, paths } = await documentOf([Unruled]);
  expect(document).toEqual(without.document);
  expect(paths['/plain'].post.summary).toBe('Inherited');
});

test('an application without the module gets no rules from one with it', async () => {
  await documentOf([Orders]);
  const { schemas } = await documentOf([Orders], { way: 'none' });
  expect(schemas.Order.properties).toEqual({});
});

test('a class may contain itself, and OpenAPI 3.1 gets its own form of null', async () => {
  class Tree {
    @Size({ max: 3 }) label?: string;
    @Each(NotNull(), Valid(() => Tree)) children: Tree[];
  }
  @Controller({ scope: Scope.REQUEST })
  class Trees {
    @Post() plant(@Body() tree: Tree) {}
  }
  const { schemas } = await documentOf([Trees], {}, '3.1.0');
  expect(schemas.Tree.properties.label).toEqual({ type: ['string', 'null'], maxLength: 3 });
  expect(schemas.Tree.properties.children.items).toEqual(ref('Tree'));
});
