// Generates models, hostile input for them, and says by itself what a bound value must look like.
import 'reflect-metadata';
import fc from 'fast-check';
import * as v from 'validate-on-call';

export const Other = v.group('Other');
export const Ordered = v.sequence('Ordered', [v.Default, Other]);

const SCALARS = { string: String, number: Number, boolean: Boolean, bigint: BigInt, date: Date };
const CONSTRAINTS = {
  string: () => v.Size({ max: 30 }),
  number: () => v.Max(1e6),
  list: () => v.Size({ max: 2 }),
  date: () => v.Past({ groups: [Other] }),
};
const CHOICES = { numbers: [0, 1], mixed: ['a', 1, true] };
const TRANSFORMS = {
  same: (sent) => sent,
  json: (sent) => (typeof sent === 'string' && /^[[{]/.test(sent) ? JSON.parse(sent) : sent),
  trim: (sent) => sent.trim(),
};

const rarely = (...values) =>
  fc.oneof(
    { weight: 5, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary: fc.constantFrom(...values) },
  );
const shapeOf = (kind, parts = {}) =>
  fc.record({
    kind,
    isEmitted: fc.boolean(),
    required: rarely('NotNull', 'IfPresent'),
    constrained: fc.boolean(),
    when: rarely('never', 'never', 'always'),
    transform: rarely('same', 'same', 'json', 'json', 'trim'),
    ...parts,
  });

const NAMES = ['a', 'b', 'c', 'toString', 'then'];

export const { model: models } = fc.letrec((tie) => ({
  model: fc.record({
    fields: fc.dictionary(fc.constantFrom('a', 'b', ...NAMES), tie('shape'), {
      minKeys: 1,
      maxKeys: 3,
    }),
    form: rarely('setters', 'sequence', 'subclass', 'partial', 'classLevel'),
  }),
  shape: fc.oneof(
    { maxDepth: 3 },
    shapeOf(fc.constantFrom(...Object.keys(SCALARS), ...Object.keys(CHOICES))),
    shapeOf(fc.constantFrom('list', 'set', 'map', 'record'), { item: tie('shape') }),
    shapeOf(fc.constant('object'), { model: tie('model'), isValid: fc.boolean() }),
    shapeOf(fc.constant('union'), { one: tie('model'), two: tie('model') }),
  ),
}));

const isScalar = ({ kind }) => kind in SCALARS;
const classes = new WeakMap();

export function classOf(model) {
  if (!classes.has(model)) classes.set(model, buildClass(model));
  return classes.get(model);
}

function buildClass({ fields, form }) {
  class Generated {}
  const { prototype } = Generated;
  for (const [name, shape] of Object.entries(fields)) {
    if (form === 'setters' && name.length === 1) {
      const values = new WeakMap();
      Object.defineProperty(prototype, name, {
        get() {
          return values.get(this);
        },
        set(value) {
          values.set(this, value);
        },
      });
    }
    const emitted = isScalar(shape)
      ? SCALARS[shape.kind]
      : shape.kind === 'object' && classOf(shape.model);
    const isEmitted = shape.isEmitted && emitted;
    if (isEmitted) Reflect.defineMetadata('design:type', emitted, prototype, name);
    // An emitted type counts only on a property that has some rule.
    const rules = rulesOf(shape, isEmitted);
    for (const rule of rules.length > 0 ? rules : [v.IfPresent()]) rule(prototype, name);
  }
  if (form === 'sequence') v.DefaultSequence(v.Self, Other)(Generated);
  if (form === 'classLevel') v.ScriptAssert(() => true)(Generated);
  if (form === 'partial') return v.PartialOf(Generated);
  return form === 'subclass' ? class extends Generated {} : Generated;
}

function rulesOf(shape, isEmitted = false) {
  const { kind, item, required, constrained, when, transform } = shape;
  const lazy = (model) => () => classOf(model);
  const structure = {
    list: () => [v.Each(...rulesOf(item))],
    set: () => [v.Type(Set), v.Each(...rulesOf(item))],
    map: () => [v.Type(Map), v.Keys(v.Type(Number)), v.Values(...rulesOf(item))],
    record: () => [v.Values(...rulesOf(item))],
    object: () =>
      shape.isValid ? [v.Valid(lazy(shape.model))] : isEmitted ? [] : [v.Type(lazy(shape.model))],
    union: () => [
      v.Valid({ discriminator: 'tag', types: { one: lazy(shape.one), two: lazy(shape.two) } }),
    ],
  }[kind];
  const own = kind in CHOICES ? [v.OneOf(CHOICES[kind])] : isEmitted ? [] : [v.Type(SCALARS[kind])];
  return [
    ...(structure?.() ?? own),
    ...(required ? [v[required]()] : []),
    ...(constrained && CONSTRAINTS[kind] ? [CONSTRAINTS[kind]()] : []),
    ...(when ? [v.When(() => when === 'always')] : []),
    ...(transform ? [v.Transform(TRANSFORMS[transform])] : []),
  ];
}

const TEXTS = [
  '',
  ' ',
  'a',
  '1',
  '1,5',
  'true',
  '2020-01-01',
  'soon',
  '9007199254740993',
  '1e999',
  '{"a":""}',
  '["", 1]',
];
const HOSTILE = [
  ...TEXTS,
  ...[
    null,
    0,
    1.5,
    2 ** 60,
    true,
    [],
    [[]],
    ['1', '2'],
    [null],
    {},
    { $ne: null },
    { length: 1, 0: 'a' },
  ],
  ...[
    '{"constructor":{"name":"x"},"a":[]}',
    '{"__proto__":{"a":"soon"}}',
    '{"then":1,"tag":"one"}',
  ].map((text) => JSON.parse(text)),
];
const FITTING = {
  string: ['a', ' b ', ''],
  number: [1, -2.5],
  boolean: [true, false],
  bigint: ['12', 3],
  date: ['2020-01-01', '2020-01-01T10:00:00Z'],
  ...CHOICES,
};

const mostly = (arbitrary, other, weight) =>
  fc.oneof({ weight, arbitrary }, { weight: 1, arbitrary: other });

export function inputsOf({ fields }, more = {}) {
  const strays = fc.dictionary(
    fc.constantFrom('admin', 'constructor', '__proto__', 'a[x]', 'b[]'),
    fc.constantFrom(...HOSTILE),
    { maxKeys: 1 },
  );
  const declared = Object.entries(fields).map(([name, shape]) => [name, valuesOf(shape)]);
  return fc
    .tuple(
      fc.record(Object.fromEntries(declared), { requiredKeys: [] }),
      fc.record(more),
      mostly(fc.constant({}), strays, 3),
    )
    .map((parts) => Object.fromEntries(parts.flatMap(Object.entries)));
}

function valuesOf(shape) {
  const { kind, item } = shape;
  const items = () => fc.array(valuesOf(item), { maxLength: 2 });
  const entries = () =>
    fc.dictionary(fc.constantFrom('1', '2', '2', 'x', '', '__proto__'), valuesOf(item), {
      maxKeys: 2,
    });
  const tagged = (tag) =>
    inputsOf(shape[tag], { tag: fc.constantFrom(tag, tag, tag, tag, [tag], 'constructor') });
  const fitting =
    {
      list: items,
      set: items,
      map: entries,
      record: entries,
      object: () => inputsOf(shape.model),
      union: () => fc.oneof(tagged('one'), tagged('two')),
    }[kind]?.() ?? fc.constantFrom(...FITTING[kind]);
  return mostly(fitting, fc.constantFrom(...HOSTILE), shape.when === 'never' ? 1 : 6);
}

/** As a query's parser gives it: every leaf is text. */
export function asText(value) {
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  if (Array.isArray(value)) return value.map(asText);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, asText(each)]));
}

