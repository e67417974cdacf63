import 'reflect-metadata';
import { beforeEach, describe, expect, jest, test } from '@jest/globals';
import {
  configure,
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
  Type,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { handle, validate } from 'validate-on-call/express';
import { backEnds } from '../support/back-ends.js';
import { errorsOf, recorder, serve } from './support.js';

class Item {
  @NotBlank() name!: string;
}
class Card {
  @NotBlank() number!: string;
}
class Bank {
  @NotBlank() iban!: string;
}
const payment = () =>
  Valid({ discriminator: 'kind', types: { card: () => Card, bank: () => Bank } });

class Mixed {
  @Type(Boolean) flag?: boolean;
  @Min(0) age?: number;
  @Size({ max: 9 }) name?: string;
  @Email() email?: string;
  @Each(Type(String)) tags?: string[];
  @Each(Type(Number)) ids?: number[];
  @Valid() owner?: Item;
  @Each(Valid(() => Item)) items?: Item[];
  @payment() pay?: Card | Bank;
  @Type(Date) at?: Date;
  @Type(BigInt) @Min(1n) id?: bigint;
}

describe.each(backEnds)('everyday requests (%s)', (_, backEnd) => {
  let handler, warnings;
  beforeEach(() => {
    [handler, warnings] = [recorder(), []];
    configure({ ...backEnd, onWarning: ({ message }) => warnings.push(message) });
  });
  const get = (query, queryParser = 'simple') =>
    serve((app) => app.get('/', validate({ query: Mixed }), handler), { queryParser }).get(
      `/?${query}`,
    );
  const post = (rules, options = {}) =>
    serve((app) => app.post('/:id', validate({ body: rules, ...options }), handler)).post('/5');

  test('a flag is read as what it says, and anything else is refused', async () => {
    await get('flag=false').expect(200);
    expect(handler.last.query.flag).toBe(false);
    expect(errorsOf(await get('flag=banana'))).toEqual(['query #/flag Type']);
  });

  test('a path is converted, and JSON is not', async () => {
    await post(Mixed, { params: { id: [Type(Number)] } })
      .send({})
      .expect(200);
    expect(handler.last.params.id).toBe(5);
    expect(errorsOf(await post(Mixed).send({ name: 123, age: '5' }))).toEqual([
      'body #/age Type',
      'body #/name Type',
    ]);
  });

  test('absent parameters get their defaults, and a bad one is named', async () => {
    class Feed {
      list(@Min(1) limit: number = 20, seen?: boolean) {
        return [limit, typeof seen];
      }
    }
    const client = serve((app) =>
      app.get('/', handle(new Feed(), 'list', ['query.limit', 'query.seen'])),
    );
    await client.get('/').expect(200, [20, 'undefined']);
    expect(errorsOf(await client.get('/?limit=abc'))).toEqual(['query #/limit Type']);
  });

  test('one value is a list in a query, but not in JSON', async () => {
    await get('tags=a').expect(200);
    expect(handler.last.query.tags).toEqual(['a']);
    expect(errorsOf(await post(Mixed).send({ tags: 'a' }))).toEqual(['body #/tags Type']);
  });

  describe.each(['simple', 'extended'])('under the %s query parser', (parser) => {
    const spellings = {
      repeated: (id) => `ids=${id}`,
      bracketed: (id) => `ids[]=${id}`,
      indexed: (id) => `ids[${id}]=${id}`,
    };
    test.each(Object.keys(spellings))('%s keys make a list of any length', async (spelling) => {
      for (const length of [1, 2, 21, 150]) {
        const ids = Array.from({ length }, (_, index) => index);
        await get(ids.map(spellings[spelling]).join('&'), parser).expect(200);
        expect(handler.last.query.ids).toEqual(ids);
      }
    });

    test('a huge index makes a short list', async () => {
      await get('ids[999999999]=2&ids[3]=1', parser).expect(200);
      expect(handler.last.query.ids).toEqual([1, 2]);
    });

    test('bracketed keys make objects', async () => {
      await get('owner[name]=a&items[0][name]=b&pay[kind]=card&pay[number]=4', parser).expect(200);
      expect(handler.last.query).toEqual({
        owner: { name: 'a' },
        items: [{ name: 'b' }],
        pay: { kind: 'card', number: '4' },
      });
    });

    test('a list where one value belongs is one violation', async () => {
      expect(errorsOf(await get('age=4&age=5', parser))).toEqual(['query #/age Type']);
      expect(errorsOf(await post(Mixed).send({ age: [] }))).toEqual(['body #/age Type']);
    });
  });

  test('blank form fields are absent, while empty JSON text stays', async () => {
    await post(Mixed).type('form').send('email=&age=').expect(200);
    expect(handler.last.body).toEqual({});
    await post(Mixed).send({ name: '' }).expect(200);
    expect(handler.last.body.name).toBe('');
  });

  test('a body that is missing, or that nothing has parsed, is refused', async () => {
    expect(errorsOf(await post(Mixed))).toEqual(['body # NotNull']);
    expect(errorsOf(await post(Mixed).type('json').send(''))).toEqual(['body # NotNull']);
    expect(errorsOf(await post(Mixed).type('text').send('{}'))).toEqual(['body # NotNull']);
    expect(handler.requests).toEqual([]);
  });

  test('an array does not pass for an object', async () => {
    expect(errorsOf(await post(Mixed).send({ owner: [], items: [[]] }))).toEqual([
      'body #/owner Type',
      'body #/items/0 Type',
    ]);
    expect(errorsOf(await post(Mixed).send([{}]))).toEqual(['body # Type']);
  });

  test('a root array is checked, and an unknown element type is reported at start-up', async () => {
    expect(errorsOf(await post([Each(Valid(() => Item))]).send([{ name: '' }]))).toEqual([
      'body #/0/name NotBlank',
    ]);
    class Items {
      @ValidateOnCall() save(items: Item[]) {}
    }
    handle(new Items(), 'save', ['body']);
    expect(warnings).toEqual([
      expect.stringMatching(/^Items\.save\(items\) has elements of no known type/),
    ]);
  });

  test('a patch may leave out what it may not null, and gets no defaults', async () => {
    class User {
      @NotNull() name!: string;
      @Size({ max: 99 }) bio?: string;
      @NotBlank() role: string = 'user';
    }
    const patch = (body) => post(User, { partial: true }).send(body);
    await patch({}).expect(200);
    await patch({ bio: null }).expect(200);
    expect(errorsOf(await patch({ name: null }))).toEqual(['body #/name NotNull']);
    await patch({ name: 'A' }).expect(200);
    expect(Object.keys(handler.last.body)).toEqual(['name']);
  });

  test('the rules of a subclass add to those of its base', async () => {
    class Base {
      @Size({ min: 8 }) code!: string;
    }
    class Sub extends Base {
      @Pattern(/\d+/) override code: string = '';
    }
    expect(errorsOf(await post(Sub).send({ code: 'AB' }))).toEqual([
      'body #/code Size',
      'body #/code Pattern',
    ]);
  });

  test('a bad tag lists the good ones, and a union can be the whole body', async () => {
    const { body } = await post(Mixed).send({ pay: { kind: 'cash' } });
    expect(body.errors).toMatchObject([
      { pointer: '#/pay/kind', detail: expect.stringMatching(/card, bank/) },
    ]);
    await post([payment()], { unknownKeys: 'reject' })
      .send({ kind: 'bank', iban: 'X' })
      .expect(200);
    expect(handler.last.body).toStrictEqual(Object.assign(new Bank(), { kind: 'bank', iban: 'X' }));
  });

  test('a nested unknown key is stripped, rejected or kept', async () => {
    const body = { owner: { name: 'X', extra: 1 } };
    await post(Mixed).send(body).expect(200);
    expect(handler.last.body).toEqual({ owner: { name: 'X' } });
    expect(errorsOf(await post(Mixed, { unknownKeys: 'reject' }).send(body))).toEqual([
      'body #/owner/extra UnknownKey',
    ]);
    await post(Mixed, { unknownKeys: 'keep' }).send(body).expect(200);
    expect(handler.last.body).toEqual(body);
  });

  test.each(['2023-02-30', '03/04/2024'])(
    'the date %s is refused with the expected form',
    async (at) => {
      for (const response of [await post(Mixed).send({ at }), await get(`at=${at}`)]) {
        expect(response.body.errors).toMatchObject([
          { pointer: '#/at', detail: expect.stringContaining('ISO 8601') },
        ]);
      }
    },
  );

  test('a bigint is exact, and its violations serialise', async () => {
    await post(Mixed).send({ id: '9007199254740993' }).expect(200);
    expect(handler.last.body.id).toBe(9007199254740993n);
    expect(errorsOf(await post(Mixed).send({ id: '1.5' }))).toEqual(['body #/id Type']);
    expect((await post(Mixed).send({ id: '0' })).body.errors[0].attributes).toEqual({ value: '1' });
  });

  test('concurrent requests each show a validator their own tenant', async () => {
    const waiting = [];
    class FreeValidator {
      constructor(readonly taken) {}
      async isValid(name, context) {
        // Both requests are in flight before either reads its context.
        await new Promise(
          (resolve) => waiting.push(resolve) === 2 && waiting.forEach((go) => go()),
        );
        return !this.taken[context.context].includes(name);
      }
    }
    const Free = defineConstraint({
      name: 'Free',
      message: 'is taken',
      async: true,
      validatedBy: FreeValidator,
    });
    configure({
      ...backEnd,
      constraintValidatorFactory: (type) => new type({ north: ['a'], south: [] }),
    });
    const client = serve((app) =>
      app.post(
        '/',
        validate({ body: { name: [NotBlank(), Free()] }, context: (req) => req.get('tenant') }),
        handler,
      ),
    );
    const responses = await Promise.all(
      ['north', 'south'].map((tenant) =>
        client.post('/').set('tenant', tenant).send({ name: 'a' }),
      ),
    );
    expect(responses.map(({ status }) => status)).toEqual([400, 200]);
  });

  test('a database is not asked about a value that has failed already', async () => {
    const isValid = jest.fn(async () => false);
    const Free = defineConstraint({ name: 'Free', message: 'is taken', async: true, isValid });
    const rules = { code: [Type(String), Size({ min: 5 }), Free()] };
    expect(errorsOf(await post(rules).send({ code: '' }))).toEqual(['body #/code Size']);
    expect(isValid).not.toHaveBeenCalled();
    expect(errorsOf(await post(rules).send({ code: 'abcde' }))).toEqual(['body #/code Free']);
  });

  test('one class serves creation and update', async () => {
    const Create = group('Create', { extends: [Default] });
    class Pet {
      @NotNull({ groups: [Create] }) name?: string;
    }
    expect(errorsOf(await post(Pet, { groups: [Create] }).send({}))).toEqual([
      'body #/name NotNull',
    ]);
    await post(Pet).send({}).expect(200);
  });

  test('classes in two files may refer to each other', async () => {
    const { Book } = await import('./cyclic/book.js');
    const { Author } = await import('./cyclic/author.js');
    expect(
      errorsOf(await post(Book).send({ title: 'a', authors: [{ name: 'b', books: [{}] }] })),
    ).toEqual(['body #/authors/0/books/0/title NotBlank']);
    expect(errorsOf(await post(Author).send({ name: 'b', books: [{}] }))).toEqual([
      'body #/books/0/title NotBlank',
    ]);
  });

  test('a parameter whose type was erased works with Valid, and is reported without', async () => {
    type Erased = { name: string };
    class Items {
      named(@Valid(() => Item) item: Erased) {}
      unnamed(@NotNull() item: Erased) {}
    }
    const client = serve((app) => app.post('/', handle(new Items(), 'named', ['body'])));
    expect(errorsOf(await client.post('/').send({}))).toEqual(['body #/name NotBlank']);
    expect(warnings).toEqual([]);
    handle(new Items(), 'unnamed', ['body']);
    expect(warnings).toEqual([expect.stringMatching(/^Items\.unnamed\(item\) has no known type/)]);
  });

  test('a route never looks at classes that it does not name', async () => {
    const reference = jest.fn(() => Item);
    for (let count = 0; count < 1000; count++) Valid(() => reference())(class {}.prototype, 'item');
    await post([Each(Valid(() => Item))])
      .send(Array(10_000).fill({ name: 'a' }))
      .expect(200);
    expect(handler.last.body).toHaveLength(10_000);
    expect(reference).not.toHaveBeenCalled();
  });

  test('a method that another decorator wraps is checked once, in either order', async () => {
    const isValid = jest.fn((name) => name !== 'bad');
    const Fine = defineConstraint({ name: 'Fine', message: 'no', isValid });
    const Delayed = (holder, key, { value: method }) => ({
      async value(...args) {
        await null;
        return `wrapped ${await method.apply(this, args)}`;
      },
    });
    class Greeter {
      @ValidateOnCall() @Delayed above(@Fine() name: string) {
        return name;
      }
      @Delayed @ValidateOnCall() below(@Fine() name: string) {
        return name;
      }
    }
    for (const method of ['above', 'below']) {
      isValid.mockClear();
      const client = serve((app) => app.get('/', handle(new Greeter(), method, ['query.name'])));
      await client.get('/?name=a').expect(200, '"wrapped a"');
      expect(isValid).toHaveBeenCalledTimes(1);
      expect(errorsOf(await client.get('/?name=bad'))).toEqual(['query #/name Fine']);
    }
  });
});
