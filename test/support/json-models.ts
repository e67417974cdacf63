// Generates models of JSON bodies, and input that mostly fits them.
import fc from 'fast-check';
import * as v from 'validate-on-call';

export const Extra = v.group('Extra');
export const Full = v.group('Full', { extends: [v.Default, Extra] });
const Outside = v.defineConstraint({
  name: 'Outside',
  message: 'no',
  composition: 'OR',
  composedOf: () => [v.Max(0), v.Min(3)],
});

const UUID = '24e6abaa-b2a8-4a8e-8622-92adaaae229f';
const VALUES = {
  string: ['', ' ', 'a', 'ab', 'abc', 'abcd', '12', UUID, '2024-02-29', '2023-02-29'],
  number: [-1, 0, 0.5, 1, 2, 3, 70000],
  boolean: [true, false],
};
const RULES = {
  string: [
    [v.NotBlank],
    [v.NotEmpty],
    [v.Size, { min: 2 }],
    [v.Length, { max: 3 }],
    [v.Pattern, { regexp: /a|ab/ }],
    [v.UUID],
    [v.IsoDate],
    [v.OneOf, { value: ['a', 'abc'] }],
  ],
  number: [
    [v.Min, { value: 1 }],
    [v.Max, { value: 2 }],
    [v.Positive],
    [v.NegativeOrZero],
    [v.Integer],
    [v.Port],
    [v.Range, { min: 0, max: 3 }],
    [v.DecimalMax, { value: '2', inclusive: false }],
    [Outside],
  ],
  boolean: [[v.AssertTrue], [v.AssertFalse]],
  list: [[v.NotEmpty], [v.Size, { max: 1 }]],
  record: [[v.NotEmpty], [v.Size, { max: 1 }]],
  object: [],
  union: [],
  tuple: [],
  anyOf: [],
  any: [],
  file: [],
};

/** Rules that any element can have. Those for text must make no difference to JSON. */
const MORE = {
  required: () => v.Required(),
  nullable: () => v.Nullable(),
  json: () => v.Json(),
  blank: () => v.BlankAs(null),
  never: () => v.When(() => false, v.NotNull(), v.Null()),
};

const uses = (kind) =>
  fc.array(
    fc.tuple(
      fc.constantFrom(...RULES[kind], ...Array(4).fill([v.NotNull]), [v.Null]),
      fc.constantFrom([], [Extra]),
    ),
    { maxLength: 2 },
  );
const shapeOf = (kind, parts = {}) =>
  fc.record({
    kind: fc.constant(kind),
    uses: fc.oneof(uses(kind), uses(kind), fc.constant([])),
    more: fc.subarray(Object.keys(MORE), { maxLength: 2 }),
    ...parts,
  });

export const { fields: models } = fc.letrec((tie) => ({
  fields: fc.dictionary(
    fc.constantFrom('a', 'b', 'c', 'wireKey', 'strict', 'twice'),
    fc.tuple(tie('shape'), fc.boolean()),
    {
      minKeys: 1,
      maxKeys: 2,
    },
  ),
  shape: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(shapeOf('string'), shapeOf('number'), shapeOf('boolean')),
    shapeOf('list', { item: tie('shape') }),
    shapeOf('tuple', { lists: fc.array(tie('shape'), { minLength: 1, maxLength: 2 }) }),
    shapeOf('anyOf', { lists: fc.array(tie('shape'), { minLength: 2, maxLength: 2 }) }),
    fc.oneof(shapeOf('any'), shapeOf('file')),
    shapeOf('record', { item: tie('shape') }),
    shapeOf('object', { fields: tie('fields'), converts: fc.boolean() }),
    shapeOf('union', { one: tie('fields'), two: tie('fields') }),
  ),
}));

const isCopied = ({ twice }) => twice !== undefined && twice[0].kind in VALUES;

/**
 * A field named `strict` makes its class `Required`, and one named `twice` has a copy that is `SameAs` it.
 * A class of two fields is an intersection, whose parts share them.
 */
