import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import {
  BadRequestException,
  Body,
  ConflictException,
  Controller,
  createParamDecorator,
  Get,
  Headers,
  Injectable,
  Param,
  ParseArrayPipe,
  Post,
  Query,
  UnprocessableEntityException,
  UseGuards,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import * as t from 'class-transformer';
import * as v from 'class-validator';
import express from 'express';
import { firstValueFrom } from 'rxjs';
import request from 'supertest';
import { Each, group, Max, Min, Type, Valid } from 'validate-on-call';
import { classValidator } from 'validate-on-call/class-validator';
import { validationErrorHandler, validate } from 'validate-on-call/express';
import { ValidateInput, ValidateOnCallModule, ValidateOnCallPipe } from 'validate-on-call/nest';
import {
  ADAPTERS,
  afterTest,
  create,
  moduleOf,
  quiet,
  refusals,
  serve,
  WAYS,
} from '../nest/support.js';
import { controllerFor, validatorWith } from './support.js';

const calls = [];

class Line {
  @v.Min(1) quantity: number;
}

class Order {
  @v.IsString()
  @t.Transform(
    ({ value }) => (calls.push(value), typeof value === 'string' ? `${value}!` : value),
    { toClassOnly: true },
  )
  name: string;
  @v.IsOptional() @v.ValidateNested({ each: true }) @t.Type(() => Line) lines: Line[];
}

class Page {
  @v.IsOptional() @v.IsInt() @t.Type(() => Number) size = 10;
}

class Ours {
  @Type(Number) @Max(5) size;
  @Valid(() => Line) line;
}

const Sent = createParamDecorator((_, context) => context.switchToHttp().getRequest().body);

@Injectable()
class Stock {
  reserve(@Valid(() => Line) line) {
    return line;
  }
}

@Controller()
class Orders {
  @Post('order') add(@Body() order: Order) {
    return { order, isInstance: order instanceof Order };
  }
  @Post('key') keyed(@Body('order') order: Order) {
    return { order };
  }
  @Post('custom') custom(@Sent() order: Order) {
    return { order };
  }
  @Post('array') array(@Body(new ParseArrayPipe({ items: Line })) lines: Line[]) {
    return { lines };
  }
  @Get('page/:id') page(@Param('id') id: number, @Query('on') on: boolean, @Query() page: Page) {
    return { id, on, page };
  }
}

const REQUESTS = [
  ...[
    { name: 'a', extra: 1 },
    { name: 1, lines: [{ quantity: 0 }, 5] },
    {},
    undefined,
    [],
    [{ name: 'a' }],
  ].flatMap((body) => ['/order', '/custom'].map((path) => (http) => http.post(path).send(body))),
  ...[{ name: 'a' }, 'text', 5, null].map((order) => (http) => http.post('/key').send({ order })),
  (http) => http.post('/order').type('form').send('name=a&extra='),
  (http) => http.post('/array').send([{ quantity: 0 }]),
  ...['1?on=true&size=5', 'x?on=1', '1?size=x', '1?size=', '1?size=1&size=2'].map(
    (rest) => (http) => http.get(`/page/${rest}`),
  ),
];

async function answersOf({ http }) {
  const answers = [];
  for (const send of REQUESTS) {
    const { status, body, type } = await send(http);
    answers.push({ status, body, type });
  }
  return answers;
}

const withPipe = (options) => (app) => app.useGlobalPipes(new ValidationPipe(options));
const served = (options, own = {}, metadata = { controllers: [Orders] }, prepare) =>
  serve(metadata, { options: { ...classValidator(options), ...own }, prepare });

describe.each(ADAPTERS)('Nest on %s answers as under ValidationPipe', (adapter) => {
  const exceptionFactory = async (errors) =>
    new UnprocessableEntityException({ errors, text: errors.map(String) });
  test.each([
    {},
    { transform: true, whitelist: true },
    { whitelist: true, forbidNonWhitelisted: true, errorHttpStatusCode: 422 },
    { transform: true, validateCustomDecorators: true, exceptionFactory },
    { transform: true, disableErrorMessages: true },
    { transform: true, expectedType: Line },
  ])('with %j', async (options) => {
    const metadata = { controllers: [Orders] };
    const expected = await answersOf(
      await serve(metadata, { adapter, way: 'none', prepare: withPipe(options) }),
    );
    for (const way of WAYS) {
      const ours = await serve(metadata, { adapter, way, options: classValidator(options) });
      expect(await answersOf(ours)).toEqual(expected);
      expect(ours.warnings).toEqual([]);
    }
    const both = await serve(metadata, {
      adapter,
      options: classValidator(options),
      prepare: withPipe(options),
    });
    expect(await answersOf(both)).toEqual(expected);
  });
});

describe('a ValidationPipe that stays installed', () => {
  class Worded extends ValidationPipe {
    createExceptionFactory() {
      return () => new ConflictException();
    }
  }
  class Logging extends ValidationPipe {
    transform(value, metadata) {
      return super.transform(value, metadata);
    }
  }

  test.each([
    ['with the same options', () => new ValidationPipe({ transform: true }), 400],
    [
      'with other options',
      () =>
        new ValidationPipe({ whitelist: true, transformOptions: { exposeDefaultValues: true } }),
      400,
    ],
    ['with its own answers', () => new Worded({ transform: true }), 409],
    ['with its own transform', () => new Logging({ transform: true }), 400],
  ])('%s transforms nothing twice', async (_, pipe, status) => {
    const { http } = await served({ transform: true }, {}, undefined, (app) =>
      app.useGlobalPipes(pipe()),
    );
    calls.length = 0;
    expect((await http.post('/order').send({ name: 'a' })).body).toEqual({
      order: { name: 'a!' },
      isInstance: true,
    });
    expect(calls).toEqual(['a']);
    expect((await http.post('/order').send({ name: 1 })).status).toBe(status);
  });

  test('on one route still adds what its options ask for', async () => {
    @Controller()
    class Strict {
      @Post()
      @UsePipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }))
      add(@Body() order: Order) {
        return order;
      }
    }
    const { http } = await served({ transform: true }, {}, { controllers: [Strict] });
    expect((await http.post('/').send({ name: 'a', x: 1 })).body.message).toEqual([
      'property x should not exist',
    ]);
  });
});

