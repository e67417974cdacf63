import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, jest, test } from '@jest/globals';
import { ApolloDriver } from '@nestjs/apollo';
import {
  Body,
  Controller,
  Get,
  Inject,
  Injectable,
  Param,
  Post,
  Query,
  Scope,
  UseGuards,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import {
  APP_INTERCEPTOR,
  APP_PIPE,
  ApplicationConfig,
  ExternalContextCreator,
  ModulesContainer,
  REQUEST,
} from '@nestjs/core';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import * as gql from '@nestjs/graphql';
import { FileInterceptor } from '@nestjs/platform-express';
import { WsAdapter } from '@nestjs/platform-ws';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { retry } from 'rxjs';
import { Max, Min, NotBlank, NotNull, Returns, Valid, ValidateOnCall } from 'validate-on-call';
import { ValidateOnCallInterceptor, ValidateOnCallPipe } from 'validate-on-call/nest';
import { applyMixins, instrumented, Proxied } from '../support/mixins.js';
import { afterTest, create, linesOf, moduleOf, refusals, serve, WAYS } from './support.js';

class Line {
  @NotBlank() sku: string;
  @NotNull() @Min(1) n: number;
}

async function serveGraphql(providers, way) {
  const graphql = gql.GraphQLModule.forRoot({
    driver: ApolloDriver,
    autoSchemaFile: true,
    playground: false,
    includeStacktraceInErrorResponses: false,
  });
  const { http, app } = await serve({ imports: [graphql], providers }, { way });
  return { app, ask: async (query) => (await http.post('/graphql').send({ query })).body };
}

describe.each(WAYS)('with the %s', (way) => {
  test('a resolver behind a Proxy keeps its prototype and its guard', async () => {
    @gql.Resolver()
    @UseGuards({ canActivate: () => false })
    @Proxied()
    class Secrets {
      @gql.Query(() => Number) secret(@gql.Args('n') @Min(1) n: number) {
        return n;
      }
    }
    const { app, ask } = await serveGraphql([Secrets], way);
    expect((await ask('{ secret(n: 1) }')).errors).toMatchObject([
      { message: 'Forbidden resource' },
    ]);
    expect(Object.getPrototypeOf(app.get(Secrets))).toBe(Secrets.prototype);
    expect(Object.getOwnPropertyNames(app.get(Secrets))).toEqual([]);
  });

  test('two resolvers may inherit one query', async () => {
    @gql.Resolver({ isAbstract: true })
    class Base {
      @gql.Query(() => Number) shared(@gql.Args('n') @Min(1) n: number) {
        return n;
      }
    }
    @gql.Resolver()
    class One extends Base {}
    @gql.Resolver()
    class Other extends Base {}
    const { ask } = await serveGraphql([One, Other], way);
    expect(await ask('{ shared(n: 1) }')).toEqual({ data: { shared: 1 } });
    expect(linesOf((await ask('{ shared(n: 0) }')).errors[0].extensions.errors)).toEqual([
      'body #/n Min',
    ]);
  });

  test('the result of a field resolver without parameters is checked, and not leaked', async () => {
    @gql.ObjectType(`Safe_${way}`)
    class Safe {
      @gql.Field() id: string;
    }
    @gql.Resolver(() => Safe)
    class Safes {
      @gql.Query(() => Safe) safe() {
        return { id: 'a' };
      }
      @gql.ResolveField(() => Number) @Returns(Max(0)) code() {
        return 7;
      }
    }
    const { ask } = await serveGraphql([Safes], way);
    expect((await ask('{ safe { code } }')).errors).toMatchObject([
      { message: 'Internal Server Error' },
    ]);
  });

  test('the file of a refused upload is removed', async () => {
    const dest = mkdtempSync(join(tmpdir(), 'uploads-'));
    afterTest(() => rmSync(dest, { recursive: true }));
    @Controller()
    class Uploads {
      @Post() @UseInterceptors(FileInterceptor('f', { dest })) add(@Body() line: Line) {}
    }
    const { http } = await serve({ controllers: [Uploads] }, { way });
    const upload = (n) =>
      http.post('/').field({ sku: 'a', n }).attach('f', Buffer.from('x'), 'a.txt');
    await upload(0).expect(400);
    for (let wait = 0; wait < 200 && readdirSync(dest).length > 0; wait++) await sleep(10);
    expect(readdirSync(dest)).toEqual([]);
    await upload(1).expect(201);
    expect(readdirSync(dest)).toHaveLength(1);
  });

  test('a handler that is called as a method is a service call, whatever its arguments', async () => {
    @WebSocketGateway()
    class Chat {
      @SubscribeMessage('say') say(@MessageBody() @Valid(() => Line) line: Line) {
        return line;
      }
      @SubscribeMessage('ping') ping() {}
    }
    @Controller()
    class Relay {
      constructor(private readonly chat: Chat) {}
      @Get() relay(@Query('n') n: number) {
        return this.chat.say({ sku: 'a', n, extra: true });
      }
      @Post() echo(@Body() line: Line, ...more) {
        return [line, ...more];
      }
    }
    const prepare = (app) => app.useWebSocketAdapter(new WsAdapter(app));
    const { http, app } = await serve(
      { controllers: [Relay], providers: [Chat] },
      { way, prepare },
    );
    await http.get('/?n=1').expect(200, { sku: 'a', n: 1, extra: true });
    await http.get('/?n=0').expect(way === 'module' ? 400 : 200);
    const args = [{ extra: 1 }, 2, { url: '/', headers: {} }];
    expect(app.get(Relay).echo(...args)).toEqual(args);
  });

  test('the handlers that a mixin helper has copied are checked and documented', async () => {
    class Adding {
      @Post() add(@Body() line: Line) {
        return line;
      }
    }
    @Controller()
    class Lines {
      @Get() find(@Query('n') @Min(1) n: number) {}
    }
    applyMixins(Lines, [Adding]);
    const { http, app } = await serve({ controllers: [Lines] }, { way });
    await http.post('/').send({ sku: 'a', n: 1, admin: true }).expect(201, { sku: 'a', n: 1 });
    expect(refusals(await http.post('/').send({ sku: 'a', n: 0 }))).toEqual(['body #/n Min']);
    expect(refusals(await http.get('/?n=0'))).toEqual(['query #/n Min']);
    const { components } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    expect(components.schemas.Line?.required).toEqual(way === 'module' ? ['sku', 'n'] : undefined);
  });

  test('an override is checked with more parameters, fewer, or a rest parameter', async () => {
    class Base {
      @Post() add(@Body() line: Line) {
        return line;
      }
    }
    @Controller('rest')
    class Rest extends Base {
      @Post() add(...args) {
        return super.add(...args);
      }
    }
    @Controller('none')
    class None extends Rest {
      @Post() add() {}
    }
    @Controller('more')
    class More extends None {
      @Post() add(@Body() line: Line, unused?, @Query('a') a?: number) {}
    }
    const { http, warnings } = await serve({ controllers: [Rest, None, More] }, { way });
    for (const path of ['/rest', '/none', '/more']) {
      await http.post(path).send({ sku: 'a', n: 1 }).expect(201);
      expect(refusals(await http.post(path).send({ sku: 'a', n: 0 }))).toEqual(['body #/n Min']);
    }
    expect(warnings).toEqual([]);
  });

  test('inherited routes keep their order, under @ValidateOnCall too', async () => {
    class Base {
      @Get('all') all() {
        return 'all';
      }
      @Get(':id') one(@Param('id') @Min(1) id: number) {}
    }
    @Controller('plain')
    class Plain extends Base {}
    @Controller('decorated')
    @ValidateOnCall()
    class Decorated extends Base {}
    const { http } = await serve({ controllers: [Plain, Decorated] }, { way });
    for (const path of ['plain', 'decorated']) {
      await http.get(`/${path}/all`).expect(200, 'all');
      await http.get(`/${path}/0`).expect(400);
    }
  });

  test('an interceptor that retries gets the input bound afresh', async () => {
    let calls = 0;
    @Controller()
    class Flaky {
      @Get()
      @UseInterceptors({ intercept: (_, next) => next.handle().pipe(retry(1)) })
      find(@Query('n') @Min(1) n: number, ...more) {
        if (calls++ === 0) throw new Error('Once more.');
        return [n, ...more];
      }
    }
    const { http } = await serve({ controllers: [Flaky] }, { way });
    await http.get('/?n=2').expect(200, [2]);
  });
});

describe('a pipe or interceptor of ours in any scope', () => {
  @Controller()
  class Pages {
    @Get() page(@Query('n') @Min(1) n: number) {
      return { n };
    }
  }
  const scopes = [Scope.DEFAULT, Scope.TRANSIENT, Scope.REQUEST];
  const global = [
    [APP_PIPE, ValidateOnCallPipe],
    [APP_INTERCEPTOR, ValidateOnCallInterceptor],
  ];

  test.each(scopes.flatMap((scope) => global.map((each) => [...each, scope])))(
    'serves as %s',
    async (provide, useClass, scope) => {
      const providers = [{ provide, useClass, scope }];
      const { http } = await serve({ controllers: [Pages], providers }, { way: 'none' });
      await http.get('/?n=2').expect(200, { n: 2 });
      expect(refusals(await http.get('/?n=0'))).toEqual(['query #/n Min']);
    },
  );

  test('has the options that it is made with for each request', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class ByHeader extends ValidateOnCallPipe {
      constructor(@Inject(REQUEST) request) {
        super({ status: Number(request.headers.status) });
      }
    }
    @Controller()
    class Local {
      @Get('method') @UsePipes(ByHeader) method(@Query('n') @Min(1) n: number) {}
      @Get('parameter') parameter(@Query('n', ByHeader) @Min(1) n: number) {}
    }
    const { http } = await serve({ controllers: [Local] }, { way: 'none' });
    for (const path of ['method', 'parameter'])
      for (const status of [422, 409, 422])
        await http.get(`/${path}?n=0`).set({ status }).expect(status);
  });
});

