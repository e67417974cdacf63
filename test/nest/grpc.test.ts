import { fileURLToPath } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { Controller, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GrpcMethod, Transport } from '@nestjs/microservices';
import { Each, Min, NotBlank, Null, Returns, validateOnCall } from 'validate-on-call';
import { ValidateOnCallModule, ValidateOnCallPipe } from 'validate-on-call/nest';
import { afterTest, freePort, linesOf, moduleOf, quiet } from './support.js';

const protoPath = fileURLToPath(new URL('stock.proto', import.meta.url));
const reserve = validateOnCall((count) => true, { params: [[Min(1)]] });

class Order {
  @Each(NotBlank()) skus: string[];
}

@Controller()
class Stock {
  @GrpcMethod() take(order: Order) {
    return { skus: [...order.skus, String(order instanceof Order)] };
  }
  @GrpcMethod() @Returns(Null()) lose() {
    return { skus: ['secret'] };
  }
  @GrpcMethod() @UseGuards({ canActivate: () => reserve(0) }) guarded() {}
}

describe.each(['module', 'pipe'])('gRPC with the %s', (way) => {
  async function start() {
    const url = `127.0.0.1:${await freePort()}`;
    const imports = way === 'module' ? [ValidateOnCallModule.forRoot()] : [];
    const microservice = await NestFactory.createMicroservice(
      moduleOf({ imports, controllers: [Stock] }),
      { transport: Transport.GRPC, options: { package: 'shop', protoPath, url }, ...quiet() },
    );
    afterTest(() => microservice.close());
    if (way === 'pipe') microservice.useGlobalPipes(new ValidateOnCallPipe());
    await microservice.listen();
    const { shop } = loadPackageDefinition(loadSync(protoPath));
    const client = new shop.Stock(url, credentials.createInsecure(), {
      'grpc.enable_http_proxy': 0,
    });
    afterTest(() => client.close());
    return (name, skus) =>
      new Promise((resolve) => client[name]({ skus }, (error, reply) => resolve(error ?? reply)));
  }
  const outcome = ({ code, details }) => [code, linesOf(JSON.parse(details).errors ?? [])];

  test('refuses with code 3 and the violations, and hides a bad result behind code 13', async () => {
    const call = await start();
    expect(await call('take', ['a'])).toEqual({ skus: ['a', 'true'] });
    expect(outcome(await call('take', ['a', '']))).toEqual([3, ['body #/skus/1 NotBlank']]);
    expect(outcome(await call('guarded', []))).toEqual([3, ['argument #/count Min']]);
    expect(outcome(await call('lose', []))).toEqual([13, []]);
  });

  test('cuts the violations to what a header can carry', async () => {
    const { code, details } = await (await start())('take', Array(500).fill(''));
    expect([code, JSON.parse(details).truncated]).toEqual([3, true]);
    expect(JSON.parse(details).errors.length).toBeGreaterThan(10);
    expect(encodeURI(details).length).toBeLessThan(8000);
  });
});