describe('beside rules of ours', () => {
  @Injectable()
  class Guard {
    constructor(private readonly stock: Stock) {}
    canActivate() {
      return Boolean(this.stock.reserve({ quantity: 0 }));
    }
  }
  class Staged {
    @v.IsInt({ groups: ['create'] }) id;
    @v.IsString() name;
  }
  class Tenant {
    @v.IsInt() @t.Type(() => Number) @t.Expose({ name: 'x-tenant' }) tenant;
  }

  @Controller()
  class Shop {
    constructor(private readonly stock: Stock) {}
    @Post('ours') ours(@Body() ours: Ours, @Query('n') @Min(1) n: number) {
      return { ours, n };
    }
    @Post('list') list(@Body() @Each(Valid(() => Order)) orders: Order[]) {
      return orders;
    }
    @Post('service') service() {
      return this.stock.reserve({ quantity: 0 });
    }
    @Post('guard') @UseGuards(Guard) guarded() {}
    @Post('groups') @ValidateInput({ groups: [group('create')], status: 418 }) grouped(
      @Body() staged: Staged,
    ) {
      return staged;
    }
    @Get('header') header(@Headers() tenant: Tenant) {
      return tenant;
    }
  }
  const metadata = { controllers: [Shop], providers: [Stock] };
  const STRICT = { transform: true, whitelist: true, forbidNonWhitelisted: true };

  test.each([undefined, withPipe(STRICT)])("every refusal has the pipe's body", async (prepare) => {
    const { http, warnings } = await served(STRICT, {}, metadata, prepare);
    const messages = async (path, body) =>
      (await http.post(path).send(body).expect(400)).body.message;
    expect(await messages('/ours?n=0', { size: 6, line: { quantity: 0 }, x: 1 })).toEqual([
      'size must be less than or equal to 5',
      'line.quantity must not be less than 1',
      expect.stringMatching(/^x /),
      'n must be greater than or equal to 1',
    ]);
    expect(await messages('/list', [{ name: 'a' }, { name: 1 }])).toEqual([
      '1.name must be a string',
    ]);
    expect((await http.post('/list').send([{ name: 'a' }])).body).toEqual([{ name: 'a!' }]);
    for (const path of ['/service', '/guard'])
      expect(await messages(path)).toEqual(['line.quantity must not be less than 1']);
    expect((await http.get('/header').set('X-Tenant', '4')).body).toEqual({ tenant: 4 });
    await http.get('/header').expect(400);
    expect(warnings).toEqual([]);
  });

  test("a route's groups and status hold", async () => {
    const { http } = await served({}, {}, metadata);
    expect((await http.post('/groups').send({}).expect(418)).body).toMatchObject({
      statusCode: 418,
      message: ['id must be an integer number'],
    });
  });

  test("format: 'problem' gives our document", async () => {
    const { http } = await served({}, { format: 'problem' });
    expect(refusals(await http.post('/key').send({ order: { lines: [{}] } }))).toEqual([
      'body #/order/name isString',
      'body #/order/lines/0/quantity min',
    ]);
  });

  test('the pipe, called by hand, checks such a class', async () => {
    const pipe = new ValidateOnCallPipe(classValidator());
    await expect(pipe.transform({ quantity: 0 }, { type: 'body', metatype: Line })).rejects.toThrow(
      BadRequestException,
    );
  });
});

