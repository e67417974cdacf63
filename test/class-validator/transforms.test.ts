import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  Headers,
  Param,
  ParseBoolPipe,
  ParseIntPipe,
  Post,
  Query,
  UnprocessableEntityException,
  ValidationPipe,
} from '@nestjs/common';
import { PartialType } from '@nestjs/mapped-types';
import * as t from 'class-transformer';
import * as v from 'class-validator';
import express from 'express';
import request from 'supertest';
import {
  Default,
  Each,
  group,
  Max,
  Min,
  NotNull,
  ReadOnly,
  schemaOf,
  sequence,
  Transform,
  Type,
  Valid,
} from 'validate-on-call';
import { classValidator } from 'validate-on-call/class-validator';
import { handle, validate, validationErrorHandler } from 'validate-on-call/express';
import { ADAPTERS, afterTest, refusals, serve, WAYS } from '../nest/support.js';
import { controllerFor, faults, validatorWith } from './support.js';

const Trimmed = () => t.Transform(({ value }) => value.trim());

class Profile {
  @t.Exclude() role;
  @t.Transform(({ value }) => `${value}!`, { toClassOnly: true }) name;
  @t.Expose({ name: 'born_in' }) @t.Type(() => Number) year;
}

const SENT = { role: 'admin', name: 'a', born_in: '1990', other: 1 };
const PROFILE = t.plainToInstance(Profile, SENT);

function underPipe(metadata, options, adapter) {
  const prepare = (app) => app.useGlobalPipes(new ValidationPipe(options));
  return serve(metadata, { adapter, way: 'none', prepare });
}

async function listening(app) {
  const server = app.listen(0, '127.0.0.1');
  afterTest(() => server.close());
  await new Promise((resolve) => server.once('listening', resolve));
  return request(server);
}

describe.each([true, false])("class-transformer's decorators alone, with jit: %s", (jit) => {
  const made = (options, own) => validatorWith(options, { jit, ...own });

  class Heir extends Profile {}
  class Team {
    @t.Type(() => Profile) lead;
    @t.Type(() => Heir) members;
  }
  @t.Exclude()
  class Closed {}
  class Hidden {
    @t.Exclude({ toPlainOnly: true }) name;
  }

  test.each([
    [Profile, SENT],
    [Heir, SENT],
    [PartialType(Profile), SENT],
    [Team, { lead: SENT, members: [SENT, [SENT], null] }],
    [Closed, SENT],
    [Hidden, SENT],
  ])('%p is bound as the pipe transforms it', async (metatype, input) => {
    for (const options of [
      {},
      { whitelist: true },
      { transformOptions: { excludeExtraneousValues: true } },
    ]) {
      const pipe = new ValidationPipe({ transform: true, ...options });
      const value = await pipe.transform(input, { type: 'body', metatype });
      const { validator } = made(options);
      expect(validator.bind(metatype, input)).toStrictEqual({ value, violations: [] });
      expect(schemaOf(metatype, { validator })['~standard'].validate(input)).toEqual({ value });
    }
  });

  test('such a class may lie in a class, a list or a union of ours', () => {
    class Ours {
      @Valid(() => Profile) one;
      @Each(Valid(() => Profile)) many;
      @Valid({ discriminator: 'kind', types: { profile: () => Profile } }) tagged;
    }
    const { validator } = made();
    const tagged = { ...SENT, kind: 'profile' };
    const { value, violations } = validator.bind(Ours, { one: SENT, many: [SENT], tagged });
    expect([value.one, value.many, violations]).toStrictEqual([PROFILE, [PROFILE], []]);
    expect(value.tagged).toEqual({ kind: 'profile', name: 'a!', year: 1990 });
    expect(validator.bind([Each(Valid(() => Heir))], [SENT]).value).toEqual([PROFILE]);
    expect(faults(validator.bind(Ours, { one: 'a' }).violations)).toEqual(['one Type']);
  });

  test('a ReadOnly field of ours is not read beside their rules', () => {
    class Account {
      @v.IsString() name;
      @ReadOnly() @Type(Number) id;
    }
    for (const unknownKeys of [undefined, 'strip', 'keep']) {
      const { value } = made().validator.bind(Account, { name: 'a', id: 1 }, { unknownKeys });
      expect({ ...value }).toStrictEqual({ name: 'a' });
    }
  });

  test('such a class stops no strict start-up where input is not bound to it', () => {
    class Money {
      @t.Exclude() rate;
    }
    class Price {
      @NotNull() @Type(Money) @Transform(() => new Money()) amount;
    }
    class Till {
      take(@Valid(() => Money) money) {}
    }
    const strict = made().validator.with({ strict: true });
    expect(() => strict.verify(Till)).not.toThrow();
    expect(strict.bind(Price, { amount: '5' })).toEqual({
      value: { amount: new Money() },
      violations: [],
    });
  });

  test('alone they do not count beside rules of ours, and a warning says so', () => {
    class Account {
      @t.Exclude() @Type(Number) credit;
      @Type(Number) @Max(5) count;
    }
    const { validator, warnings } = made();
    const input = { credit: 9, count: 1 };
    expect(validator.bind(Account, input)).toEqual({ value: input, violations: [] });
    expect(validator.serialize(Account, input)).toEqual(input);
    expect(warnings).toEqual([
      expect.stringMatching(/^CLASS_TRANSFORMER_DECORATORS Account.credit/),
    ]);
  });

  test('a warning still says that nothing is checked', () => {
    class Holder {
      @Valid(() => Profile) profile;
    }
    for (const use of [
      (validator) => validator.bind(Profile, {}),
      (validator) => validator.validate(Object.assign(new Holder(), { profile: PROFILE })),
    ]) {
      const { validator, warnings } = made();
      use(validator);
      expect(warnings).toEqual([expect.stringMatching(/^NO_RULES Profile .* nothing in it/)]);
    }
  });
});