describe("another library's handler, made by ExternalContextCreator", () => {
  @Injectable()
  class Consumer {
    consume(@Body() line: Line, @Body('n') @Max(5) n: number) {
      return line;
    }
  }
  @Controller()
  class Health {
    @Get() get() {}
  }
  const factory = { exchangeKeyForValue: (_, key, [message]) => (key ? message[key] : message) };
  const handlerOf = (app, type?) => {
    const consumer = app.get(Consumer);
    const rest = [undefined, undefined, undefined, type];
    return app
      .get(ExternalContextCreator)
      .create(consumer, consumer.consume, 'consume', ROUTE_ARGS_METADATA, factory, ...rest);
  };

  test.each([
    ['pipe', [], 'queue'],
    ['pipe', [Health], 'queue'],
    ['pipe', [Health], undefined],
    ['interceptor', [Health], 'queue'],
  ])('is checked under the global %s', async (way, controllers, type) => {
    const { app } = await serve({ controllers, providers: [Consumer] }, { way });
    const handler = handlerOf(app, type);
    expect(await handler({ sku: 'a', n: 1, admin: true })).toEqual({ sku: 'a', n: 1 });
    const error = await handler({ sku: '', n: 6 }).catch((thrown) => thrown);
    expect(linesOf(error.getResponse().errors)).toEqual(['body #/sku NotBlank', 'body #/n Max']);
  });

  test('draws a warning for a class at an argument whose source only that library knows', async () => {
    const { app, warnings } = await serve({ providers: [Consumer] }, { way: 'pipe' });
    const consumer = app.get(Consumer);
    Reflect.defineMetadata('own', { '0:0': { index: 0, pipes: [] } }, Consumer, 'consume');
    app.get(ExternalContextCreator).create(consumer, consumer.consume, 'consume', 'own', factory);
    expect(warnings).toEqual([expect.stringMatching(/Consumer\.consume takes a Line.*Valid/)]);
  });

  test("is a provider's method to the module, which warns of the class that it does not check", async () => {
    const { app, warnings } = await serve({ providers: [Consumer] });
    await expect(handlerOf(app, 'queue')({ n: 6 })).rejects.toThrow(/1 violation/);
    expect(warnings).toEqual([expect.stringMatching(/Consumer\.consume takes a Line.*Valid/)]);
  });
});

