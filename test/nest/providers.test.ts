import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  forwardRef,
  Get,
  Inject,
  Injectable,
  Module,
  Post,
  Query,
  Scope,
  UseGuards,
} from '@nestjs/common';
import { LazyModuleLoader } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import {
  ConstraintViolationError,
  defineConstraint,
  group,
  Min,
  NotBlank,
  NotNull,
  Returns,
  ValidateOnCall,
} from 'validate-on-call';
import { loadConfig } from 'validate-on-call/config';
import { de } from 'validate-on-call/locales';
import { ValidateInput, ValidateOnCallModule, VALIDATOR } from 'validate-on-call/nest';
import { ADAPTERS, afterTest, create, moduleOf, refusals, serve } from './support.js';

@Injectable()
class Stock {
  take(@Min(1) count: number) {
    return count;
  }

  @Returns(NotNull())
  async lose() {
    return null;
  }
}

@Controller()
class Shop {
  constructor(@Inject('stock') private readonly stock: Stock) {}

  @Get() take(@Query('n') n: number) {
    return { taken: this.stock.take(n) };
  }
  @Get('lost') lose() {
    return this.stock.lose();
  }
}

describe('the calls on a provider', () => {
  test.each([
    ['a class', { useClass: Stock }],
    ['a request-scoped class', { useClass: Stock, scope: Scope.REQUEST }],
    ['a transient class', { useClass: Stock, scope: Scope.TRANSIENT }],
    ['a factory', { useFactory: async () => new Stock() }],
    ['a request-scoped factory', { useFactory: () => new Stock(), scope: Scope.REQUEST }],
    ['a value', { useValue: new Stock() }],
  ])('are checked without a decorator, for %s', async (_, provider) => {
    const { http, logged } = await serve({
      controllers: [Shop],
      providers: [{ provide: 'stock', ...provider }],
    });
    await http.get('/?n=1').expect(200, { taken: 1 });
    expect(refusals(await http.get('/?n=0'))).toEqual(['argument #/count Min']);
    await http
      .get('/lost')
      .expect(500, { type: 'about:blank', title: 'Internal Server Error', status: 500 });
    expect(logged).toHaveLength(1);
    expect(new Stock().take(0)).toBe(0);
  });

  test('take their status from serviceStatus, in a guard too', async () => {
    @Injectable()
    class Guard {
      constructor(private readonly stock: Stock) {}
      canActivate() {
        return this.stock.take(0);
      }
    }
    @Controller('guarded')
    class Guarded {
      @Get() @UseGuards(Guard) get() {}
    }
    const providers = [Stock, { provide: 'stock', useExisting: Stock }];
    const { http } = await serve(
      { controllers: [Shop, Guarded], providers },
      { options: { serviceStatus: 422 } },
    );
    await http.get('/?n=x').expect(400);
    await http.get('/?n=0').expect(422);
    await http
      .get('/guarded')
      .expect(422)
      .expect('Content-Type', /problem/);
  });

  test('are checked in a testing module that is only compiled', async () => {
    const module = await Test.createTestingModule({
      imports: [ValidateOnCallModule.forRoot()],
      providers: [Stock],
    }).compile();
    afterTest(() => module.close());
    expect(() => module.get(Stock).take(0)).toThrow(ConstraintViolationError);
  });

  test("are checked from another module's onModuleInit, and in a lazy module", async () => {
    @Injectable()
    class Eager {
      constructor(private readonly stock: Stock) {}
      onModuleInit() {
        this.stock.take(0);
      }
    }
    const eager = await create({ imports: [moduleOf({ providers: [Stock, Eager] })] });
    await expect(eager.app.init()).rejects.toThrow(ConstraintViolationError);
    const { app } = await serve({});
    const lazy = await app.get(LazyModuleLoader).load(() => moduleOf({ providers: [Stock] }));
    expect(() => lazy.get(Stock).take(0)).toThrow(ConstraintViolationError);
  });

  test('include a handler that is called as a method', async () => {
    @Controller()
    class Direct {
      @Get() find(@Query('n') @Min(1) n: number) {
        return n;
      }
    }
    const { app } = await serve({ controllers: [Direct] });
    expect(app.get(Direct).find(1)).toBe(1);
    expect(() => app.get(Direct).find(0)).toThrow(/^find\.n: /);
  });
});