describe("class-transformer's decorators alone, in a framework", () => {
  test("Express's validate and handle transform them", async () => {
    class Profiles {
      @Post() add(profile: Profile) {
        return profile;
      }
    }
    const { validator } = validatorWith();
    const app = express().use(express.json());
    app.post('/', validate({ body: Profile, query: Profile, validator }), ({ body, query }, out) =>
      out.json([body, query]),
    );
    app.post('/handled', handle(new Profiles(), 'add', ['body'], { validator }));
    const http = await listening(app);
    expect((await http.post('/?role=admin&born_in=7').send(SENT)).body).toEqual([
      PROFILE,
      { year: 7 },
    ]);
    expect((await http.post('/handled').send(SENT)).body).toEqual(PROFILE);
  });

  test('Nest hands on what the pipe would, and transforms once', async () => {
    const lookUp = { transform: (id) => `user ${id}` };
    @Controller()
    class Profiles {
      @Post('body') body(@Body() profile: Profile) {
        return profile;
      }
      @Post('ruled') ruled(@Body() @NotNull() profile: Profile) {
        return profile;
      }
      @Post('header') header(@Headers() { role }: Profile) {
        return { role };
      }
      @Post('path/:id') path(@Param('id', lookUp) user: Profile) {
        return { user };
      }
    }
    const answersOf = ({ http }) =>
      Promise.all(
        [
          http.post('/body').send(SENT),
          http.post('/body').send([SENT]),
          http.post('/ruled').send(SENT),
          http.post('/header').set('role', 'a'),
          http.post('/path/1'),
        ].map(async (sending) => (await sending).body),
      );
    const metadata = { controllers: [Profiles] };
    const expected = await answersOf(await underPipe(metadata, { transform: true }));
    expect(expected.slice(0, 3)).toEqual([PROFILE, [PROFILE], PROFILE]);
    for (const installed of [undefined, { transform: true }, { transform: true, always: true }]) {
      const ours = await serve(metadata, {
        options: classValidator({ transform: true }),
        prepare: (app) => installed && app.useGlobalPipes(new ValidationPipe(installed)),
      });
      expect(await answersOf(ours)).toEqual(expected);
    }
  });
});