/** The places at which a bound object is not what its model declares. */
export function flawsIn(value, model, keepsUnknown, path = '', tag?) {
  if (Object.getPrototypeOf(value) !== classOf(model).prototype) return [`${path} is no instance`];
  const { fields } = model;
  const strays = Object.keys(value).filter((key) => !Object.hasOwn(fields, key) && key !== tag);
  return [
    ...(keepsUnknown ? [] : strays.map((key) => `${path}/${key} is not declared`)),
    ...Object.entries(fields).flatMap(([name, shape]) => {
      const member = name.length === 1 || Object.hasOwn(value, name) ? value[name] : undefined;
      return flawsOf(member, shape, keepsUnknown, `${path}/${name}`);
    }),
  ];
}

function flawsOf(value, shape, keepsUnknown, path) {
  if (value === undefined || value === null) return [];
  const { kind, item } = shape;
  const within = (values) =>
    [...values].flatMap((each) => flawsOf(each, item, keepsUnknown, `${path}/*`));
  if (kind === 'object') return flawsIn(value, shape.model, keepsUnknown, path);
  if (kind === 'union' && ['one', 'two'].includes(value.tag))
    return flawsIn(value, shape[value.tag], keepsUnknown, path, 'tag');
  if (kind === 'list' && Array.isArray(value)) return within(value);
  if (kind === 'set' && value instanceof Set) return within(value);
  if (kind === 'map' && value instanceof Map && [...value.keys()].every(Number.isFinite))
    return within(value.values());
  if (kind === 'record' && Object.getPrototypeOf(value) === Object.prototype)
    return within(Object.values(value));
  const isRight = {
    string: typeof value === 'string',
    number: Number.isFinite(value),
    numbers: Number.isFinite(value),
    // Choices of several kinds declare no type, so all that counts is that it is none of our objects.
    mixed:
      typeof value !== 'object' ||
      [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value)),
    boolean: typeof value === 'boolean',
    bigint: typeof value === 'bigint',
    date: value instanceof Date && !Number.isNaN(value.getTime()),
  }[kind];
  return isRight ? [] : [`${path} is no ${kind}`];
}
