import { describe, expect, jest, test } from '@jest/globals';
import {
  Body,
  Controller,
  Get,
  Param,
  Patch,
  Post,
  Query,
  UploadedFile,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { ApiOperation, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import {
  Default,
  defineConstraint,
  Each,
  Email,
  group,
  Min,
  NotBlank,
  NotNull,
  Pattern,
  Size,
  Transform,
  Type,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { de } from 'validate-on-call/locales';
import { ValidateInput } from 'validate-on-call/nest';
import { ADAPTERS, refusals, serve } from './support.js';

class Item {
  @NotBlank() name: string;
}

describe.each(ADAPTERS.flatMap((adapter) => ['module', 'pipe'].map((way) => ({ adapter, way }))))(
  'everyday requests with the $way on $adapter',
  (setting) => {
    let seen;

    /** Routes that take one class as their query or body, and keep what they get. */
    function serveClass(type, more = {}) {
      @Controller()
      class Echo {
        @Get() get(@Query() @Valid(() => type) input) {
          seen = input;
        }
        @Post() post(@Body() @Valid(() => type) input) {
          seen = input;
        }
        @Patch() @ValidateInput({ partial: true }) patch(@Body() @Valid(() => type) input) {
          seen = input;
        }
      }
      return start(Echo, more);
    }

    function start(controller, more = {}) {
      seen = 'not called';
      return serve({ controllers: [controller] }, { ...setting, ...more });
    }

    async function bound(request) {
      const { ok, body } = await request;
      if (!ok) throw new Error(JSON.stringify(body));
      return seen;
    }

    test('a boolean in a query is read, or refused', async () => {
      class Filter {
        @Type(Boolean) flag: boolean;
      }
      const { http } = await serveClass(Filter);
      expect(await bound(http.get('/?flag=false'))).toEqual({ flag: false });
      expect(refusals(await http.get('/?flag=banana'))).toEqual(['query #/flag Type']);
    });

    test('a path is converted and JSON is not', async () => {
      @Controller()
      class Items {
        @Post(':id') put(@Param('id') id: number, @Body() item: Item) {
          seen = id;
        }
      }
      const { http } = await start(Items);
      expect(await bound(http.post('/5').send({ name: 'a' }))).toBe(5);
      expect(refusals(await http.post('/5').send({ name: 123 }))).toEqual(['body #/name Type']);
    });

    test('an absent parameter takes its default, and never becomes NaN', async () => {
      @Controller()
      class Pages {
        @Get() list(@Query('limit') limit: number = 20, @Query('seen') isSeen?: boolean) {
          seen = [limit, isSeen];
        }
      }
      const { http } = await start(Pages);
      expect(await bound(http.get('/'))).toEqual([20, undefined]);
      expect(await bound(http.get('/?limit=&seen='))).toEqual([20, undefined]);
      expect(refusals(await http.get('/?limit=abc'))).toEqual(['query #/limit Type']);
    });

    test('one value is a list in text, but not in JSON', async () => {
      class Tagged {
        @Each(Type(String)) tags: string[];
      }
      const { http } = await serveClass(Tagged);
      expect(await bound(http.get('/?tags=a'))).toEqual({ tags: ['a'] });
      expect(refusals(await http.post('/').send({ tags: 'a' }))).toEqual(['body #/tags Type']);
    });

    test.each(setting.adapter === 'express' ? ['simple', 'extended'] : ['its own'])(
      'bracketed keys make a list with the %s query parser',
      async (parser) => {
        class Selection {
          @Each(Type(Number)) ids?: number[];
        }
        @Controller()
        class Lists {
          @Get() list(
            @Query() { ids }: Selection,
            @Query('ids') @Each(Type(Number)) alone?: number[],
          ) {
            seen = [ids, alone];
          }
          @Post() post(@Body('ids') @Each(Type(Number)) ids?: number[]) {
            seen = ids;
          }
        }
        const prepare = (app) => setting.adapter === 'express' && app.set('query parser', parser);
        const { http } = await start(Lists, { prepare });
        for (const text of ['ids[]=1&ids[]=2', 'ids%5B0%5D=1&ids%5B1%5D=2', 'ids=1&ids=2']) {
          expect(await bound(http.get(`/?${text}`))).toEqual([
            [1, 2],
            [1, 2],
          ]);
          expect(await bound(http.post('/').type('form').send(text))).toEqual([1, 2]);
        }
      },
    );

    test('a list where a number belongs is one violation', async () => {
      class Person {
        @Min(0) age: number;
      }
      const { http } = await serveClass(Person);
      expect(refusals(await http.post('/').send({ age: [] }))).toEqual(['body #/age Type']);
      expect(refusals(await http.get('/?age=4&age=5'))).toEqual(['query #/age Type']);
    });

    test('blank form fields are absent, while JSON keeps an empty text', async () => {
      class Form {
        @Email() email?: string;
        @Type(Number) qty?: number;
        @Type(String) note?: string;
      }
      const { http } = await serveClass(Form);
      expect(await bound(http.post('/').type('form').send('email=&qty='))).toEqual({});
      expect(await bound(http.post('/').type('form').send('qty=3'))).toEqual({ qty: 3 });
      expect(await bound(http.post('/').send({ note: '' }))).toEqual({ note: '' });
      expect(refusals(await http.post('/').send({ email: '' }))).toEqual(['body #/email Email']);
    });

    test('a missing or unparsed body is refused', async () => {
      class Optional {
        @Type(String) note?: string;
      }
      const { http } = await serveClass(Optional);
      expect(refusals(await http.post('/'))).toEqual([expect.stringMatching(/^body # /)]);
      for (const type of ['text/plain', 'application/xml']) {
        await http
          .post('/')
          .type(type)
          .send('{}')
          .expect(400)
          .expect('Content-Type', /problem/);
      }
      expect(seen).toBe('not called');
    });

    test('an array is no object', async () => {
      class Basket {
        @Valid() owner: Item;
        @Each(Valid(() => Item)) items: Item[];
      }
      const { http } = await serveClass(Basket);
      expect(refusals(await http.post('/').send({ owner: [], items: [[]] }))).toEqual([
        'body #/owner Type',
        'body #/items/0 Type',
      ]);
      expect(refusals(await http.post('/').send([{}]))).toEqual(['body # Type']);
    });

    test('a body may be a list, and start-up reports one of unknown elements', async () => {
      @Controller()
      class Bulk {
        @Post() add(@Body() @Each(Valid(() => Item)) items: Item[]) {}
        @Patch() vague(@Body() items: Item[]) {}
      }
      const { http, warnings } = await start(Bulk);
      expect(warnings).toEqual([expect.stringMatching(/Bulk\.vague\(items\).*Each/)]);
      expect(refusals(await http.post('/').send([{ name: '' }]))).toEqual([
        'body #/0/name NotBlank',
      ]);
    });

    test('a partial body skips what is absent, checks null and takes no defaults', async () => {
      class User {
        @NotNull() name: string;
        @Type(String) bio?: string;
        @Type(String) role = 'user';
      }
      const { http } = await serveClass(User);
      expect(await bound(http.patch('/').send({}))).toEqual({});
      expect(await bound(http.patch('/').send({ bio: null }))).toEqual({ bio: null });
      expect(refusals(await http.patch('/').send({ name: null }))).toEqual(['body #/name NotNull']);
      expect(Object.keys(await bound(http.patch('/').send({ name: 'A' })))).toEqual(['name']);
      expect((await bound(http.post('/').send({ name: 'A' }))).role).toBe('user');
    });

    test('the rules of a class and its base add up', async () => {
      class Base {
        @Size({ min: 8 }) code: string;
      }
      class Derived extends Base {
        @Pattern(/\d+/) code: string = undefined;
      }
      const { http } = await serveClass(Derived);
      expect(refusals(await http.post('/').send({ code: 'AB' }))).toEqual([
        'body #/code Size',
        'body #/code Pattern',
      ]);
    });

    test('a tagged union binds as a field and as the whole body', async () => {
      class Card {
        @NotBlank() number: string;
      }
      class Bank {
        @NotBlank() iban: string;
      }
      const union = { discriminator: 'kind', types: { card: () => Card, bank: () => Bank } };
      class Sale {
        @Valid(union) pay: Card | Bank;
      }
      @Controller()
      class Sales {
        @Post() sell(@Body() sale: Sale) {}
        @Patch() pay(@Body() @Valid(union) pay: Card | Bank) {
          seen = pay;
        }
      }
      const { http } = await start(Sales);
      const { body } = await http
        .post('/')
        .send({ pay: { kind: 'cash' } })
        .expect(400);
      expect(body.errors).toMatchObject([
        { pointer: '#/pay/kind', detail: expect.stringMatching(/card.*bank/) },
      ]);
      expect(await bound(http.patch('/').send({ kind: 'bank', iban: 'x' }))).toBeInstanceOf(Bank);
    });

    test('a nested unknown key is stripped or rejected, as set', async () => {
      class Address {
        @NotBlank() city: string;
      }
      class Person {
        @Valid() addr: Address;
      }
      const sent = { addr: { city: 'X', extra: 1 } };
      const stripping = await serveClass(Person);
      expect(await bound(stripping.http.post('/').send(sent))).toEqual({ addr: { city: 'X' } });
      const rejecting = await serveClass(Person, { options: { unknownKeys: 'reject' } });
      const { body } = await rejecting.http.post('/').send(sent).expect(400);
      expect(body.errors).toMatchObject([{ pointer: '#/addr/extra' }]);
    });

    test('a date neither rolls over nor is guessed', async () => {
      class Event {
        @NotNull() at: Date;
      }
      const { http } = await serveClass(Event);
      for (const at of ['2023-02-30', '03/04/2024']) {
        for (const request of [http.post('/').send({ at }), http.get('/').query({ at })]) {
          const { body } = await request.expect(400);
          expect(body.errors).toMatchObject([
            { pointer: '#/at', detail: expect.stringMatching(/ISO 8601/) },
          ]);
        }
      }
    });

    test('a bigint is exact, and its violations serialise', async () => {
      class Account {
        @Min(1n) id: bigint;
      }
      const { http } = await serveClass(Account);
      expect((await bound(http.post('/').send({ id: '9007199254740993' }))).id).toBe(
        9007199254740993n,
      );
      expect(refusals(await http.post('/').send({ id: '1.5' }))).toEqual(['body #/id Type']);
      expect(refusals(await http.post('/').send({ id: '0' }))).toEqual(['body #/id Min']);
    });

    test('the database is not asked about a value that has already failed', async () => {
      const query = jest.fn(async (code) => code !== 'taken');
      const Free = defineConstraint({
        name: 'Free',
        message: 'is taken',
        async: true,
        isValid: query,
      });
      class Coupon {
        @Size({ min: 5 }) @Free() code: string;
      }
      const { http } = await serveClass(Coupon);
      expect(refusals(await http.post('/').send({ code: '' }))).toEqual(['body #/code Size']);
      expect(query).not.toHaveBeenCalled();
      expect(refusals(await http.post('/').send({ code: 'taken' }))).toEqual(['body #/code Free']);
      expect(await bound(http.post('/').send({ code: 'fresh' }))).toEqual({ code: 'fresh' });
    });

    test('messages follow Accept-Language, and the headers say so', async () => {
      class Named {
        @Size({ min: 3 }) name: string;
      }
      const prepare = (app) => app.enableCors({ origin: ['http://127.0.0.1'] });
      const { http } = await serveClass(Named, { options: { messages: { de } }, prepare });
      const german = await http
        .post('/')
        .set('Accept-Language', 'de-CH, en;q=0.5')
        .send({ name: 'a' });
      const english = await http.post('/').set('Accept-Language', 'fr').send({ name: 'a' });
      expect(german.body.errors[0].detail).toMatch(/mindestens 3/);
      expect(german.headers).toMatchObject({
        'content-language': 'de',
        vary: 'Origin, Accept-Language',
      });
      expect(english.body.errors[0].detail).toMatch(/at least 3/);
      expect(english.headers['content-language']).toBe('en');
    });

    test('one class serves create and update, and is validated once for each', async () => {
      const Create = group('Create', { extends: [Default] });
      const isValid = jest.fn(() => true);
      const Counted = defineConstraint({
        name: 'Counted',
        message: '',
        acceptsNull: true,
        isValid,
      });
      class User {
        @NotNull({ groups: [Create] }) @Counted() name: string;
      }
      @Controller()
      class Users {
        @Post() @ValidateOnCall({ groups: [Create] }) add(@Body() user: User) {}
        @Patch() amend(@Body() user: User) {}
      }
      const { http } = await start(Users);
      expect(refusals(await http.post('/').send({}))).toEqual(['body #/name NotNull']);
      await http.post('/').send({ name: 'a' }).expect(201);
      await http.patch('/').send({}).expect(200);
      expect(isValid).toHaveBeenCalledTimes(3);
    });

    test.each(['author', 'book'])(
      'classes may refer to each other, with %s loaded first',
      async (first) => {
        let Author;
        await jest.isolateModulesAsync(async () => {
          await import(`../express/cyclic/${first}.js`);
          ({ Author } = await import('../express/cyclic/author.js'));
        });
        const { http } = await serveClass(Author);
        const sent = { name: 'a', books: [{ title: 'b', authors: [{ name: '' }] }] };
        expect(refusals(await http.post('/').send(sent))).toEqual([
          'body #/books/0/authors/0/name NotBlank',
        ]);
      },
    );

    test('without emitted types Valid names the class, and start-up reports a handler that lacks it', async () => {
      class Untyped {
        named(item) {}
        unnamed(item) {}
      }
      const { prototype } = Untyped;
      Controller()(Untyped);
      Valid(() => Item)(prototype, 'named', 0);
      for (const name of ['named', 'unnamed']) {
        Body()(prototype, name, 0);
        Post(name)(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
      }
      const { http, warnings } = await start(Untyped);
      expect(warnings).toEqual([expect.stringMatching(/Untyped\.unnamed\(item\).*Valid/)]);
      expect(refusals(await http.post('/named').send({}))).toEqual(['body #/name NotBlank']);
    });

    test('a request touches only its own classes, and compiles nothing', async () => {
      const resolve = jest.fn(() => Item);
      for (let count = 0; count < 1000; count++) Valid(() => resolve())(class {}.prototype, 'item');
      class Batch {
        @Each(Valid(() => Item)) items: Item[];
      }
      const onCompile = jest.fn();
      const prepare = (app) =>
        setting.adapter === 'express' && app.useBodyParser('json', { limit: '1mb' });
      const { http } = await serveClass(Batch, { options: { onCompile }, prepare });
      await http
        .post('/')
        .send({ items: [{ name: 'a' }] })
        .expect(201);
      onCompile.mockClear();
      const items = Array(10_000).fill({ name: 'a' });
      expect((await bound(http.post('/').send({ items }))).items).toHaveLength(10_000);
      expect(resolve).not.toHaveBeenCalled();
      expect(onCompile).not.toHaveBeenCalled();
    });

    test('a route, its guard and its Swagger entry survive any order of decorators', async () => {
      const Traced = () => (target, key, descriptor) => {
        const method = descriptor.value;
        descriptor.value = {
          async [key](...args) {
            await null;
            return method.apply(this, args);
          },
        }[key];
      };
      const guard = { canActivate: (context) => !context.switchToHttp().getRequest().query.deny };
      const transform = jest.fn((text) => text);
      @Controller()
      class Layers {
        @ValidateOnCall()
        @Get('above')
        @UseGuards(guard)
        @ApiOperation({ summary: 'above' })
        @Traced()
        above(@Query('n') @Transform(transform) @Min(1) n: number) {
          return { n };
        }

        @Get('below')
        @UseGuards(guard)
        @ApiOperation({ summary: 'below' })
        @Traced()
        @ValidateOnCall()
        below(@Query('n') @Transform(transform) @Min(1) n: number) {
          return { n };
        }
      }
      const { http, app } = await start(Layers);
      const { paths } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
      for (const name of ['above', 'below']) {
        await http.get(`/${name}?n=2`).expect(200, { n: 2 });
        await http.get(`/${name}?n=0&deny=1`).expect(403);
        expect(refusals(await http.get(`/${name}?n=0`))).toEqual(['query #/n Min']);
        expect(paths[`/${name}`].get).toMatchObject({ summary: name, parameters: [{ name: 'n' }] });
      }
      expect(transform).toHaveBeenCalledTimes(4);
    });
  },
);

test('the fields of a multipart form are converted', async () => {
  class Upload {
    @Min(1) copies: number;
  }
  @Controller()
  class Uploads {
    @Post()
    @UseInterceptors(FileInterceptor('file'))
    add(@UploadedFile() @NotNull() file, @Body() { copies }: Upload) {
      return { copies, size: file.size };
    }
  }
  const { http } = await serve({ controllers: [Uploads] });
  await http
    .post('/')
    .field('copies', '2')
    .attach('file', Buffer.from('abc'), 'a.txt')
    .expect(201, { copies: 2, size: 3 });
  expect(refusals(await http.post('/').field('copies', '0'))).toEqual([
    'body #/file NotNull',
    'body #/copies Min',
  ]);
});