describe('settings', () => {
  const Strict = group('Strict');

  test('of a module reach its providers and controllers, and nearer ones win', async () => {
    class Note {
      @NotBlank({ groups: [Strict] }) text: string;
    }
    @Injectable()
    class Totals {
      @Returns(Min(1, { groups: [Strict] })) getTotal() {
        return 0;
      }
    }
    @Controller()
    class Notes {
      @Post('module') add(@Body() note: Note) {
        return note;
      }
      @Post('handler')
      @ValidateOnCall({ mode: 'NONE' })
      @ValidateInput({ unknownKeys: 'keep' })
      loose(@Body() note: Note) {
        return note;
      }
    }
    @Controller('controller')
    @ValidateInput({ status: 409, unknownKeys: 'strip' })
    class Others {
      @Post() add(@Body() note: Note) {
        return note;
      }
    }
    @ValidateOnCall({ groups: [Strict], types: ['ALL'] })
    @ValidateInput({ unknownKeys: 'reject' })
    @Module({ controllers: [Notes, Others], providers: [Totals] })
    class Feature {}
    const { http, app } = await serve({ imports: [Feature] });
    const { body } = await http.post('/module').send({ extra: 1 }).expect(400);
    expect(body.errors.map(({ pointer }) => pointer).sort()).toEqual(['#/extra', '#/text']);
    await http.post('/handler').send({ extra: 1 }).expect(201, { extra: 1 });
    await http.post('/controller').send({ text: 'a', extra: 1 }).expect(201, { text: 'a' });
    await http.post('/controller').send({}).expect(409);
    expect(() => app.get(Totals).getTotal()).toThrow(ConstraintViolationError);
  });

  test('for the groups of the input leave the result in its own', async () => {
    @Controller()
    @ValidateInput({ groups: [Strict] })
    class Grouped {
      @Get()
      @Returns(Min(5, { groups: [Strict] }), Min(2))
      find(@Query('n') @Min(1, { groups: [Strict] }) n: number) {
        return n;
      }
    }
    const { http } = await serve({ controllers: [Grouped] });
    await http.get('/?n=0').expect(400);
    await http.get('/?n=1').expect(500);
    await http.get('/?n=2').expect(200);
  });

  test('leave a getter unchecked, with a warning', async () => {
    @Controller()
    class Getters {
      @Get() @Returns(NotNull()) getNothing() {}
    }
    const { http, warnings } = await serve({ controllers: [Getters] });
    expect(warnings).toEqual([expect.stringContaining('Getters.getNothing()')]);
    await http.get('/').expect(200);
  });

  test('may come from a factory, and the validator can be injected', async () => {
    const config = moduleOf({
      providers: [{ provide: 'status', useValue: 422 }],
      exports: ['status'],
    });
    const root = ValidateOnCallModule.forRootAsync({
      imports: [config],
      inject: ['status'],
      useFactory: async (status) => ({ status, messages: { de } }),
    });
    const providers = [
      { provide: 'stock', useClass: Stock },
      { provide: 'locales', inject: [VALIDATOR], useFactory: ({ locales }) => locales },
    ];
    const { http, app } = await serve(
      { imports: [root], controllers: [Shop], providers },
      { way: 'none' },
    );
    await http.get('/?n=x').expect(422);
    await http.get('/?n=0').expect(400);
    expect(app.get('locales')).toEqual(['en', 'de']);
  });

  test('may come from a file, whose mapping constrains a provider', async () => {
    class Till {
      open(float: number) {}
    }
    const file = new URL('till.yaml', import.meta.url);
    const options = await loadConfig(file, { types: { Till } });
    const { app } = await serve({ providers: [Till] }, { options });
    expect(() => app.get(Till).open(0)).toThrow(/^open\.float: /);
  });

  test('stay with their application', async () => {
    const metadata = { controllers: [Shop], providers: [{ provide: 'stock', useClass: Stock }] };
    const apps = await Promise.all([
      serve(metadata, { options: { serviceStatus: 422, messages: { de }, locale: 'de' } }),
      serve(metadata),
      serve(metadata, { way: 'pipe' }),
      serve(metadata, { way: 'none' }),
    ]);
    const answers = await Promise.all(apps.map(({ http }) => http.get('/?n=0')));
    expect(
      answers.map(({ status, headers }) => [status, headers['content-language']]).slice(0, 2),
    ).toEqual([
      [422, 'de'],
      [400, 'en'],
    ]);
    expect(answers.slice(2).map(({ body }) => body)).toEqual([{ taken: 0 }, { taken: '0' }]);
  });
});

@Injectable()
class Names {
  async has(tenant: string, name: string) {
    await new Promise((resolve) => setTimeout(resolve, name.length % 5));
    return name.startsWith(tenant);
  }
}

@Injectable()
class FreeValidator {
  constructor(private readonly names: Names) {}

  async isValid(name: string, check) {
    const isTaken = await this.names.has(check.context.tenant, name);
    check.addMessageParameter('seen', `${check.context.tenant} ${check.locale}`);
    return !isTaken;
  }
}

const Free = defineConstraint({
  name: 'Free',
  message: '{seen}',
  async: true,
  validatedBy: FreeValidator,
});

@Injectable()
class Accounts {
  async open(@Free() name: string) {}
}

@Controller()
class Signups {
  constructor(private readonly accounts: Accounts) {}

  @Get('handler') check(@Query('name') @Free() name: string) {}

  @Get('service')
  async open(@Query('name') name: string) {
    await new Promise((resolve) => setTimeout(resolve, 2));
    await this.accounts.open(name);
  }
}

