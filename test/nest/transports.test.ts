import { once } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import { Catch, Controller, Injectable, Post, Scope, UseFilters, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  Args,
  Field,
  GraphQLModule,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import {
  ClientProxyFactory,
  MessagePattern,
  Payload,
  RpcException,
  Transport,
} from '@nestjs/microservices';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets';
import { firstValueFrom, map, of, throwError } from 'rxjs';
import { io } from 'socket.io-client';
import WebSocket from 'ws';
import { defineConstraint, Max, Min, NotBlank, Returns, ValidateOnCall } from 'validate-on-call';
import { de } from 'validate-on-call/locales';
import { ValidateOnCallModule, ValidateOnCallPipe } from 'validate-on-call/nest';
import { afterTest, linesOf, moduleOf, quiet, serve } from './support.js';

const Mine = defineConstraint({
  name: 'Mine',
  message: 'is not yours',
  isValid: (value, { context }) => value === context,
});

@InputType()
class Message {
  @Field() @NotBlank() text: string;
  @Field({ nullable: true }) mood?: string;
}

@Injectable()
@ValidateOnCall()
class Stock {
  take(@Min(1) count: number) {
    return count;
  }
}

const BLANK = ['body #/text NotBlank'];
const TCP = { transport: Transport.TCP, options: { host: '127.0.0.1', port: 0 } };

@Catch(RpcException)
class RpcSeen {
  catch() {
    return throwError(() => 'an RpcException');
  }
}

@Controller()
class Messages {
  constructor(private readonly stock: Stock) {}

  @MessagePattern('say') say(@Payload() message: Message) {
    return message instanceof Message;
  }
  @MessagePattern('bare') bare(message: Message) {
    return true;
  }
  @MessagePattern('filtered') @UseFilters(RpcSeen) filtered(message: Message) {}
  @MessagePattern('take') take(@Payload('n') n: number) {
    return of(n).pipe(map((each) => this.stock.take(each)));
  }
  @MessagePattern('guarded') @UseGuards({ canActivate: () => new Stock().take(0) }) guarded() {}
  @MessagePattern('lose') @Returns(Max(0)) lose() {
    return 7;
  }
  @MessagePattern('mine') mine(@Payload('owner') @Mine() owner: string) {
    return true;
  }
  @Post() @MessagePattern('both') both(@Payload('n') @Min(1) n: number) {
    return { n };
  }
}

function clientOf(microservice) {
  const { port } = microservice.unwrap().address();
  const client = ClientProxyFactory.create({ ...TCP, options: { host: '127.0.0.1', port } });
  afterTest(() => client.close());
  return (pattern, data) => firstValueFrom(client.send(pattern, data)).catch((error) => error);
}

describe.each(['module', 'pipe'])('a TCP microservice with the %s', (way) => {
  async function start(options = {}) {
    const logged = [];
    const given = { onWarning() {}, ...options };
    const imports = way === 'module' ? [ValidateOnCallModule.forRoot(given)] : [];
    const root = moduleOf({ imports, controllers: [Messages], providers: [Stock] });
    const microservice = await NestFactory.createMicroservice(root, { ...TCP, ...quiet(logged) });
    afterTest(() => microservice.close());
    if (way === 'pipe') microservice.useGlobalPipes(new ValidateOnCallPipe(given));
    await microservice.listen();
    return { send: clientOf(microservice), logged };
  }

  test('binds a payload, and refuses a bad one with an RpcException', async () => {
    const { send, logged } = await start();
    expect(await send('say', { text: 'a' })).toBe(true);
    expect(linesOf((await send('say', { text: '' })).errors)).toEqual(BLANK);
    expect(linesOf((await send('bare', { text: '' })).errors)).toEqual(BLANK);
    expect(await send('filtered', { text: '' })).toBe('an RpcException');
    expect(logged).toEqual([]);
  });

  test("passes on a service's violations, and hides a bad result", async () => {
    const { send, logged } = await start();
    expect(linesOf((await send('take', { n: 0 })).errors)).toEqual(['argument #/count Min']);
    expect(linesOf((await send('guarded', {})).errors)).toEqual(['argument #/count Min']);
    expect(await send('lose', {})).toEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
    });
    expect(logged).toHaveLength(1);
  });

  test('gives validators the context of the message', async () => {
    const { send } = await start({
      context: async (execution) => execution.switchToRpc().getData().user,
    });
    expect(await send('mine', { user: 'a', owner: 'a' })).toBe(true);
    expect(linesOf((await send('mine', { user: 'a', owner: 'b' })).errors)).toEqual([
      'body #/owner Mine',
    ]);
  });
});

test('the module serves both sides of a hybrid application, even in one method', async () => {
  let microservice;
  const prepare = async (app) => {
    microservice = app.connectMicroservice(TCP);
    await app.startAllMicroservices();
  };
  const { http } = await serve({ controllers: [Messages], providers: [Stock] }, { prepare });
  const send = clientOf(microservice);
  expect(linesOf((await send('say', { text: '' })).errors)).toEqual(BLANK);
  expect(linesOf((await send('both', { n: 0 })).errors)).toEqual(['body #/n Min']);
  expect(await send('both', { n: 1 })).toEqual({ n: 1 });
  await http.post('/').send({ n: 1 }).expect(201, { n: 1 });
  await http.post('/').send({ n: 0 }).expect(400);
});

