import 'reflect-metadata';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { Controller } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  GrpcMethod,
  GrpcStreamCall,
  GrpcStreamMethod,
  Payload,
  Transport,
} from '@nestjs/microservices';
import fc from 'fast-check';
import { map, Observable, reduce, Subject } from 'rxjs';
import {
  Each,
  IfPresent,
  Min,
  OneOf,
  Required,
  snakeCase,
  Type,
  Valid,
  Values,
  WireName,
} from 'validate-on-call';
import { ValidateOnCallModule, ValidateOnCallPipe } from 'validate-on-call/nest';
import { afterTest, freePort, linesOf, moduleOf, quiet } from './support.js';

const protoPath = fileURLToPath(new URL('ledger.proto', import.meta.url));

@Required()
class Line {
  @Min(0) amount: number;
}

@Required()
@WireName(snakeCase)
class Entry {
  @Type(Number) smallId: number;
  @Type(BigInt) bigId: bigint;
  @Type(String) textId: string;
  @Type(Number) ratio: number;
  @Type(Boolean) isOpen: boolean;
  @Type(String) note: string;
  @OneOf(['DEBIT', 'CREDIT']) kind: 'DEBIT' | 'CREDIT';
  @Each(Valid(() => Line)) lines: Line[];
  @Values(Valid(() => Line)) byName: object;
  @IfPresent() @Min(1) limit?: number;
  @IfPresent() @Type(Date) at?: Date;
}

let received;

@Controller()
class Ledger {
  @GrpcMethod() book(entry: Entry) {
    received.push(entry);
    return { text: 'booked', undeclared: {} };
  }
  @GrpcMethod() pick(@Payload('smallId') @Required() @Min(0) id: number) {
    return { text: inspect(id) };
  }
  @GrpcMethod() patch(change: Line) {
    return {};
  }
  @GrpcStreamMethod() sum(@Each(Required(), Valid(() => Line)) lines: Observable<Line>) {
    return lines.pipe(
      reduce((sum, line) => sum + (line instanceof Line ? line.amount : NaN), 0),
      map((sum) => ({ text: String(sum) })),
    );
  }
  @GrpcStreamMethod() echo(@Valid(() => Line) lines: Observable<Line>) {
    return lines.pipe(map(({ amount }) => ({ text: inspect(amount) })));
  }
  // As Nest's manual writes it, with no callback for an error.
  @GrpcStreamMethod() count(@Each(Required(), Valid(() => Line)) lines: Observable<Line>) {
    const reply = new Subject();
    lines.subscribe({
      next: (line) => received.push(line.amount),
      complete() {
        reply.next({ text: 'done' });
        reply.complete();
      },
    });
    return reply.asObservable();
  }
  @GrpcStreamMethod() open(lines: Observable<Line>) {
    return lines.pipe(reduce(() => ({ text: 'open' }), {}));
  }
  @GrpcStreamCall() raw(@Each(Valid(() => Line)) call, reply) {
    call.on('data', () => {}).on('end', () => reply(null, { text: 'raw' }));
  }
}

async function start({ way = 'module', loader = undefined } = {}) {
  received = [];
  const warnings = [];
  const options = {
    strict: true,
    responses: 'strip',
    onWarning: ({ message }) => warnings.push(message),
  };
  const url = `127.0.0.1:${await freePort()}`;
  const imports = way === 'module' ? [ValidateOnCallModule.forRoot(options)] : [];
  const server = await NestFactory.createMicroservice(
    moduleOf({ imports, controllers: [Ledger] }),
    {
      transport: Transport.GRPC,
      options: { package: 'shop.ledger', protoPath, url, loader },
      ...quiet(),
    },
  );
  afterTest(() => server.close());
  if (way === 'pipe') server.useGlobalPipes(new ValidateOnCallPipe(options));
  await server.listen();
  const { shop } = loadPackageDefinition(loadSync(protoPath));
  const client = new shop.ledger.Ledger(url, credentials.createInsecure(), {
    'grpc.enable_http_proxy': 0,
  });
  afterTest(() => client.close());
  const outcome = (error, reply) =>
    error ? [error.code, ...linesOf(JSON.parse(error.details).errors)] : reply.text;
  const write = (stream, amounts) => {
    for (const amount of amounts) stream.write(amount === 0 ? {} : { amount });
    stream.end();
  };
  return {
    warnings,
    call: (name, message) =>
      new Promise((resolve) => client[name](message, (...end) => resolve(outcome(...end)))),
    send: (name, amounts) =>
      new Promise((resolve) =>
        write(
          client[name]((...end) => resolve(outcome(...end))),
          amounts,
        ),
      ),
    echo: (amounts) =>
      new Promise((resolve) => {
        const [stream, seen] = [client.echo(), []];
        stream
          .on('data', ({ text }) => seen.push(text))
          .on('error', (error) => resolve([...seen, outcome(error)]));
        write(
          stream.on('end', () => setImmediate(resolve, seen)),
          amounts,
        );
      }),
  };
}