describe.each([true, false])('a transform that throws, with jit: %s', (jit) => {
  const check = async (type, input, options, call) => {
    const { validator } = validatorWith(options, { jit });
    return faults((await validator.bindAsync(type, input, call)).violations);
  };

  class Item {
    @v.IsOptional() @v.IsInt() first;
    @v.Allow() @Trimmed() loose;
    @v.IsOptional() @v.IsString() @Trimmed() text;
    @v.IsOptional() @v.IsInt() last;
  }
  class Basket {
    @v.ArrayMaxSize(3) @v.ValidateNested() @t.Type(() => Item) items;
    @v.IsInt() size;
  }

  test('is reported with the faults of other properties, as they are declared', async () => {
    expect(await check(Item, { last: 'a', loose: 1, first: 'a' })).toEqual([
      'first isInt',
      'loose transform',
      'last isInt',
    ]);
    const strict = { whitelist: true, forbidNonWhitelisted: true };
    expect(await check(Item, { loose: 1, x: 1 }, strict)).toEqual([
      'x whitelistValidation',
      'loose transform',
    ]);
  });

  test('is left to a rule that fails on the same value', async () => {
    expect(await check(Item, { loose: 1, text: 1 })).toEqual(['loose transform', 'text isString']);
  });

  test('is reported at any depth, unless stopAtFirstError has ended the check above', async () => {
    const items = [{ loose: 1 }, { first: 'a' }, { loose: 1, text: 1 }, {}];
    expect(await check(Basket, { items })).toEqual([
      'items arrayMaxSize',
      'items[0].loose transform',
      'items[1].first isInt',
      'items[2].loose transform',
      'items[2].text isString',
      'size isInt',
    ]);
    expect(await check(Basket, { items }, { stopAtFirstError: true })).toEqual([
      'items arrayMaxSize',
      'size isInt',
    ]);
  });

  test('fares alike beside asynchronous rules', async () => {
    const Refused = () => v.ValidateBy({ name: 'no', validator: { validate: async () => false } });
    class Slow {
      @v.Allow() @Trimmed() loose;
      @Refused() @Trimmed() ruled;
    }
    expect(await check(Slow, { loose: 1, ruled: 1 })).toEqual(['loose transform', 'ruled no']);
  });

  test('is reported beside rules of ours, and within them', async () => {
    class Ours {
      @Type(Number) @Max(1) @Trimmed() @v.Allow() own;
      @Valid(() => Item) item;
      @Type(Number) @Max(1) size;
    }
    expect(await check(Ours, { own: 1, item: { loose: 1, last: 'a' }, size: 2 })).toEqual([
      'own transform',
      'item.loose transform',
      'item.last isInt',
      'size Max',
    ]);
  });

  test('is reported once, whatever the groups', async () => {
    class Staged {
      @v.Allow() @Trimmed() loose;
      @v.IsInt({ groups: ['first'] }) one;
    }
    const [first, second] = [group('first'), group('second')];
    for (const groups of [
      [first],
      [Default, first],
      [sequence('both', [first, second])],
      [second, sequence('late', [first])],
    ]) {
      expect(await check(Staged, { loose: 1 }, {}, { groups })).toEqual([
        'loose transform',
        'one isInt',
      ]);
    }
  });

  test('is answered with the other faults on Nest and on Express', async () => {
    class Bare {
      @Trimmed() loose;
    }
    const options = { ...classValidator({ transform: true }), jit };
    const nest = await serve({ controllers: [controllerFor([Basket, Bare])] }, { options });
    const messages = async (path, body) =>
      (await nest.http.post(path).send(body).expect(400)).body.message;
    const basket = { items: [{ loose: 1, last: 'a' }] };
    expect(await messages('/0', basket)).toEqual([
      'items.0.loose could not be converted',
      'items.0.last must be an integer number',
      'size must be an integer number',
    ]);
    expect(await messages('/1', { loose: 1 })).toEqual(['loose could not be converted']);
    expect(await messages('/1', [{ loose: 1 }])).toEqual(['The value could not be converted']);

    const { validator } = validatorWith({}, { jit });
    const app = express().use(express.json());
    app.post('/', validate({ body: Basket, validator })).use(validationErrorHandler({ validator }));
    expect(refusals(await (await listening(app)).post('/').send(basket))).toEqual([
      'body #/items/0/loose transform',
      'body #/items/0/last isInt',
      'body #/size isInt',
    ]);
  });
});

