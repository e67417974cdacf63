import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Get, Inject, Injectable, Post, Query, Scope } from '@nestjs/common';
import {
  ConstraintDeclarationError,
  group,
  Min,
  Size,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { ValidateInput, ValidateOnCallModule, ValidateOnCallPipe } from 'validate-on-call/nest';
import { create, serve, WAYS } from './support.js';

class Broken {
  @Size({ min: 5, max: 1 }) code: string;
}

@Controller({ scope: Scope.REQUEST })
class Faulty {
  @Post() add(@Body() broken: Broken) {}
  @Get() find(@Query() @Valid() untyped) {}
}

describe.each(WAYS)('start-up with the %s', (way) => {
  test('reports every faulty declaration at once, even of a request-scoped controller', async () => {
    const { app } = await create({ controllers: [Faulty] }, { way });
    const error = await app.init().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConstraintDeclarationError);
    expect(error.message).toMatch(/Broken\.code[^]*Faulty\.find\(untyped\)/);
  });

  test('ignores the controllers of another application', async () => {
    @Controller()
    class Sound {
      @Get() find(@Query('n') @Min(1) n: number) {}
    }
    await serve({ controllers: [Faulty] }, { way: 'none' });
    const { http } = await serve({ controllers: [Sound] }, { way });
    await http.get('/?n=0').expect(400);
  });
});

test("a provider's faulty declaration fails start-up", async () => {
  @Injectable()
  class Service {
    run(@Valid(() => Broken) broken) {}
  }
  const { app } = await create({ providers: [Service] });
  await expect(app.init()).rejects.toThrow(/Broken\.code/);
});

test('the rules of a constructor need the decorator, and start-up says so', async () => {
  @Injectable()
  class Plain {
    constructor(@Inject('port') @Min(1) port: number) {}
  }
  @Injectable()
  @ValidateOnCall()
  class Decorated {
    constructor(@Inject('port') @Min(1) port: number) {}
  }
  const port = (useValue) => ({ provide: 'port', useValue });
  const { app } = await create({ providers: [Plain, port(1)] });
  await expect(app.init()).rejects.toThrow(/new Plain.*@ValidateOnCall/);
  await serve({ providers: [Decorated, port(1)] });
  await expect(create({ providers: [Decorated, port(0)] })).rejects.toThrow(/port/);
});

test('bad options are refused by name', async () => {
  expect(() => ValidateInput({ partail: true })).toThrow(/no option partail/);
  expect(() => new ValidateOnCallPipe({ whitelist: true })).toThrow(/no option whitelist/);
  expect(() => new ValidateOnCallPipe(Promise.resolve({}))).toThrow(/Await/);
  expect(() => new ValidateOnCallPipe({ status: 200 })).toThrow(/status must be/);
  await expect(create({}, { options: { format: 'xml' } })).rejects.toThrow(/format must be/);
  await expect(create({ imports: [ValidateOnCallModule.forRoot()] })).rejects.toThrow(
    /imported twice/,
  );
});

test("a pipe's option that cannot hold fails start-up, naming the cure", async () => {
  @Controller()
  class Grouped {
    @Get() find(@Query('n', new ValidateOnCallPipe({ groups: [group('Other')] })) n: number) {}
  }
  @Controller()
  class Hasty {
    @Get() find(@Query('n', new ValidateOnCallPipe({ failFast: true })) n: number) {}
  }
  const grouped = await create({ controllers: [Grouped] }, { way: 'none' });
  await expect(grouped.app.init()).rejects.toThrow(/Grouped\.find.*ConvertGroup/);
  const hasty = await create({ controllers: [Hasty] });
  await expect(hasty.app.init()).rejects.toThrow(/failFast.*forRoot/);
});
