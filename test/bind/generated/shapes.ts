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
    required: rarely('NotNull', 'IfPresent', 'Required', 'Nullable'),
    reading: rarely('json', 'json', 'blank', 'separated', 'separated'),
    constrained: fc.boolean(),
    when: rarely('never', 'never', 'always', 'within'),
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
    form: rarely(
      'setters',
      'sequence',
      'subclass',
      'partial',
      'classLevel',
      'required',
      'joined',
      'mirrored',
    ),
    renames: fc.boolean(),
  }),
  shape: fc.oneof(
    { maxDepth: 3 },
    shapeOf(fc.constantFrom(...Object.keys(SCALARS), ...Object.keys(CHOICES), 'file', 'any')),
    shapeOf(fc.constantFrom('tuple', 'anyOf'), {
      lists: fc.array(tie('shape'), { minLength: 2, maxLength: 2 }),
    }),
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

/** The tag of a union keeps its name. */
const keyOf = ({ renames }, name) => (renames && name !== 'tag' ? `${name}_` : name);

function buildClass(model) {
  const { fields, form } = model;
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
  if (model.renames) v.WireName((name) => keyOf(model, name))(Generated);
  if (form === 'required') v.Required()(Generated);
  const [first, second] = Object.keys(fields);
  if (form === 'mirrored' && second) v.SameAs(first)(prototype, second);
  if (form === 'joined') return v.IntersectionOf(Generated, class {});
  if (form === 'partial') return v.PartialOf(Generated);
  return form === 'subclass' ? class extends Generated {} : Generated;
}

function rulesOf(shape, isEmitted = false) {
  const { kind, item, lists, required, constrained, when, transform, reading } = shape;
  const lazy = (model) => () => classOf(model);
  const structure = {
    list: () => [v.Each(...rulesOf(item))],
    set: () => [v.Type(Set), v.Each(...rulesOf(item))],
    map: () => [v.Type(Map), v.Keys(v.Type(Number)), v.Values(...rulesOf(item))],
    record: () => [v.Values(...rulesOf(item))],
    object: () =>
      shape.isValid ? [v.Valid(lazy(shape.model))] : isEmitted ? [] : [v.Type(lazy(shape.model))],
    tuple: () => [v.Tuple(...lists.map((each) => rulesOf(each)))],
    anyOf: () => [v.AnyOf(...lists.map((each) => rulesOf(each)))],
    file: () => [v.Upload()],
    any: () => [v.Allow()],
    union: () => [
      v.Valid({ discriminator: 'tag', types: { one: lazy(shape.one), two: lazy(shape.two) } }),
    ],
  }[kind];
  const own = kind in CHOICES ? [v.OneOf(CHOICES[kind])] : isEmitted ? [] : [v.Type(SCALARS[kind])];
  const typing = structure?.() ?? own;
  const isWithin = when === 'within' && typing.length > 0 && kind !== 'any';
  return [
    ...(isWithin ? [v.When(() => false, ...typing)] : typing),
    ...(reading === 'json' ? [v.Json()] : reading === 'blank' ? [v.BlankAs(null)] : []),
    ...(reading === 'separated' && ['list', 'set', 'tuple'].includes(kind)
      ? [v.Separated(',')]
      : []),
    ...(required ? [v[required]()] : []),
    ...(constrained && CONSTRAINTS[kind] ? [CONSTRAINTS[kind]()] : []),
    ...(when && when !== 'within' ? [v.When(() => when === 'always')] : []),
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
  file: [null, { mimetype: 'text/plain', size: 1, path: 'elsewhere' }],
  any: [1, { a: 'b' }],
  ...CHOICES,
};

const mostly = (arbitrary, other, weight) =>
  fc.oneof({ weight, arbitrary }, { weight: 1, arbitrary: other });

export function inputsOf(model, more = {}) {
  const { fields } = model;
  const strays = fc.dictionary(
    fc.constantFrom('admin', 'constructor', '__proto__', 'a[x]', 'b[]', 'a'),
    fc.constantFrom(...HOSTILE),
    { maxKeys: 1 },
  );
  const declared = Object.entries(fields).map(([name, shape]) => [
    keyOf(model, name),
    valuesOf(shape),
  ]);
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
      tuple: () => fc.tuple(...shape.lists.map(valuesOf)),
      anyOf: () => fc.oneof(...shape.lists.map(valuesOf)),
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

const isOurs = (value) =>
  typeof value === 'object' &&
  ![Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value));

function flawsOf(value, shape, keepsUnknown, path) {
  if (value === undefined || value === null) return [];
  const { kind, item } = shape;
  const within = (values) =>
    [...values].flatMap((each) => flawsOf(each, item, keepsUnknown, `${path}/*`));
  if (kind === 'object') return flawsIn(value, shape.model, keepsUnknown, path);
  if (kind === 'union' && ['one', 'two'].includes(value.tag))
    return flawsIn(value, shape[value.tag], keepsUnknown, path, 'tag');
  if (kind === 'anyOf')
    return shape.lists.some((each) => flawsOf(value, each, keepsUnknown, path).length === 0)
      ? []
      : [`${path} is of no list`];
  if (kind === 'tuple' && Array.isArray(value) && value.length === 2)
    return shape.lists.flatMap((each, index) =>
      flawsOf(value[index], each, keepsUnknown, `${path}/${index}`),
    );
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
    mixed: !isOurs(value),
    // Upload is a constraint, and so can be off. But no input may come out as a file.
    file: typeof value.size !== 'number' && !isOurs(value),
    any: !isOurs(value),
    boolean: typeof value === 'boolean',
    bigint: typeof value === 'bigint',
    date: value instanceof Date && !Number.isNaN(value.getTime()),
  }[kind];
  return isRight ? [] : [`${path} is no ${kind}`];
}