const orZero = (arbitrary, zero) => fc.oneof(fc.constant(zero), arbitrary);
const lines = fc.record({ amount: orZero(fc.maxSafeNat(), 0) });
const entries = fc.record(
  {
    smallId: orZero(fc.maxSafeInteger(), 0),
    bigId: orZero(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), 0n),
    textId: orZero(fc.bigInt(0n, 2n ** 64n - 1n), 0n).map(String),
    ratio: fc.constantFrom(0, 0.5, 1e18, -3e300),
    isOpen: fc.boolean(),
    note: fc.constantFrom('', 'a'),
    kind: fc.constantFrom('DEBIT', 'CREDIT'),
    lines: fc.array(lines, { maxLength: 2 }),
    byName: fc.dictionary(fc.constantFrom('a', 'b'), lines, { noNullPrototype: true }),
  },
  { noNullPrototype: true },
);

/** As clients in other languages send it: without the fields that are zero. */
function onWire(value) {
  if (typeof value !== 'object') return typeof value === 'bigint' ? String(value) : value;
  if (Array.isArray(value)) return value.map(onWire);
  const sent = Object.entries(value).filter(([, each]) => each && each !== '0' && each !== 'DEBIT');
  return Object.fromEntries(sent.map(([key, each]) => [key, onWire(each)]));
}

test.each([
  ['the default loader', undefined],
  ['defaults, and text for longs and enums', { defaults: true, longs: String, enums: String }],
])('with %s, a valid message is bound exactly', async (_, loader) => {
  const { call } = await start({ loader });
  for (const entry of fc.sample(entries, { seed: 22, numRuns: 40 })) {
    const at = { seconds: 1_900_000_000, nanos: 5e6 };
    expect([entry, await call('book', { ...onWire(entry), at })]).toEqual([entry, 'booked']);
    expect(received.pop()).toEqual({ ...entry, at: new Date(1_900_000_000_005) });
  }
});

describe.each(['module', 'pipe'])('with the %s', (way) => {
  test('a number that would be rounded is refused, and an optional field is not zero', async () => {
    const { call } = await start({ way });
    expect(await call('book', { smallId: '9007199254740993', limit: 0 })).toEqual([
      3,
      'body #/small_id Type',
      'body #/limit Min',
    ]);
    expect(await call('patch', {})).toEqual([3, 'body #/amount NotNull']);
    expect([await call('pick', {}), await call('pick', { smallId: 7 })]).toEqual(['0', '7']);
  });

  test('each message of a stream is bound and checked, and a bad one ends the call', async () => {
    const { send, echo } = await start({ way });
    expect([await send('sum', [1, 0, 2]), await send('sum', [])]).toEqual(['3', '0']);
    expect(await send('sum', [1, 2, -1, 4])).toEqual([3, 'body #/2/amount Min']);
    expect(await echo([1, 0])).toEqual(['1', '0']);
    expect(await echo([1, -1, 2])).toEqual(['1', [3, 'body #/amount Min']]);
    expect(await send('count', [1, -1, 2])).toEqual([3, 'body #/1/amount Min']);
    expect([await send('count', [5]), received]).toEqual(['done', [1, 5]]);
  });

  test('a stream that is not checked is named, and nothing else is', async () => {
    const { call, send, warnings } = await start({ way });
    expect([await call('book', {}), await send('open', [-1]), await send('raw', [1])]).toEqual([
      'booked',
      'open',
      'raw',
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/^Ledger.open takes a stream .*Each\(Valid/),
      expect.stringMatching(/^Ledger.raw takes a stream .*GrpcStreamMethod/),
    ]);
  });
});