test('useContainer injects into asynchronous validators, which may throw their own answer', async () => {
  @Injectable()
  class Users {
    async has(name) {
      if (name === 'root') throw new ConflictException('reserved');
      return name === 'taken';
    }
  }
  @Injectable()
  @v.ValidatorConstraint({ name: 'isFree', async: true })
  class IsFree {
    constructor(private readonly users: Users) {}
    validate = async (name) => !(await this.users.has(name));
    defaultMessage = () => '$value is taken';
  }
  class Signup {
    @v.IsString() @v.Validate(IsFree) name;
  }
  afterTest(() => v.useContainer(undefined));
  const metadata = { controllers: [controllerFor([Signup])], providers: [Users, IsFree] };
  const { http } = await served({}, {}, metadata, (app) =>
    v.useContainer(app, { fallbackOnErrors: true }),
  );
  await http.post('/0').send({ name: 'free' }).expect(200);
  expect((await http.post('/0').send({ name: 'taken' })).body.message).toEqual(['taken is taken']);
  expect((await http.post('/0').send({ name: 'root' }).expect(409)).body.message).toBe('reserved');
});

test('a deep request is a 400, and an answer lists a hundred messages', async () => {
  const { http, logged } = await served({ transform: true });
  for (const deep of [
    `{"x":${'['.repeat(40_000)}${']'.repeat(40_000)}}`,
    `${'['.repeat(40_000)}${']'.repeat(40_000)}`,
  ])
    await http.post('/order').type('json').send(deep).expect(400);
  const lines = Array.from({ length: 5000 }, () => ({}));
  expect((await http.post('/order').send({ name: 'a', lines })).body.message).toHaveLength(100);
  expect(logged).toEqual([]);
});

test('what is no object is refused, even if no property is required', async () => {
  const { http } = await served({}, {}, { controllers: [controllerFor([Page])] });
  expect((await http.post('/0').send([]).expect(400)).body.message).toEqual([
    'Validation failed (object is expected)',
  ]);
});

test('start-up tells of what the pipe would pass unchecked', async () => {
  class Empty {}
  class Untyped {
    @v.ValidateNested() line;
  }
  const { warnings } = await served(
    {},
    {},
    { controllers: [controllerFor([Array, Empty, Untyped, Object])] },
  );
  expect(warnings).toEqual([
    expect.stringContaining('take0 takes a list whose elements are not checked'),
    expect.stringContaining('take1 takes a Empty, a class without rules'),
    expect.stringContaining('Untyped.line has ValidateNested and no class'),
  ]);
});

test('an option that Nest cannot honour stops start-up', async () => {
  await expect(
    create({}, { options: classValidator({ errorHttpStatusCode: 499 }) }),
  ).rejects.toThrow('no exception for errorHttpStatusCode 499');
  const options = { errorFormat: 'grouped' };
  if ('errorFormat' in new ValidationPipe()) {
    const { http } = await served(options);
    expect((await http.post('/order').send({ name: 1 })).body.message).toEqual({
      name: ['name must be a string'],
    });
  } else await expect(served(options)).rejects.toThrow('has no option errorFormat');
});

test("a microservice's caller gets the messages", async () => {
  @Controller()
  class Lines {
    @MessagePattern('add') add(@Payload() line: Line) {
      return line instanceof Line;
    }
  }
  const tcp = (port) => ({ transport: Transport.TCP, options: { host: '127.0.0.1', port } });
  const imports = [ValidateOnCallModule.forRoot(classValidator({ transform: true }))];
  const root = moduleOf({ imports, controllers: [Lines] });
  const microservice = await NestFactory.createMicroservice(root, { ...tcp(0), ...quiet([]) });
  afterTest(() => microservice.close());
  await microservice.listen();
  const client = ClientProxyFactory.create(tcp(microservice.unwrap().address().port));
  afterTest(() => client.close());

  expect(await firstValueFrom(client.send('add', { quantity: 1 }))).toBe(true);
  await expect(firstValueFrom(client.send('add', { quantity: 0 }))).rejects.toMatchObject({
    message: ['quantity must not be less than 1'],
  });
});

test('an Express route binds such classes', async () => {
  const { validator, warnings } = validatorWith({ whitelist: true });
  const app = express().use(express.json());
  app.post('/', validate({ body: Order, query: Page, validator }), ({ body, query }, response) =>
    response.json({ body, query, isInstance: body instanceof Order }),
  );
  const server = app.use(validationErrorHandler({ validator })).listen(0, '127.0.0.1');
  afterTest(() => server.close());
  await new Promise((resolve) => server.once('listening', resolve));
  const http = request(server);
  expect((await http.post('/?size=2').send({ name: 'a', x: 1 })).body).toEqual({
    body: { name: 'a!' },
    query: { size: 2 },
    isInstance: true,
  });
  expect(refusals(await http.post('/?size=x').send({ lines: [{}] })).sort()).toEqual([
    'body #/lines/0/quantity min',
    'body #/name isString',
    'query #/size isInt',
  ]);
  expect(warnings).toEqual([]);
});