@Catch(WsException)
class WsSeen {
  catch(exception, host) {
    host
      .switchToWs()
      .getClient()
      .send(JSON.stringify({ event: 'caught', data: exception.getError() }));
  }
}

@WebSocketGateway()
class Chat {
  @SubscribeMessage('say') say(@MessageBody() message: Message) {
    return { event: 'said', data: message instanceof Message };
  }
  @SubscribeMessage('bare') @UseFilters(WsSeen) bare(client, message: Message) {}
  @SubscribeMessage('mine') mine(@MessageBody('owner') @Mine() owner: string) {
    return { event: 'mine' };
  }
}

describe.each(['module', 'pipe'])('a gateway with the %s', (way) => {
  test('binds a message, and refuses a bad one with a WsException', async () => {
    const context = (execution) => execution.switchToWs().getData().user;
    const prepare = (app) => app.useWebSocketAdapter(new WsAdapter(app));
    const { app } = await serve({ providers: [Chat] }, { way, prepare, options: { context } });
    const socket = new WebSocket((await app.getUrl()).replace('http', 'ws'));
    afterTest(() => socket.terminate());
    await once(socket, 'open');
    const send = async (event, data) => {
      socket.send(JSON.stringify({ event, data }));
      return JSON.parse(
        (await once(socket, 'message', { signal: AbortSignal.timeout(10_000) }))[0],
      );
    };
    expect(await send('say', { text: 'a' })).toEqual({ event: 'said', data: true });
    expect(await send('mine', { user: 'a', owner: 'a' })).toEqual({ event: 'mine' });
    const { event, data } = await send('bare', { text: '' });
    expect([event, linesOf(data.errors)]).toEqual(['caught', BLANK]);
  });

  test('sends a Socket.IO client the violations, in the language of its handshake', async () => {
    const prepare = (app) => app.useWebSocketAdapter(new IoAdapter(app));
    const { app } = await serve(
      { providers: [Chat] },
      { way, prepare, options: { messages: { de } } },
    );
    const socket = io(await app.getUrl(), {
      transports: ['websocket'],
      extraHeaders: { 'Accept-Language': 'de' },
    });
    afterTest(() => socket.close());
    socket.emit('say', { text: '' });
    const [{ errors }] = await once(socket, 'exception');
    expect(linesOf(errors)).toEqual(BLANK);
    expect(errors[0].detail).toMatch(/^darf nicht/);
  });
});

@ObjectType()
class Room {
  @Field() name: string;
}

@Resolver(() => Room)
class Rooms {
  @Query(() => Room) room() {
    return { name: 'a' };
  }
  @Query(() => Int) @Returns(Max(0)) secret() {
    return 7;
  }
  @ResolveField(() => Int) seats(@Args('row') @Min(1) row: number) {
    return row;
  }

  @Mutation(() => String)
  say(
    @Args('message') message: Message,
    @Args('times', { nullable: true }) @Min(1) times?: number,
  ) {
    return `${message instanceof Message} ${message.mood}`;
  }
}

@Resolver()
@Injectable({ scope: Scope.REQUEST })
class ScopedRooms {
  @Query(() => Int) scoped(@Args('n') @Min(1) n: number) {
    return n;
  }
}

describe.each(['module', 'pipe'])('a GraphQL resolver with the %s', (way) => {
  async function start(options = {}) {
    const graphql = GraphQLModule.forRoot({
      driver: ApolloDriver,
      autoSchemaFile: true,
      playground: false,
      includeStacktraceInErrorResponses: false,
    });
    const { http, logged } = await serve(
      { imports: [graphql], providers: [Rooms, ScopedRooms] },
      { way, options },
    );
    const ask = async (query, language = 'en') =>
      (await http.post('/graphql').set('Accept-Language', language).send({ query })).body;
    return { ask, logged };
  }

  test('binds arguments, keeping the fields of the schema, and lists all violations', async () => {
    const { ask, logged } = await start();
    expect(await ask('mutation { say(message: { text: "a", mood: "calm" }) }')).toEqual({
      data: { say: 'true calm' },
    });
    const { errors } = await ask('mutation { say(message: { text: "" }, times: 0) }');
    expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
    expect(linesOf(errors[0].extensions.errors)).toEqual([
      'body #/message/text NotBlank',
      'body #/times Min',
    ]);
    expect(logged).toEqual([]);
  });

  test('checks field resolvers and request-scoped ones, in the language of the request', async () => {
    const { ask } = await start({ messages: { de } });
    expect(await ask('{ scoped(n: 1) room { seats(row: 2) } }')).toEqual({
      data: { scoped: 1, room: { seats: 2 } },
    });
    expect(linesOf((await ask('{ room { seats(row: 0) } }')).errors[0].extensions.errors)).toEqual([
      'body #/row Min',
    ]);
    expect((await ask('{ scoped(n: 0) }', 'de')).errors[0].extensions.errors[0].detail).toMatch(
      /^muss/,
    );
  });

  test('hides a bad result', async () => {
    const { ask, logged } = await start();
    expect((await ask('{ secret }')).errors).toMatchObject([
      { message: 'Internal Server Error', extensions: { code: 'INTERNAL_SERVER_ERROR' } },
    ]);
    expect(logged.map(String)).toEqual([expect.stringContaining('secret')]);
  });
});
