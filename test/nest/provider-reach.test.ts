import { describe, expect, jest, test } from '@jest/globals';
import { Controller, Get, Global, Inject, Injectable, Module, Query, Scope } from '@nestjs/common';
import { LazyModuleLoader, ModuleRef } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { ConstraintViolationError, defineConstraint, Min, ValidateOnCall } from 'validate-on-call';
import { ValidateOnCallModule } from 'validate-on-call/nest';
import { watched } from '../support/fixtures.js';
import { applyMixins, instrumented } from '../support/mixins.js';
import { afterTest, create, moduleOf, serve } from './support.js';

/** A class of its own for each test, so that no earlier application has seen it. */
function stockClass() {
  @Injectable()
  class Stock {
    take(@Min(1) count: number) {
      return count;
    }
  }
  return Stock;
}

function expectChecked(stock) {
  expect(stock.take(1)).toBe(1);
  expect(() => stock.take(0)).toThrow(ConstraintViolationError);
}

const slowModule = () =>
  ValidateOnCallModule.forRootAsync({
    useFactory: () => new Promise((resolve) => setTimeout(resolve, 10, {})),
  });

describe.each([
  ['at once', () => ValidateOnCallModule.forRoot()],
  ['late', slowModule],
])('where the options come %s, a provider is checked', (_, root) => {
  test.each([Scope.DEFAULT, Scope.TRANSIENT])(
    'as a dependency in a testing module',
    async (scope) => {
      @Injectable()
      class Shop {
        constructor(@Inject('stock') readonly stock) {}
      }
      const providers = [{ provide: 'stock', useClass: stockClass(), scope }, Shop];
      const module = await Test.createTestingModule({ imports: [root()], providers }).compile();
      afterTest(() => module.close());
      expectChecked(module.get(Shop).stock);
    },
  );

  test("from a global module's onModuleInit", async () => {
    @Global()
    @Module({ providers: [{ provide: 'stock', useClass: stockClass() }] })
    class Early {
      constructor(@Inject('stock') private readonly stock) {}
      onModuleInit() {
        this.stock.take(0);
      }
    }
    const { app } = await create({ imports: [Early, root()] }, { way: 'none' });
    await expect(app.init()).rejects.toThrow(ConstraintViolationError);
  });

  test.each([
    ['frozen', (stock) => ({ useValue: Object.freeze(stock) })],
    ['sealed, from a factory', (stock) => ({ useFactory: () => Object.seal(stock) })],
    ['behind a Proxy', (stock) => ({ useValue: instrumented(stock) })],
    ['frozen behind a Proxy', (stock) => ({ useValue: instrumented(Object.freeze(stock)) })],
    ['promised', (stock) => ({ useValue: Promise.resolve(stock) })],
    [
      'from a slow factory',
      (stock) => ({ useFactory: () => new Promise((resolve) => setTimeout(resolve, 20, stock)) }),
    ],
  ])('if it is %s', async (_, provide) => {
    const Stock = stockClass();
    const providers = [
      { provide: 'stock', ...provide(new Stock()) },
      { provide: 'shop', inject: ['stock'], useFactory: (stock) => ({ stock }) },
    ];
    const { app } = await create({ imports: [root()], providers }, { way: 'none' });
    expectChecked(app.get('shop').stock);
    expect(new Stock().take(0)).toBe(0);
  });
});

test('what ModuleRef creates or resolves is checked', async () => {
  const providers = [{ provide: 'stock', useClass: stockClass(), scope: Scope.REQUEST }];
  const { app } = await serve({ providers });
  expectChecked(await app.get(ModuleRef).create(stockClass()));
  expectChecked(await app.resolve('stock'));
  const other = await serve({}, { way: 'none' });
  expect((await other.app.get(ModuleRef).create(stockClass())).take(0)).toBe(0);
});

test('the methods that a provider has from mixins are checked', async () => {
  class Other {
    give(@Min(1) count: number) {}
  }
  const make = () => applyMixins(class Mixed {}, [stockClass(), Other]);
  const [Listed, Made] = [make(), make()];
  const { app } = await serve({ providers: [Listed, { provide: 'made', useValue: new Made() }] });
  for (const token of [Listed, 'made']) {
    expectChecked(app.get(token));
    expect(() => app.get(token).give(0)).toThrow(/^give\.count/);
  }
});

