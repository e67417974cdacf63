import 'reflect-metadata';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { describe, expect, test } from '@jest/globals';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Header,
  HttpCode,
  Redirect,
  Res,
  SerializeOptions,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { IoAdapter } from '@nestjs/platform-socket.io';
import * as websockets from '@nestjs/websockets';
import * as t from 'class-transformer';
import { map, of } from 'rxjs';
import { io } from 'socket.io-client';
import {
  Allow,
  Each,
  IfPresent,
  Min,
  NotBlank,
  NotNull,
  ReadOnly,
  Returns,
  snakeCase,
  Type,
  Valid,
  Values,
  WireName,
  WriteOnly,
} from 'validate-on-call';
import { ValidateInput } from 'validate-on-call/nest';
import { asText, ROWS, SECRET, Shown } from '../results/cells.js';
import { make } from '../support/fixtures.js';
import { ADAPTERS, afterTest, IS_NEST_12, serve } from './support.js';

const options = { strict: true, responses: 'strip' };
const shown = { id: 1, email: 'a@b.org' };
const mapping = (change) => ({ intercept: (_, next) => next.handle().pipe(map(change)) });

/** The bodies under keep and under strip, of a handler that returns `made()` as this class. */
async function sentAs(type, made, ...decorators) {
  @Controller()
  class Rows {
    @Get('keep') @ValidateInput({ responses: 'keep' }) @Returns(Valid(() => type)) keep() {
      return made();
    }
    @Get('strip') @Returns(Valid(() => type)) async strip() {
      return made();
    }
  }
  for (const decorator of decorators) decorator(Rows);
  const { http } = await serve({ controllers: [Rows] }, { options });
  const get = async (path) => (await http.get(path).expect(200)).body;
  return { keep: await get('/keep'), strip: await get('/strip') };
}

describe('strip never sends more than keep', () => {
  const userClass = (...onClass) => {
    class Card {
      @t.Transform(({ value }) => `**${value.slice(-2)}`) @NotBlank() cardNumber = '123456';
      cvc = SECRET;
    }
    class User {
      @Min(1) @Type(Number) userId = 1;
      @t.Exclude() @NotBlank() passWord = SECRET;
      @t.Expose({ groups: ['admin'] }) @NotBlank() adminNote = 'note';
      @t.Transform(({ value, obj }) => (obj.isPrivate ? 'hidden' : value)) @NotBlank() homeTown =
        'Ulm';
      @t.Type(() => Card) @Each(Valid(() => Card)) cards = [new Card()];
      isPrivate = true;
      @t.Expose() @t.Transform(({ value }) => value.name) role = { name: 'guest' };
      @t.Expose() get initial() {
        return this.role.name[0];
      }
    }
    for (const decorator of onClass) [User, Card].forEach((each) => decorator(each));
    return User;
  };
  const SERIALIZERS = [
    ['ClassSerializerInterceptor', [ClassSerializerInterceptor]],
    ['one that calls instanceToPlain', [mapping((value) => t.instanceToPlain(value))]],
  ];

  test.each(SERIALIZERS)('under %s', async (_, interceptors) => {
    const User = userClass();
    const { keep, strip } = await sentAs(User, () => new User(), UseInterceptors(...interceptors));
    expect(strip).toEqual({ userId: 1, homeTown: 'hidden', cards: [{ cardNumber: '**56' }] });
    expect(keep).toMatchObject({ ...strip, isPrivate: true, role: 'guest' });
  });

  test.each(SERIALIZERS)('under %s, with wire names and an envelope', async (_, interceptors) => {
    const User = userClass(WireName(snakeCase));
    const around = UseInterceptors(
      ...interceptors,
      mapping((data) => ({ data })),
    );
    expect((await sentAs(User, () => new User(), around)).strip).toEqual({
      data: { user_id: 1, home_town: 'hidden', cards: [{ card_number: '**56' }] },
    });
  });

  test.each([
    [{ groups: ['admin'] }, ['userId', 'adminNote', 'homeTown', 'cards']],
    [{ groups: ['admin'], strategy: 'excludeAll' }, ['adminNote']],
  ])('with the options %j', async (given, keys) => {
    const User = userClass();
    const decorators = [UseInterceptors(ClassSerializerInterceptor), SerializeOptions(given)];
    const { keep, strip } = await sentAs(User, () => new User(), ...decorators);
    expect(Object.keys(strip).sort()).toEqual(keys.sort());
    expect(keep).toMatchObject(strip);
  });

  test('under an interceptor that hides by class', async () => {
    class Member {
      @NotBlank() name = 'a';
      @NotBlank() phone = SECRET;
      @Type(Number) posts = Promise.resolve(2);
    }
    const hide = mapping((value) =>
      value instanceof Member ? { ...value, phone: undefined } : value,
    );
    expect((await sentAs(Member, () => new Member(), UseInterceptors(hide))).strip).toEqual({
      name: 'a',
      posts: 2,
    });
  });

  test('where toJSON hides, masks or copies, or a field is not enumerable', async () => {
    class Address {
      @NotBlank() city = 'Ulm';
      @NotBlank() street = SECRET;
      note = 'undeclared';
    }
    class Pin {
      @NotBlank() code = SECRET;
      toJSON() {
        return '[redacted]';
      }
    }
    class User {
      @NotBlank() password = SECRET;
      @NotBlank() phone = '123456';
      @Each(Valid()) homes = [new Address()];
      @Valid(() => Pin) pin = new Pin();
      @Valid(() => Address) work = Object.defineProperty(new Address(), 'street', {
        enumerable: false,
      });
      toJSON() {
        const homes = this.homes.map(({ city, note }) => ({ city, note }));
        return { phone: '**56', homes, pin: this.pin, work: this.work, extra: 1 };
      }
    }
    const { keep, strip } = await sentAs(User, () => new User());
    expect(strip).toEqual({
      phone: '**56',
      homes: [{ city: 'Ulm' }],
      pin: '[redacted]',
      work: { city: 'Ulm' },
    });
    expect(keep).toMatchObject(strip);
  });
});

