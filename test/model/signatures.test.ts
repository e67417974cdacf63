// Acorn says which parameters and fields a source has.
import { expect, test } from '@jest/globals';
import { parseExpressionAt } from 'acorn';
import { Allow, createMapping, createValidator, NotNull } from 'validate-on-call';
import { randomFrom, RUNS } from './generated/random.js';

const VALUES = [
  '1',
  "')'",
  '/[)}]\\/,/g',
  'a / 2 / 3',
  '`(${`}${{ a: 1 }.a}`},`',
  '(x, y) => x',
  '() => {}',
  'function (p, q) { if (p) /[{]/.test(q); }',
  'class { constructor(wrong) {} inner = 1 }',
  '{ constructor(wrong) {} }',
  '[1, 2]',
  'new\nMap',
  'Math.\nnew',
  '1 +\nMath.constructor(1)',
  "'a'\nin\nMath",
  '/* ), */ 2',
];
const NAMES = ['a', 'b', '$c', 'größe', '\\u0064', 'async', 'of', 'get', 'constructor'];
const KEYS = [
  'm',
  'get',
  'set',
  'async',
  'static',
  'class',
  'function',
  "'x-y'",
  '0x10',
  '[(1, "k")]',
  "['lit']",
];

function parametersOf(random) {
  const value = () => random.pick(VALUES.filter((each) => !each.startsWith('a ')));
  const list = random.some(NAMES, 0.3).map((name, index, { length }) => {
    const bound = random.pick([
      name,
      name,
      name,
      `{ ${name}, z${index} = ${value()} }`,
      `[${name}]`,
    ]);
    if (index === length - 1 && random.chance(0.2)) return `...${bound}`;
    return random.chance(0.3) ? `${bound} = ${value()}` : bound;
  });
  const comma = list.length > 0 && !list.at(-1).startsWith('...') && random.chance(0.2) ? ',' : '';
  return `(${list.join(random.pick([',', ', // ,)\n', ' /* x, */, '])) + comma})`;
}

function classOf(random) {
  const field = () =>
    `${random.pick([...KEYS, 'f', 'g', 'h'])}${random.chance(0.6) ? ` = ${random.pick(VALUES)}` : ''}`;
  const members = random.list(0, 5, (index) =>
    random.pick([
      field,
      field,
      () => `static ${random.pick(KEYS)} = 1`,
      () => `#p${index} = ${random.pick(VALUES)}`,
      () =>
        `${random.pick(['', 'async ', '*', 'static async *'])}${random.pick(KEYS)}${parametersOf(random)} {}`,
      () =>
        random.pick([
          'static constructor(wrong) {}',
          "['constructor'](wrong) {}",
          'get x() {}',
          'static {}',
        ]),
    ])(),
  );
  const constructor = `${random.pick(['constructor', "'constructor'"])}${parametersOf(random)} { ${random.pick(VALUES)} }`;
  members.splice(random.pick([0, members.length]), 0, ...(random.chance(0.8) ? [constructor] : []));
  const heritage = random.pick([
    '',
    '',
    'extends (Object)',
    'extends class { constructor(wrong) {} } ',
  ]);
  return `class ${heritage}{ ${members.map((each) => each + random.pick([';', '\n', '/*\n*/'])).join('')} }`;
}

function functionOf(random) {
  const parameters = parametersOf(random);
  return random.pick([
    `function ${parameters} {}`,
    `async function* /* ( */ named${parameters} {}`,
    `${random.pick(['', 'async '])}${parameters} => ${random.pick(['0', '{}', '(z) => z'])}`,
    `${random.pick(['', 'async '])}${random.pick(['a', 'of'])} => (1)`,
    'async => (1)',
    `{ ${random.pick(['', 'async ', '*'])}${random.pick(KEYS)}${parameters} {} }`,
  ]);
}

/** `undefined` if the source is no JavaScript. */
function evaluated(source) {
  try {
    const node = parseExpressionAt(`(${source})`, 0, { ecmaVersion: 'latest' });
    return { node, value: new Function(`return (${source})`)() };
  } catch {
    return undefined;
  }
}

const namesOf = (parameters) =>
  parameters.map((each, index) => (each.left ?? each.argument ?? each).name ?? `arg${index}`);

test("a method's parameters have the names and defaults that its source gives them", () => {
  let count = 0;
  for (let seed = 0; seed < RUNS * 10; seed++) {
    const source = functionOf(randomFrom(seed));
    const { node, value } = evaluated(source) ?? {};
    if (node === undefined) continue;
    const { params } = node.properties?.[0].value ?? node;
    class Service {}
    Service.prototype.run = node.properties ? Object.values(value)[0] : value;
    params.forEach((_, index) => NotNull()(Service.prototype, 'run', index));
    const found = createValidator().executables.validateParameters(new Service(), 'run', []);
    const required = namesOf(params).filter((_, index) =>
      /Identifier|(?:Object|Array)Pattern/.test(params[index].type),
    );
    expect([source, found.map(({ path }) => path.leaf.name)]).toEqual([source, required]);
    count++;
  }
  expect(count).toBeGreaterThan(RUNS * 8);
});

test("a class has the constructor's parameters and the fields that its source gives it", () => {
  let count = 0;
  for (let seed = 0; seed < RUNS * 10; seed++) {
    const source = classOf(randomFrom(seed));
    const { node, value: type } = evaluated(source) ?? {};
    if (node === undefined) continue;
    // A computed key may have replaced it.
    type.prototype.constructor = type;
    const members = node.body.body;
    const { params = [] } = members.find(({ kind }) => kind === 'constructor')?.value ?? {};
    if (params.length > 0) {
      let names;
      Allow()(type, undefined, 0);
      const parameterNameProvider = (executable) => (names = executable.names);
      createValidator({ parameterNameProvider, onWarning() {} }).describe(type);
      expect([source, names]).toEqual([source, namesOf(params)]);
    }

    const fields = members
      .filter((each) => each.type === 'PropertyDefinition' && !each.static)
      .flatMap(({ key }) =>
        key.type === 'Literal' ? String(key.value) : key.type === 'Identifier' ? key.name : [],
      );
    const takes = (name) => {
      const mapping = createMapping();
      mapping.type(type).field(name);
      try {
        return !!createValidator({ mappings: [mapping], onWarning() {} });
      } catch (error) {
        return !error.message.includes('has no field');
      }
    };
    const candidates = [
      'f',
      'g',
      'h',
      'get',
      'static',
      'x-y',
      '16',
      'lit',
      'Map',
      'Math',
      'in',
      'inner',
    ].filter((name) => !Object.hasOwn(type.prototype, name));
    const expected = candidates.filter((name) => fields.length === 0 || fields.includes(name));
    expect([source, candidates.filter(takes)]).toEqual([source, expected]);
    count++;
  }
  expect(count).toBeGreaterThan(RUNS * 6);
});
