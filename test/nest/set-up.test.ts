import 'reflect-metadata';
import { connect } from 'node:http2';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  Headers,
  Module,
  Param,
  ParseIntPipe,
  Post,
  Query,
  UseGuards,
} from '@nestjs/common';
import { NestFactory, RouterModule } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Transport } from '@nestjs/microservices';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { firstValueFrom } from 'rxjs';
import { io } from 'socket.io-client';
import {
  Each,
  IfPresent,
  Label,
  Min,
  NotBlank,
  Required,
  Type,
  Valid,
  validateOnCall,
} from 'validate-on-call';
import { de } from 'validate-on-call/locales';
import { ValidateOnCallModule } from 'validate-on-call/nest';
import { Shown } from '../results/cells.js';
import {
  ADAPTERS,
  afterTest,
  fastify,
  linesOf,
  moduleOf,
  quiet,
  refusals,
  serve,
} from './support.js';

test('strict names the parameters and items that leave their presence open, and still starts', async () => {
  @Controller()
  class Rows {
    @Post('open') open(
      @Query('n') @Min(1) n: number,
      @Body('name') name: string,
      @Headers('x-id') id: string,
      @Body('rows') @IfPresent() @Each(Valid(() => Shown)) rows,
    ) {}
    @Post('list') list(@Body() @Each(Valid(() => Shown)) rows) {}
    @Post('said/:id') said(
      @Param('id') id: number,
      @Query('a') @Required() a: number,
      @Query('b') @IfPresent() b: number,
      @Query('c', ParseIntPipe) c: number,
      @Query('d', new DefaultValuePipe(1)) d: number,
      @Body() @Required() @Each(Valid(() => Shown)) rows,
      @Query('e') @Type(Number) e = 1,
    ) {}
  }
  const { http, warnings } = await serve({ controllers: [Rows] }, { options: { strict: true } });
  expect(warnings.map((each) => each.split(' does not say')[0])).toEqual([
    'Rows.open(n)',
    'Rows.open(name)',
    'Rows.open(id)',
    'Rows.open(rows)[]',
    'Rows.list(rows)[]',
  ]);
  expect(refusals(await http.post('/said/1?c=1').send([null]))).toEqual([
    'query #/a NotNull',
    'body #/0 NotNull',
  ]);
});

describe.each(ADAPTERS)('on %s', (adapter) => {
  test('a path key that no part of the path has is named at start-up', async () => {
    class Keys {
      @NotBlank() shop: string;
      @NotBlank() slgu: string;
    }
    @Controller('shops/:shop')
    class Posts {
      @Get('typo/:slug') typo(@Param('slgu') @NotBlank() slug: string) {}
      @Get('keys/:slug') keys(@Param() keys: Keys) {}
      @Get(['a', 'b/:id']) good(
        @Param('tenant') a: string,
        @Param('area') b: string,
        @Param('shop') c: string,
        @Param('id') d: string,
      ) {}
    }
    @Module({ controllers: [Posts] })
    class Shop {}
    const imports = [Shop, RouterModule.register([{ path: ':area', module: Shop }])];
    const { warnings } = await serve(
      { imports },
      { adapter, prepare: (app) => app.setGlobalPrefix(':tenant') },
    );
    expect(warnings.map((each) => each.split(',')[0])).toEqual([
      'Posts.typo reads the path parameter slgu',
      'Posts.keys reads the path parameter slgu',
    ]);
  });

  test('a parameter is called by its label or its key, in a translated problem', async () => {
    const message = '{label}!';
    @Controller()
    class Pages {
      @Post() find(
        @Query('page_size') @Min(1, { message }) size: number,
        @Query('p') @Label('{page}') @Min(1, { message }) page: number,
      ) {}
    }
    const options = { messages: { de: [de, { page: 'Seite' }] } };
    const { http } = await serve({ controllers: [Pages] }, { adapter, options });
    const post = (path) => http.post(path).set('Accept-Language', 'de-DE,en');
    expect((await post('/?page_size=0&p=0')).body).toMatchObject({
      title: 'Ungültige Anfrage',
      detail: 'Die Anfrage enthält 2 Fehler.',
      errors: [{ detail: 'page_size!' }, { detail: 'Seite!' }],
    });
    expect((await post('/').type('json').send('{')).body.detail).toMatch(/kein gültiges JSON/);
  });
});

const reserve = validateOnCall((count) => true, { params: [[Min(1)]] });
const guard = UseGuards({ canActivate: () => reserve(0) });

test("a service's refusal inside a guard reaches the client of a connected microservice, and of a gateway", async () => {
  @Controller()
  class Messages {
    @MessagePattern('guarded') @guard guarded() {}
  }
  @WebSocketGateway()
  class Rooms {
    @SubscribeMessage('guarded') @guard guarded() {}
  }
  const tcp = (port) => ({ transport: Transport.TCP, options: { host: '127.0.0.1', port } });
  let microservice;
  const prepare = async (app) => {
    app.useWebSocketAdapter(new IoAdapter(app));
    microservice = app.connectMicroservice(tcp(0));
    await app.startAllMicroservices();
  };
  const { app } = await serve({ controllers: [Messages], providers: [Rooms] }, { prepare });
  const client = ClientProxyFactory.create(tcp(microservice.unwrap().address().port));
  const socket = io(await app.getUrl(), { transports: ['websocket'] });
  afterTest(() => Promise.all([client.close(), socket.close()]));
  const problems = [
    await firstValueFrom(client.send('guarded', {})).catch((error) => error),
    await new Promise((resolve) => socket.once('exception', resolve).emit('guarded', 1)),
  ];
  expect(problems.map(({ status, errors = [] }) => [status, ...linesOf(errors)])).toEqual(
    Array(2).fill([400, 'argument #/count Min']),
  );
});

test('over HTTP/2, a body without a length is bound or refused, and never dropped', async () => {
  class Note {
    @NotBlank() text: string;
  }
  @Controller()
  class Notes {
    @Post() add(@Body() @IfPresent() note: Note) {
      return { note };
    }
  }
  const root = moduleOf({ imports: [ValidateOnCallModule.forRoot()], controllers: [Notes] });
  const app = await NestFactory.create(root, new fastify.FastifyAdapter({ http2: true }), quiet());
  afterTest(() => app.close());
  await app.listen(0, '127.0.0.1');
  const session = connect(await app.getUrl());
  afterTest(() => session.destroy());
  const post = async (headers, body) =>
    JSON.parse(await text(session.request({ ':method': 'POST', ...headers }).end(body)));
  const json = { 'content-type': 'application/json' };
  expect(await post(json, '{"text":"a"}')).toEqual({ note: { text: 'a' } });
  expect(await post(json, '{"text":""}')).toMatchObject({ status: 400 });
  expect(await post({}, '{"text":"a"}')).toMatchObject({ status: 400 });
  expect(await post({})).toEqual({});
});