describe.each(ADAPTERS)('on %s', (adapter) => {
  const start = (controller, given = options) =>
    serve({ controllers: [controller] }, { adapter, options: given });

  test('the rule of an event is about its data, and its other fields stay', async () => {
    @Controller()
    class Feed {
      @Sse('rows') @Returns(Valid(() => Shown)) rows() {
        return of({ type: 'ping' }, { id: '7', type: 'row', retry: 5, data: ROWS.entity(1) });
      }
    }
    const { http, warnings } = await start(Feed);
    const { text } = await http.get('/rows');
    expect(text).toContain('event: ping');
    expect(text).toContain(`event: row\nid: 7\nretry: 5\ndata: ${JSON.stringify(shown)}\n`);
    expect(warnings).toEqual([]);
  });

  test('a file is left alone, whatever class is declared', async () => {
    @Controller()
    class Files {
      @Get() @Returns(Valid(() => Shown)) file() {
        return new StreamableFile(Buffer.from('a,b'));
      }
      @Get('bytes') @Returns(Valid(() => Shown)) bytes() {
        return Readable.from([Buffer.from('a,b')], { objectMode: false });
      }
    }
    for (const responses of ['keep', 'strip']) {
      const { http, warnings } = await start(Files, { responses });
      for (const path of IS_NEST_12 ? ['/', '/bytes'] : ['/'])
        expect((await asText(http.get(path)).expect(200)).text).toBe('a,b');
      expect(warnings).toEqual([]);
    }
  });

  (IS_NEST_12 ? test : test.skip)(
    'the source of a stream is closed when the client leaves',
    async () => {
      const source = new Readable({ objectMode: true, read() {} });
      source.push(ROWS.plain(1));
      @Controller()
      class Rows {
        @Get() @Returns(Valid(() => Shown)) rows() {
          return source;
        }
      }
      const { app } = await start(Rows);
      const reader = (await fetch(await app.getUrl())).body.getReader();
      expect(Buffer.from((await reader.read()).value).toString()).toBe(
        `${JSON.stringify(shown)}\n`,
      );
      await Promise.all([once(source, 'close'), reader.cancel()]);
      app.getHttpServer().closeAllConnections();
    },
  );

  test('start-up says that rules do not reach what @Res() sends', async () => {
    @Controller()
    class Rows {
      @Get() @Returns(Valid(() => Shown)) show(@Res() res) {}
      @Get('meant') @Returns(Allow()) meant(@Res() res) {}
    }
    expect((await start(Rows)).warnings).toEqual([
      expect.stringMatching(/^What Rows.show sends .*@Res\(\)/),
    ]);
  });

  test('what is not sent, or is declared without a class, draws no warning', async () => {
    @Controller()
    class Rows {
      @Get('away') @Redirect('/') away() {
        return { url: '/there' };
      }
      @Get('empty') @HttpCode(204) empty() {
        return ROWS.plain(1);
      }
      @Get('counts') @Returns(Values(Type(Number))) counts() {
        return { a: 1 };
      }
    }
    const { http, warnings } = await start(Rows);
    await http.get('/away').expect(302);
    await http.get('/empty').expect(204);
    await http.get('/counts').expect(200, { a: 1 });
    expect(warnings).toEqual([]);
  });

  test('an interceptor that puts a row in the place of the result is named, and an envelope is not', async () => {
    @Controller()
    class Rows {
      @Get('cached')
      @UseInterceptors({ intercept: () => of({ data: [ROWS.plain(1)] }) })
      @Returns(Each(Valid(() => Shown)))
      cached() {}

      @Get('meant')
      @UseInterceptors(mapping((data) => data))
      @Returns(Allow())
      meant(): Shown {
        return ROWS.plain(1);
      }

      @Get('wrapped')
      @UseInterceptors(mapping((data) => ({ id: 'request', data, meta: { took: 1 } })))
      @Returns(Valid(() => Shown))
      wrapped() {
        return ROWS.plain(1);
      }
    }
    const { http, warnings } = await start(Rows);
    for (const path of ['/meant', '/wrapped', '/cached', '/cached'])
      await http.get(path).expect(200);
    expect(warnings).toEqual([expect.stringMatching(/Rows.cached the key "passwordHash"/)]);
  });

  test('the 500 for a bad result cannot be cached, and is no download', async () => {
    @Controller()
    class Rows {
      @Get()
      @Header('Cache-Control', 'public, max-age=600')
      @Header('Content-Disposition', 'attachment')
      @Header('ETag', '"v1"')
      @Header('X-Trace', 'kept')
      @Returns(Valid(() => Shown))
      show() {
        return ROWS.plain(-1);
      }
    }
    const { headers } = await (await start(Rows)).http.get('/').expect(500);
    expect([headers['cache-control'], headers['content-disposition'], headers['x-trace']]).toEqual([
      undefined,
      undefined,
      'kept',
    ]);
    expect(headers.etag).not.toBe('"v1"');
  });
});