describe('a constraint validator', () => {
  test.each(ADAPTERS)(
    'is injected, and sees the context and locale of its own request on %s',
    async (adapter) => {
      const guard = {
        canActivate(execution) {
          const request = execution.switchToHttp().getRequest();
          return (request.tenant = request.headers['x-tenant']);
        },
      };
      const context = (execution) => ({ tenant: execution.switchToHttp().getRequest().tenant });
      const { http } = await serve(
        { controllers: [Signups], providers: [Names, FreeValidator, Accounts] },
        {
          adapter,
          options: { context, messages: { de } },
          prepare: (app) => app.useGlobalGuards(guard),
        },
      );
      const cases = Array.from({ length: 96 }, (_, index) => ({
        tenant: index & 1 ? 'a' : 'b',
        locale: index & 2 ? 'de' : 'en',
        route: index & 4 ? 'handler' : 'service',
        name: 'a'.repeat(1 + (index % 7)),
      }));
      const answers = await Promise.all(
        cases.map(({ tenant, locale, route, name }) =>
          http.get(`/${route}?name=${name}`).set({ 'x-tenant': tenant, 'accept-language': locale }),
        ),
      );
      expect(
        answers.map(({ status, body }) => body.errors?.map(({ detail }) => detail) ?? status),
      ).toEqual(cases.map(({ tenant, locale }) => (tenant === 'a' ? [`a ${locale}`] : 200)));
    },
  );

  test.each([
    ['missing', [], /FreeValidator.*Add FreeValidator to the providers/],
    [
      'request-scoped',
      [{ provide: FreeValidator, useClass: FreeValidator, scope: Scope.REQUEST }],
      /FreeValidator.*singleton/,
    ],
  ])('that is %s fails start-up', async (_, providers, message) => {
    const { app } = await create({ providers: [Names, Accounts, ...providers] });
    await expect(app.init()).rejects.toThrow(message);
  });

  test('keeps the attributes of each use apart', async () => {
    @Injectable()
    class Private {
      #limit;
      constructor(@Inject('margin') private readonly margin: number) {}
      initialize({ limit }) {
        this.#limit = limit;
      }
      isValid(value) {
        return value <= this.#limit + this.margin;
      }
    }
    @Injectable()
    class Loading {
      margin;
      limit;
      async onModuleInit() {
        this.margin = 1;
      }
      initialize({ limit }) {
        this.limit = limit;
      }
      isValid(value) {
        return value <= this.limit + this.margin;
      }
    }
    for (const validatedBy of [Private, Loading]) {
      const Below = defineConstraint({ name: 'Below', message: 'is too high', validatedBy });
      @Controller()
      class Pair {
        @Get() get(
          @Query('a') @Below({ limit: 1 }) a: number,
          @Query('b') @Below({ limit: 5 }) b: number,
        ) {}
      }
      const { http } = await serve({
        controllers: [Pair],
        providers: [validatedBy, { provide: 'margin', useValue: 1 }],
      });
      await http.get('/?a=2&b=6').expect(200);
      expect(refusals(await http.get('/?a=3&b=3'))).toEqual(['query #/a Below']);
    }
  });
});

test('providers in a cycle are checked, with the methods that their constructors bind', async () => {
  @Injectable()
  class Hen {
    constructor(@Inject(forwardRef(() => Egg)) readonly egg) {
      this.lay = this.lay.bind(this);
    }
    lay(@Min(1) count: number) {}
  }
  @Injectable()
  class Egg {
    constructor(@Inject(forwardRef(() => Hen)) readonly hen) {}
    hatch(@Min(1) count: number) {}
  }
  const { app } = await serve({ providers: [Hen, Egg] });
  expect(() => app.get(Egg).hen.lay(0)).toThrow(ConstraintViolationError);
  expect(() => app.get(Hen).egg.hatch(0)).toThrow(ConstraintViolationError);
});

test('controllers that inherit or override a handler are each checked', async () => {
  class Base {
    @Get() find(@Query('n') @Min(1) n: number) {
      return { n };
    }
  }
  @Controller('heir')
  class Heir extends Base {}
  @Controller('rebel')
  class Rebel extends Base {
    @Get() find(@Query('n') n: number, @Query('flag') flag?: boolean) {
      return { ...super.find(n), flag };
    }
  }
  const { http } = await serve({ controllers: [Heir, Rebel] });
  await http.get('/heir?n=1').expect(200, { n: 1 });
  await http.get('/rebel?n=1&flag=0').expect(200, { n: 1, flag: false });
  for (const path of ['heir', 'rebel'])
    expect(refusals(await http.get(`/${path}?n=0`))).toEqual(['query #/n Min']);
});

test('objects that are no ordinary instances may be providers', async () => {
  const anything = new Proxy({}, { get: (_, key) => (key === 'then' ? undefined : () => key) });
  const values = [
    null,
    5,
    Object.freeze(new Map()),
    Object.create(null),
    [],
    () => 1,
    anything,
    new Date(),
  ];
  const providers = values.map((useValue, index) => ({ provide: `value ${index}`, useValue }));
  const { app } = await serve({ providers });
  values.forEach((value, index) => expect(app.get(`value ${index}`) === value).toBe(true));
});