describe('what is put on a prototype after start-up', () => {
  test.each(['own', 'inherited'])('runs for an %s method', async (kind) => {
    const Stock = stockClass();
    class Heir extends Stock {}
    const type = kind === 'own' ? Stock : Heir;
    const { app } = await serve({ providers: [type] });
    for (const holder of [Stock.prototype, type.prototype, app.get(type)]) {
      const spy = jest.spyOn(holder, 'take');
      expectChecked(app.get(type));
      expect(spy).toHaveBeenCalledTimes(2);
      expect(spy.mockReturnValue('mocked') && app.get(type).take(1)).toBe('mocked');
      spy.mockRestore();
    }
    expectChecked(app.get(type));
  });

  test('leaves each application checking once, as spies come and go', async () => {
    const { rule, seen } = watched('Counted', () => true);
    class Stock {
      take(@rule count) {}
    }
    const stocks = [];
    const startAndCall = async () => {
      stocks.push((await serve({ providers: [Stock] })).app.get(Stock));
      seen.length = 0;
      stocks.at(-1).take(1);
      expect(seen).toEqual([1]);
    };
    for (let round = 0; round < 2; round++) {
      const spy = jest.spyOn(Stock.prototype, 'take');
      await startAndCall();
      spy.mockRestore();
      await startAndCall();
    }
    seen.length = 0;
    for (const stock of stocks) stock.take(1);
    expect(seen).toHaveLength(stocks.length);
  });
});

test('constraints that cannot be reached draw a warning, and no others do', async () => {
  class Frozen extends stockClass() {
    constructor() {
      super();
      this.take = this.take.bind(this);
      Object.freeze(this);
    }
  }
  class Statics {
    static make(@Min(1) count: number) {}
  }
  class Built {
    constructor(@Inject('port') @Min(1) port: number) {}
  }
  @ValidateOnCall()
  class Decorated extends Statics {
    constructor(@Inject('port') @Min(1) port: number) {
      super();
    }
  }
  const plain = new (class Plain {})();
  const values = [
    { provide: 'port', useValue: 1 },
    { provide: 'plain', useValue: plain },
  ];
  const Root = moduleOf({ providers: [Frozen, Statics, Decorated, stockClass(), ...values] });
  const { app, warnings } = await serve({ imports: [Root] });
  await app.select(Root).get(ModuleRef, { strict: true }).create(Built);
  expect(warnings.map((text) => text.split(' has constraints')[0]).sort()).toEqual([
    'Frozen.take',
    'The static Statics.make',
    'new Built',
  ]);
  expect(Reflect.ownKeys(plain)).toEqual([]);
});

test('loading a lazy module works only on what is new', async () => {
  @Controller()
  class Pages {
    @Get() page(@Query('n') @Min(1) n: number) {}
  }
  const onCompile = jest.fn();
  const { app } = await serve({ controllers: [Pages] }, { options: { onCompile } });
  onCompile.mockClear();
  const Lazy = moduleOf({ providers: [{ provide: 'stock', useValue: new (stockClass())() }] });
  const load = (type) => app.get(LazyModuleLoader).load(() => type);
  const [lazy] = [await load(Lazy), await load(Lazy)];
  expect(onCompile).not.toHaveBeenCalled();
  expectChecked(lazy.get('stock'));
  class Faulty {
    take(@Min('many') count: number) {}
  }
  await expect(load(moduleOf({ providers: [Faulty] }))).rejects.toThrow(/Faulty\.take/);
});

test.each([false, true])(
  'without the module, an injected validator says what it lacks',
  async (async) => {
    class Names {}
    @Injectable()
    class ByConstructor {
      constructor(private readonly names: Names) {}
      isValid(name) {
        return async ? Promise.resolve().then(() => this.names.has(name)) : this.names.has(name);
      }
    }
    class ByProperty {
      @Inject() names: Names;
      isValid = ByConstructor.prototype.isValid;
    }
    for (const validatedBy of [ByConstructor, ByProperty]) {
      const Free = defineConstraint({ name: 'Free', message: '', async, validatedBy });
      @ValidateOnCall()
      class Accounts {
        async open(@Free() name: string) {}
      }
      const module = await Test.createTestingModule({
        providers: [Accounts, Names, validatedBy],
      }).compile();
      await expect(module.get(Accounts).open('a')).rejects.toThrow(
        /By\w+ was built without its dependencies\. Import ValidateOnCallModule/,
      );
    }
  },
);
