import { transformSync } from 'esbuild';
import ts from 'typescript';
import * as library from 'validate-on-call';
import { describe, expect, test } from '@jest/globals';
import { defaultValidator } from 'validate-on-call';
import { summary } from '../support/back-ends.js';
import { onBothDefaults, refused, rejected } from './support.js';

const SOURCE = `
  const Logged = (method, context, descriptor) => {
    const wrap = (inner) => function (...args) { return inner.apply(this, args); };
    return descriptor ? { ...descriptor, value: wrap(descriptor.value) } : wrap(method);
  };
  class Line {
    @NotNull() sku;
    @Min(1) get count() { return 0; }
  }
  @ScriptAssert(() => false)
  class Special extends Line {
    @NotNull() note;
  }
  @ValidateOnCall()
  @Params({ owner: [NotNull()] })
  class Shop {
    constructor(owner) {}
    @Params({ line: [Valid(() => Line)] }) @Returns(NotNull()) add(line) {}
    @Params({ id: [NotNull()] }) static find(id) {}
  }
  class Branch extends Shop {
    add(line) {}
  }
  class Service {
    @ValidateOnCall() @Logged @Params({ id: [NotNull()] }) async outside(id) {}
    @Logged @Params({ id: [NotNull()] }) @ValidateOnCall() async inside(id) {}
    @ValidateOnCall() @Params({ id: [NotNull()] }) @Logged wrapped(id) {}
    @ValidateOnCall() @Min(1) get total() { return 0; }
    @ValidateOnCall() @Min(1) accessor level = 0;
    @ValidateOnCall() @Params({ id: [NotNull()] }) static find(id) {}
  }
  Object.assign(made, { Line, Special, Shop, Branch, Service });
`;

const byTypeScript = (experimentalDecorators) => (source) =>
  ts.transpileModule(source, { compilerOptions: { target: 'es2022', experimentalDecorators } })
    .outputText;
const byEsbuild = (source) => transformSync(source, { loader: 'ts', target: 'es2022' }).code;

function load(transpile, source) {
  const made = {};
  new Function('made', ...Object.keys(library), transpile(source))(made, ...Object.values(library));
  return made;
}

describe.each([
  ['standard decorators from TypeScript', byTypeScript(false)],
  ['standard decorators from esbuild', byEsbuild],
  ['legacy decorators from TypeScript', byTypeScript(true)],
])('with %s', (_, transpile) => {
  const { Line, Special, Shop, Branch, Service } = load(transpile, SOURCE);

  onBothDefaults('rules', () => {
    test('stand on fields, getters and classes, and a subclass leaves its parent alone', () => {
      const run = (type) => summary(defaultValidator().validate(new type())).sort();
      expect(run(Special)).toEqual([
        ': ScriptAssert',
        'count: Min',
        'note: NotNull',
        'sku: NotNull',
      ]);
      expect(run(Line)).toEqual(['count: Min', 'sku: NotNull']);
    });

    test("are checked on a class's constructor, methods, statics and overrides", () => {
      expect(refused(() => new Shop(null))).toEqual(['Shop.owner: NotNull']);
      expect(refused(() => new Shop(1).add({}))).toEqual(['add.line.sku: NotNull']);
      expect(refused(() => new Branch(1).add(null))).toEqual(['add.<return value>: NotNull']);
      expect(refused(() => Shop.find(null))).toEqual(['find.id: NotNull']);
    });

    test('are checked on single members, in either order with a wrapping decorator', async () => {
      const service = new Service();
      expect(await rejected(service.outside(null))).toEqual(['outside.id: NotNull']);
      expect(await rejected(service.inside(null))).toEqual(['inside.id: NotNull']);
      expect(refused(() => service.wrapped(null))).toEqual(['wrapped.id: NotNull']);
      expect(refused(() => service.total)).toEqual(['total.<return value>: Min']);
      expect(refused(() => service.level)).toEqual(['level.<return value>: Min']);
      expect(refused(() => Service.find(null))).toEqual(['find.id: NotNull']);
    });
  });
});

test.each([true, false])(
  'TypeScript lets a class construct itself checked (legacy: %s)',
  (legacy) => {
    const source = `
    @ValidateOnCall() @Params({ owner: [NotNull()] })
    class Shop { static open(owner) { return new Shop(owner); } }
    made.Shop = Shop;
  `;
    const { Shop } = load(byTypeScript(legacy), source);
    expect(refused(() => Shop.open(null))).toEqual(['Shop.owner: NotNull']);
  },
);

test.each([
  ['class Order { @NotNull() #id; }', /#id.*plain name/],
  ['class Order { @NotNull id; }', /id: NotNull needs its parentheses/],
  [
    'class Order { @ValidateOnCall() id; }',
    /id: ValidateOnCall goes on a class, method or accessor/,
  ],
])('a standard decorator in %s is refused', (source, message) => {
  expect(() => load(byTypeScript(false), source)).toThrow(message);
});