test('strict names the fields of a response class that would be lost or fail, and still starts', async () => {
  class Bare {}
  class Inner {
    @NotBlank() name: string;
    forgotten: string;
  }
  class Result {
    @Each(Valid(() => Inner)) inner: Inner[];
    @NotNull() meta: object;
    @NotNull() bare: Bare;
    @NotNull() list: object[];
    @Min(1) count;
    @Allow() any: object;
    @IfPresent() when: Date;
    @ReadOnly() @WriteOnly() hash: object;
  }
  @Controller()
  class Results {
    @Get() @Returns(Valid(() => Result)) show() {}
  }
  const { warnings } = await serve({ controllers: [Results] }, { options });
  expect(warnings.map((text) => text.split(',')[0])).toEqual([
    'Result.meta has no known type',
    'Result.bare has no known type',
    'Result.list[] has no known type',
    'Inner.forgotten has no rule',
  ]);
});

test('under keep, a WriteOnly field that would be sent is named', async () => {
  class User {
    @WriteOnly() @NotBlank() password: string;
  }
  @Controller()
  class Users {
    @Get() show(): User {
      return make(User, { password: SECRET });
    }
  }
  const { http, warnings } = await serve({ controllers: [Users] });
  await http.get('/');
  expect(warnings).toEqual([expect.stringMatching(/^User.password is WriteOnly, but Users.show/)]);
});

test("a gateway's event keeps its name, and what leaves unstripped is named", async () => {
  const { SubscribeMessage, WebSocketGateway, Ack } = websockets;
  @WebSocketGateway()
  class Rooms {
    @SubscribeMessage('event') @Returns(Valid(() => Shown)) event() {
      return { event: 'row', data: ROWS.entity(1) };
    }
    @SubscribeMessage('text') text() {
      return { event: 'row', data: 'hello' };
    }
    @SubscribeMessage('reply') @Returns(Valid(() => Shown)) reply() {
      return ROWS.entity(1);
    }
    @SubscribeMessage('open') open() {
      return { event: 'row', data: ROWS.entity(1) };
    }
    @SubscribeMessage('acked') acked(@Ack() ack) {
      ack(ROWS.entity(1));
    }
  }
  const prepare = (app) => app.useWebSocketAdapter(new IoAdapter(app));
  const { app, warnings } = await serve({ providers: [Rooms] }, { options, prepare });
  const socket = io(await app.getUrl(), { transports: ['websocket'] });
  afterTest(() => socket.close());
  const ask = (name) => new Promise((resolve) => socket.once('row', resolve).emit(name));
  expect([await ask('event'), await ask('text'), await socket.emitWithAck('reply', 1)]).toEqual([
    shown,
    'hello',
    shown,
  ]);
  expect(warnings).toEqual([]);
  await ask('open');
  await socket.emitWithAck('acked', 1);
  expect(warnings).toEqual([
    expect.stringMatching(/^Rooms.open has sent/),
    expect.stringMatching(/Rooms.acked .*@Ack/),
  ]);
});

test('under keep, a faulty class that is only the return type does not stop start-up', async () => {
  class Faulty {
    @NotBlank() static code: string;
    name = 'a';
  }
  @Controller()
  class Rows {
    @Get() @Returns(NotNull()) show(): Faulty {
      return new Faulty();
    }
  }
  const { http } = await serve({ controllers: [Rows] }, { options: { strict: true } });
  await http.get('/').expect(200, { name: 'a' });
});