describe('start-up stops, and names the handler', () => {
  @Controller()
  class Pages {
    @Get() page(@Query('n') @Min(1) n: number) {}
  }

  test.each(['module', 'pipe'])('that a transport takes past the %s', async (way) => {
    @Injectable()
    class OwnTransport {
      constructor(
        private readonly modules: ModulesContainer,
        private readonly config: ApplicationConfig,
      ) {}
      onModuleInit() {
        const container = { getModules: () => this.modules };
        new PipesContextCreator(container, this.config).create(
          new Pages(),
          Pages.prototype.page,
          '',
        );
      }
    }
    const { app } = await create({ providers: [OwnTransport] }, { way });
    await expect(app.init()).rejects.toThrow(/cannot check Pages\.page/);
  });

  test('whose pipes Nest assembles in a way that we do not know', async () => {
    const { app } = await create({ controllers: [Pages] });
    const { prototype } = RouterExecutionContext;
    const { create: hooked } = prototype;
    // As if `create` had come to use another method than `createPipesFn`.
    const spy = jest.spyOn(prototype, 'getMetadata').mockImplementation(function (...args) {
      spy.mockRestore();
      this.createPipesFn = prototype.createPipesFn;
      return prototype.getMetadata.apply(this, args);
    });
    await expect(app.init()).rejects.toThrow(/createPipesFn to check Pages\.page/);
    expect(prototype.create).toBe(hooked);
  });
});

test.each(WAYS)('under instrumentation, the %s checks a frozen controller', async (way) => {
  @Controller()
  class Pages {
    constructor() {
      return instrumented(Object.freeze(this));
    }
    @Get() page(@Query('n') @Min(1) n: number) {
      return { n };
    }
  }
  const { http, app } = await serve({ imports: [moduleOf({ controllers: [Pages] })] }, { way });
  await http.get('/?n=1').expect(200, { n: 1 });
  expect(refusals(await http.get('/?n=0'))).toEqual(['query #/n Min']);
  expect(SwaggerModule.createDocument(app, new DocumentBuilder().build()).paths['/']).toBeDefined();
});
