import { expect, jest, test } from '@jest/globals';
import 'reflect-metadata';
import request from 'supertest';
import { firstValueFrom } from 'rxjs';

/** Runs with a Nest and an adapter of its own, so that no earlier pipe has prepared anything. */
function fresh(body) {
  return () =>
    jest.isolateModulesAsync(async () => {
      const modules = {};
      for (const name of [
        '@nestjs/common',
        '@nestjs/core',
        '@nestjs/platform-express',
        '@nestjs/microservices',
        'validate-on-call/nest',
      ])
        Object.assign(modules, await import(name));
      await body({ ...modules, Min: (await import('validate-on-call')).Min });
    });
}

const quiet = (logged = []) => ({
  abortOnError: false,
  logger: { log() {}, warn() {}, error: (error) => logged.push(String(error?.message ?? error)) },
});

async function overTcp(nest, providers, start) {
  const { Controller, MessagePattern, Payload, Min, Module, NestFactory, Transport } = nest;
  @Controller()
  class Counter {
    @MessagePattern('count') count(@Payload('n') @Min(1) n: number) {
      return 'reached';
    }
  }
  @Module({ controllers: [Counter], providers })
  class Root {}
  const logged = [];
  const tcp = (port) => ({ transport: Transport.TCP, options: { host: '127.0.0.1', port } });
  const microservice = await NestFactory.createMicroservice(Root, { ...tcp(0), ...quiet(logged) });
  let client;
  try {
    await start(microservice);
    client = nest.ClientProxyFactory.create(tcp(microservice.unwrap().address().port));
    return { logged, answer: await firstValueFrom(client.send('count', { n: 0 })).catch((e) => e) };
  } finally {
    await client?.close();
    await microservice.close();
  }
}

test.each([[['listen']], [['init', 'listen']]])(
  'the first pipe of a process serves a microservice that is older, started by %j',
  (steps) =>
    fresh(async (nest) => {
      const { answer } = await overTcp(nest, [], async (microservice) => {
        microservice.useGlobalPipes(new nest.ValidateOnCallPipe());
        for (const step of steps) await microservice[step]();
      });
      expect(answer.errors).toMatchObject([{ pointer: '#/n', constraint: 'Min' }]);
    })(),
);

const scopedPipe = ({ APP_PIPE, ValidateOnCallPipe, Scope }) => ({
  provide: APP_PIPE,
  useClass: ValidateOnCallPipe,
  scope: Scope.REQUEST,
});

test(
  'a request-scoped pipe that is first made during a request checks that request',
  fresh(async (nest) => {
    const { Controller, Get, Query, Min, Module, NestFactory, ExpressAdapter } = nest;
    @Controller()
    class Pages {
      @Get() page(@Query('n') @Min(1) n: number) {
        return { n };
      }
    }
    @Module({ controllers: [Pages], providers: [scopedPipe(nest)] })
    class Root {}
    const app = await NestFactory.create(Root, new ExpressAdapter(), quiet());
    try {
      await app.listen(0, '127.0.0.1');
      const http = request(await app.getUrl());
      await http
        .get('/?n=0')
        .expect(400)
        .expect('Content-Type', /problem/);
      await http.get('/?n=1').expect(200, { n: 1 });
    } finally {
      await app.close();
    }
  }),
);

test(
  'one that comes too late for a microservice refuses the message, and names the handler',
  fresh(async (nest) => {
    const { answer, logged } = await overTcp(nest, [scopedPipe(nest)], (each) => each.listen());
    expect(answer).toMatchObject({ status: 'error' });
    expect(logged).toEqual([
      expect.stringMatching(/cannot check Counter\.count.*ValidateOnCallModule/),
    ]);
  }),
);
