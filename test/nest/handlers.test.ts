import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  Get,
  Headers,
  Param,
  Patch,
  Post,
  Query,
  Res,
  Scope,
} from '@nestjs/common';
import { of } from 'rxjs';
import {
  ConvertGroup,
  Default,
  defineConstraint,
  Each,
  group,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Null,
  ParameterScriptAssert,
  Pattern,
  Range,
  Returns,
  Size,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { ValidateInput } from 'validate-on-call/nest';
import { ADAPTERS, refusals, serve, WAYS } from './support.js';

const Create = group('Create', { extends: [Default] });
let checks = 0;
const Counted = defineConstraint({ name: 'Counted', message: '', isValid: () => ++checks > 0 });

class Line {
  @NotBlank() @Counted() sku: string;
  @NotNull() @Range({ min: 1, max: 99 }) quantity: number;
}

class Order {
  @Null({ groups: [Create] }) id?: string;
  @NotEmpty() @Each(NotNull(), Valid(() => Line)) lines: Line[];
}

const order = { lines: [{ sku: 'a', quantity: 2 }] };
let calls;

@Controller()
class Orders {
  @Post('shops/:shop/orders')
  place(
    @Param('shop') @Min(1) shop: number,
    @Body() @Valid() @ConvertGroup({ to: Create }) order: Order,
    @Query('note') @Size({ max: 3 }) note?: string,
    @Headers('X-Key') @Pattern(/\d+/) key?: string,
  ) {
    calls.push([...arguments]); // eslint-disable-line prefer-rest-params
    return {};
  }

  @Get('span')
  @ParameterScriptAssert((from: Date, to: Date) => from < to)
  span(@Query('from') from: Date, @Query('to') to: Date) {
    return { days: (+to - +from) / 864e5 };
  }

  @Patch('orders')
  @ValidateInput({ partial: true, unknownKeys: 'reject', status: 422 })
  amend(@Body() order: Order) {
    return order;
  }

  @Get('faults/:kind')
  @Returns(Valid(() => Line))
  fault(@Param('kind') kind: string) {
    const line = { sku: 'secret', quantity: 1000 };
    return { plain: line, promise: Promise.resolve(line), observable: of(line) }[kind];
  }

  @Get('by-hand')
  byHand(@Query('n') @Min(1) n: number, @Res() res) {
    res.status(202).send({ n });
  }
}

@ValidateOnCall()
@Controller('decorated')
class Decorated {
  @Post()
  place(@Body() @Valid() order: Order) {
    return order;
  }
}

@Controller({ path: 'scoped', scope: Scope.REQUEST })
class Scoped {
  #greeting = 'hello';

  @Get()
  find(@Query('n') @Min(1) n: number) {
    return { n, greeting: this.#greeting };
  }
}

describe.each(ADAPTERS.flatMap((adapter) => WAYS.map((way) => ({ adapter, way }))))(
  'the $way on $adapter',
  (setting) => {
    function start() {
      [calls, checks] = [[], 0];
      return serve({ controllers: [Orders, Decorated, Scoped] }, setting);
    }

    test('hands the handler typed instances and nothing else, checked once', async () => {
      const { http } = await start();
      await http.post('/shops/7/orders').set('x-key', '1').send(order).expect(201);
      expect(calls).toEqual([[7, order, undefined, '1']]);
      expect(calls[0][1]).toBeInstanceOf(Order);
      expect(calls[0][1].lines[0]).toBeInstanceOf(Line);
      expect(checks).toBe(1);
      await http.post('/decorated').send(order).expect(201, order);
      expect(checks).toBe(2);
    });

    test('lists the violations of every argument in one problem document', async () => {
      const { http } = await start();
      const response = await http
        .post('/shops/0/orders?note=long')
        .set('x-key', 'k')
        .send({ id: 'x', lines: [{ sku: 'a', quantity: 100 }] });
      expect(refusals(response)).toEqual([
        'path #/shop Min',
        'body #/id Null',
        'body #/lines/0/quantity Range',
        'query #/note Size',
        'header #/X-Key Pattern',
      ]);
      expect(response.type).toBe('application/problem+json');
      expect(response.body).toMatchObject({
        type: 'about:blank',
        title: 'Bad Request',
        status: 400,
        detail: 'The request has 5 violations.',
      });
      expect(calls).toEqual([]);
    });

    test('applies a cross-parameter rule to converted arguments', async () => {
      const { http } = await start();
      await http.get('/span?from=2024-01-01&to=2024-01-03').expect(200, { days: 2 });
      expect(refusals(await http.get('/span?from=2024-01-03&to=2024-01-01'))).toEqual([
        'argument # ParameterScriptAssert',
      ]);
    });

    test('follows the input settings of a handler', async () => {
      const { http } = await start();
      await http.patch('/orders').send({ id: 'x' }).expect(200, { id: 'x' });
      const { body } = await http.patch('/orders').send({ extra: 1 }).expect(422);
      expect(body.errors).toMatchObject([{ pointer: '#/extra' }]);
    });

    test('answers a bad result with a 500 that leaks nothing, and logs it', async () => {
      const { http, logged } = await start();
      for (const kind of ['plain', 'promise', 'observable']) {
        await http
          .get(`/faults/${kind}`)
          .expect(500, { type: 'about:blank', title: 'Internal Server Error', status: 500 });
      }
      expect(logged.map(String)).toEqual(Array(3).fill(expect.stringMatching(/fault.*quantity/)));
    });

    test('answers malformed JSON in the same format, without quoting it', async () => {
      const { http } = await start();
      for (const text of ['{"secret":', '{"secret" 1}', 'secret', '{"a":secret}']) {
        const response = await http.post('/decorated').type('json').send(text).expect(400);
        expect(response.type).toBe('application/problem+json');
        expect(response.body.detail).toBe('The request body is not well-formed JSON.');
      }
    });

    test('serves a handler that answers by hand, and a request-scoped controller', async () => {
      const { http } = await start();
      await http.get('/by-hand?n=2').expect(202, { n: 2 });
      await http.get('/scoped?n=2').expect(200, { n: 2, greeting: 'hello' });
      expect(refusals(await http.get('/by-hand?n=0'))).toEqual(['query #/n Min']);
      expect(refusals(await http.get('/scoped?n=0'))).toEqual(['query #/n Min']);
    });

    test("gives the body of Nest's own pipe on request", async () => {
      const { http } = await serve(
        { controllers: [Orders] },
        { ...setting, options: { format: 'nest' } },
      );
      const response = await http.post('/shops/0/orders').send({ lines: [{ quantity: 1 }] });
      expect(response.type).toBe('application/json');
      expect(response.body).toEqual({
        statusCode: 400,
        error: 'Bad Request',
        message: [expect.stringMatching(/^shop must be /), 'lines.0.sku must not be blank'],
      });
      await http
        .get('/faults/plain')
        .expect(500, { statusCode: 500, message: 'Internal server error' });
    });
  },
);