describe.each(ADAPTERS)('DefaultValuePipe on %s', (adapter) => {
  const or = (value) => new DefaultValuePipe(value);

  @Controller()
  class Defaults {
    @Get('query') query(
      @Query('on', or(true)) on: boolean,
      @Query('n', or(5)) n: number,
      @Query('text', or('none')) text: string,
      @Query('any', or('none')) any,
    ) {
      return { on, n, text, any };
    }
    @Get('parsed') parsed(
      @Query('on', or(true), ParseBoolPipe) on: boolean,
      @Query('n', or(5), ParseIntPipe) n: number,
    ) {
      return { on, n };
    }
    @Post('form') form(
      @Body('on', or(true)) on: boolean,
      @Body('n', or(5)) n: number,
      @Body('text', or('none')) text: string,
    ) {
      return { on, n, text };
    }
    @Get('ruled') ruled(@Query('n', or(5)) @Min(1) n: number, @Query('on', or(true)) on: boolean) {
      return { n, on };
    }
  }

  const metadata = { controllers: [Defaults] };
  const TEXTS = [
    '',
    'n=',
    'on=',
    'on&n&text&any',
    ...['', '%20', '+%09', '1', 'true', 'x'].map((value) =>
      ['on', 'n', 'text', 'any'].map((key) => `${key}=${value}`).join('&'),
    ),
    'on=&on=&n=&n=',
  ];

  async function answersOf({ http }) {
    const answers = [];
    for (const text of TEXTS) {
      for (const send of [
        () => http.get(`/query?${text}`),
        () => http.get(`/parsed?${text}`),
        () => http.post('/form').type('form').send(text),
      ]) {
        const { status, body } = await send();
        answers.push({ text, status, body });
      }
    }
    return answers;
  }

  test.each([{ transform: true }, {}])('does as under ValidationPipe with %j', async (given) => {
    const expected = await answersOf(await underPipe(metadata, given, adapter));
    const options = classValidator(given);
    for (const way of WAYS)
      expect(await answersOf(await serve(metadata, { adapter, way, options }))).toEqual(expected);
    const prepare = (app) => app.useGlobalPipes(new ValidationPipe(given));
    expect(await answersOf(await serve(metadata, { adapter, options, prepare }))).toEqual(expected);
  });

  test('stands in for a blank only where the parameter has a rule of ours', async () => {
    const options = classValidator({ transform: true });
    const { http } = await serve(metadata, { adapter, options });
    expect((await http.get('/query?on=&n=')).body).toMatchObject({ on: false, n: 0 });
    expect((await http.get('/ruled?on=&n=')).body).toEqual({ on: false, n: 5 });
  });
});

test('the errors of a list that stands for an object hold its items as they were sent', async () => {
  class Line {
    @v.IsOptional() @t.Type(() => Number) size;
  }
  const options = classValidator({
    whitelist: true,
    forbidNonWhitelisted: true,
    exceptionFactory: (errors) => new UnprocessableEntityException(errors),
  });
  const { http } = await serve({ controllers: [controllerFor([Line])] }, { options });
  expect((await http.post('/0').send([{ size: '1' }, 'a'])).body.message).toMatchObject([
    { property: '0', value: { size: '1' } },
    { property: '1', value: 'a' },
  ]);
});

test('whitelist leaves the entries of a Map that implicit conversion has made', async () => {
  class Stock {
    @v.ValidateNested() byName: Map<string, object>;
  }
  const transformOptions = { enableImplicitConversion: true };
  const { validator } = validatorWith({ whitelist: true, transformOptions });
  expect(validator.bind(Stock, { byName: { x: {} } }).value.byName).toEqual(new Map([['x', {}]]));
});