export function classOf(fields) {
  class Generated {}
  for (const [name, [shape, optional]] of Object.entries(fields)) {
    for (const rule of [...rulesOf(shape), ...(optional ? [v.IfPresent()] : [])])
      rule(Generated.prototype, name);
  }
  v.WireName(v.snakeCase)(Generated);
  if ('strict' in fields) v.Required()(Generated);
  if (isCopied(fields))
    for (const rule of [v.SameAs('twice'), v.IfPresent(), v.Nullable()])
      rule(Generated.prototype, 'copy');
  if (Object.keys(fields).length !== 2) return Generated;
  return v.IntersectionOf(Generated, class extends Generated {});
}

export function rulesOf(shape) {
  const lazy = (fields) =>
    (
      (type) => () =>
        type
    )(classOf(fields));
  const structure = {
    string: () => [v.Type(String)],
    number: () => [v.Type(Number)],
    boolean: () => [v.Type(Boolean)],
    list: () => [
      v.Each(...rulesOf(shape.item)),
      ...(shape.more.includes('json') ? [] : [v.Separated()]),
    ],
    tuple: () => [v.Tuple(...shape.lists.map(rulesOf))],
    anyOf: () => [v.AnyOf(...shape.lists.map(rulesOf))],
    any: () => [v.Allow()],
    file: () => [v.Upload({ groups: [v.Default, Extra] })],
    record: () => [v.Keys(v.Size({ max: 1 })), v.Values(...rulesOf(shape.item))],
    object: () => [
      v.Valid(lazy(shape.fields)),
      ...(shape.converts ? [v.ConvertGroup({ to: Extra })] : []),
    ],
    union: () => [
      v.Valid({ discriminator: 'tag', types: { one: lazy(shape.one), two: lazy(shape.two) } }),
    ],
  }[shape.kind]();
  return [
    ...structure,
    ...shape.more.map((name) => MORE[name]()),
    ...shape.uses.map(([[constraint, attributes], groups]) =>
      constraint({ ...attributes, groups }),
    ),
  ];
}

const often = (arbitrary, ...rare) =>
  fc.oneof({ weight: 40, arbitrary }, ...rare.map((each) => ({ weight: 1, arbitrary: each })));

export function objectsOf(fields, more = {}) {
  const properties = Object.entries(fields).map(([name, [shape]]) => [
    name === 'wireKey' ? 'wire_key' : name,
    often(valuesOf(shape), fc.constant(undefined)),
  ]);
  return fc
    .record({
      ...Object.fromEntries(properties),
      ...more,
      stray: often(fc.constant(undefined), fc.constant(1)),
    })
    .map((object) => (isCopied(fields) ? { ...object, copy: object.twice } : object));
}

function valuesOf(shape) {
  const tagged = (tag) =>
    objectsOf(shape[tag], { tag: often(fc.constant(tag), fc.constantFrom('three', undefined)) });
  const fitting = {
    list: () => fc.array(valuesOf(shape.item), { maxLength: 2 }),
    record: () =>
      fc.dictionary(often(fc.constantFrom('x', 'y'), fc.constant('long')), valuesOf(shape.item), {
        maxKeys: 2,
      }),
    tuple: () => often(fc.tuple(...shape.lists.map(valuesOf)), fc.constant([1, 2, 3])),
    anyOf: () => fc.oneof(...shape.lists.map(valuesOf)),
    any: () => fc.constantFrom('a', [{}]),
    file: () => fc.constantFrom(null, null, null, 'a.png', { mimetype: 'image/png', size: 1 }),
    object: () => objectsOf(shape.fields),
    union: () => fc.oneof(tagged('one'), tagged('two')),
  };
  return often(
    fitting[shape.kind]?.() ?? fc.constantFrom(...VALUES[shape.kind]),
    fc.constant(null),
    fc.constantFrom('a', 1, true, [], {}),
  );
}
