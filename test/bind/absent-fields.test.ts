import { expect, test } from '@jest/globals';
import { transformSync as swc } from '@swc/core';
import fc from 'fast-check';
import * as library from 'validate-on-call';
import { onBothBackEnds } from '../support/back-ends.js';

const require = process.getBuiltinModule('module').createRequire(import.meta.url);
const [ts, esbuild] = [require('typescript'), require('esbuild')];

const byTsc = (options) => (source) =>
  ts.transpileModule(source, { compilerOptions: options }).outputText;
const byEsbuild = (target, experimentalDecorators) => (source) =>
  esbuild.transformSync(source, {
    loader: 'ts',
    target,
    minify: !experimentalDecorators,
    tsconfigRaw: { compilerOptions: { experimentalDecorators, useDefineForClassFields: true } },
  }).code;

const COMPILERS = {
  tsc: byTsc({ target: 'es2022', experimentalDecorators: true }),
  'tsc for ES2020': byTsc({
    target: 'es2020',
    experimentalDecorators: true,
    useDefineForClassFields: true,
  }),
  'tsc with standard decorators': byTsc({ target: 'es2022' }),
  esbuild: byEsbuild('es2020', true),
  'esbuild with standard decorators': byEsbuild('es2022', false),
  swc: (source) =>
    swc(source, {
      jsc: {
        target: 'es2020',
        parser: { syntax: 'typescript', decorators: true },
        transform: { legacyDecorator: true, useDefineForClassFields: true },
      },
    }).code,
};

/** What a class may have beside its fields. `probe` gives the bound `bio` only on the real instance. */
const EXTRAS = {
  nothing: 'probe() { return this.bio; }',
  'a private field': '#self = 1; probe() { return this.#self && this.bio; }',
  'an arrow function': 'probe = () => this.bio;',
  'a closure in an object': 'held = { read: () => this.bio }; probe() { return this.held.read(); }',
  'a registry':
    'constructor() { known.add(this); } probe() { return known.has(this) ? this.bio : null; }',
  'a method that registers':
    'constructor() { this.join(); } join() { known.add(this); } probe() { return known.has(this) ? this.bio : null; }',
  'a reference to itself': 'held = [this]; probe() { return this.held[0].bio; }',
  'a setter': '_nick; set nick(value) { this._nick = value; } probe() { return this.bio; }',
};

function classesOf(compile, extra) {
  const source = `
    const { IfPresent, Type, Each, Valid, ReadOnly, PartialOf, PickOf } = library;
    const known = new WeakSet();
    class Base { @IfPresent() @Type(String) bio?: string; ${extra} }
    class Change extends Base {
      @IfPresent() @Type(String) image?: string;
      @Type(String) role = 'user';
      @ReadOnly() @Type(Number) id?: number;
      unruled?: string;
      @IfPresent() @Each(Valid(() => Base)) parts?: Base[];
    }
    class Picked extends PickOf(Change, ['bio', 'image', 'role']) {}
    give({ Base, Change, Picked, Partial: PartialOf(Change) });`;
  let classes;
  new Function('library', 'give', compile(source))(library, (given) => (classes = given));
  return classes;
}

const text = fc.constantFrom('a', null);
const inputs = fc.record(
  {
    bio: text,
    image: text,
    role: text,
    parts: fc.array(fc.record({ bio: text }, { requiredKeys: [] }), { maxLength: 2 }),
  },
  { requiredKeys: [] },
);
const fieldsOf = (value) =>
  Object.keys(value)
    .filter((key) => !['probe', 'held'].includes(key))
    .sort();

onBothBackEnds('a field that was left out', ({ validator }) => {
  test.each(Object.keys(COMPILERS))(
    'is no key, and the instance is whole, under %s',
    (compiler) => {
      for (const extra of Object.values(EXTRAS)) {
        const { Base, Change, Picked, Partial } = classesOf(COMPILERS[compiler], extra);
        const holds = (input) => {
          const keys = Object.keys(input);
          const { value, violations } = validator.bind(Change, input);
          expect([extra, violations, fieldsOf(value)]).toEqual([
            extra,
            [],
            [...new Set([...keys, 'role'])].sort(),
          ]);
          expect([extra, Object.getPrototypeOf(value) === Change.prototype, value.probe()]).toEqual(
            [extra, true, input.bio],
          );
          for (const [index, part] of (value.parts ?? []).entries())
            expect([part instanceof Base, fieldsOf(part)]).toEqual([
              true,
              Object.keys(input.parts[index]),
            ]);
          expect(fieldsOf(validator.bind(Change, input, { partial: true }).value)).toEqual(
            keys.toSorted(),
          );
          expect(fieldsOf(validator.bind(Partial, input).value)).toEqual(keys.toSorted());
          expect(Object.values(validator.bind(Picked, input).value)).not.toContain(undefined);
        };
        fc.assert(fc.property(inputs, holds), { seed: 22, numRuns: 12 });
      }
    },
  );

  test('wipes nothing that is stored, also where it was sent blank in a form', () => {
    const { Change } = classesOf(COMPILERS.tsc, '');
    const { value } = validator.bind(Change, { bio: 'new', image: '' }, { source: 'text' });
    expect(Object.assign({ id: 1, image: 'old' }, value)).toStrictEqual({
      id: 1,
      image: 'old',
      bio: 'new',
      role: 'user',
    });
  });
});
