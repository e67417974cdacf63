// Generates classes whose properties get rules from several places, and input that mostly fits them.
import 'reflect-metadata';
import * as v from 'validate-on-call';
import { randomFrom } from '../../model/generated/random.js';

export const Extra = v.group('Extra');
export const Full = v.group('Full', { extends: [v.Default, Extra] });

// `Min` also holds for decimal text, of which a schema can say nothing.
const AtLeast = v.defineConstraint({
  name: 'AtLeast',
  message: 'too small',
  kinds: ['number'],
  pure: true,
  createCheck:
    ({ value: least }) =>
    (value) =>
      typeof value === 'number' && value >= least,
  jsonSchema: ({ value }) => ({ minimum: value }),
});

const INSTANT = '2024-02-29T10:00:00.000Z';
const SCALARS = [
  {
    type: String,
    values: ['a', 'ab', 'abc', 'true', '2'],
    checks: [v.NotBlank, (o) => v.Length({ max: 2, ...o }), (o) => v.OneOf(['a', 'abc'], o)],
  },
  { type: Number, values: [0, 1, 2.5], checks: [(o) => AtLeast({ value: 1, ...o })] },
  { type: Boolean, values: [true, true, false], checks: [v.AssertTrue] },
  { type: Date, values: [INSTANT], checks: [] },
];
const SIZES = [v.NotEmpty, (options) => v.Size({ max: 1, ...options })];
const STRAYS = [null, 'a', 1, true, [], {}, [1], ['a'], { k: true }, [{}]];
const NAMES = ['a', 'b', 'firstName'];

/**
 * A type has `rules` that say it, `wider` ones that any of its values pass, constraints that suit it,
 * and a `sample` of its JSON. A compiler would record it as `emitted`.
 */
export function modelFrom(seed) {
  const { chance, pick, some, list } = randomFrom(seed);
  const mapping = v.createMapping();
  const used = new Set();
  const note = (feature, result) => (used.add(feature), result);
  const sampleOf = (type) => (chance(0.05) ? pick(STRAYS) : type.sample());

  function scalar() {
    const { type, values, checks } = pick(SCALARS);
    return {
      emitted: type,
      checks,
      rules: () => [v.Type(type)],
      wider: () => [],
      sample: () => pick(values),
    };
  }

  function container(depth) {
    const item = typeAt(depth + 1);
    const emitted = pick([Array, Array, Array, Set, Object, Object, Map]);
    const isList = emitted === Array || emitted === Set;
    const Contents = isList ? v.Each : v.Values;
    const own = emitted === Set || emitted === Map || chance(0.3) ? [v.Type(emitted)] : [];
    const items = () => list(0, emitted === Set ? 1 : 2, () => sampleOf(item));
    return {
      emitted,
      checks: SIZES,
      rules: () => [...own, Contents(...rulesOf(item))],
      wider: () => pick([() => [v.Type(emitted)], () => [...own, Contents(...item.wider())]])(),
      sample: () =>
        isList ? items() : Object.fromEntries(items().map((each, at) => ['kl'[at], each])),
    };
  }

  function tuple(depth) {
    const isAlike = chance(0.5);
    const first = typeAt(depth + 1);
    const items = [first, isAlike ? first : typeAt(depth + 1)];
    return {
      emitted: Array,
      checks: SIZES,
      rules: () => note('Tuple', [v.Tuple(...items.map(rulesOf))]),
      wider: () =>
        isAlike ? [v.Each(...first.wider())] : [v.Tuple(...items.map((item) => item.wider()))],
      sample: () => items.map(sampleOf),
    };
  }

  function object(depth) {
    const { type, ancestor, sample } = classAt(depth + 1);
    const converts = chance(0.1);
    return {
      emitted: pick([type, ancestor]),
      checks: [],
      rules: () => [
        v.Valid(() => type),
        ...(converts ? note('groups', [v.ConvertGroup({ to: Full })]) : []),
      ],
      wider: () => [pick([v.Type(Object), v.Valid(() => ancestor), v.Type(() => ancestor)])],
      sample,
    };
  }

  function tagged(depth) {
    const members = { one: classAt(depth + 1), two: classAt(depth + 1) };
    const types = { one: () => members.one.type, two: () => members.two.type };
    return {
      checks: [],
      rules: () => note('tagged', [v.Valid({ discriminator: 'kind', types })]),
      wider: () => [v.Type(Object)],
      sample: (kind = pick(['one', 'two'])) => ({ ...members[kind].sample(), kind }),
    };
  }

  function anyOf(depth) {
    const lists = list(2, 3, () => typeAt(depth + 1));
    return {
      emitted: lists.every(({ emitted }) => emitted === lists[0].emitted)
        ? lists[0].emitted
        : undefined,
      // An instance has no size, which a schema cannot tell from a record.
      checks: lists.every(({ checks }) => checks.length > 0) ? pick(lists).checks : [],
      rules: () => note('AnyOf', [v.AnyOf(...lists.map(rulesOf))]),
      wider: () => [v.AnyOf(...lists.toReversed().map((each) => each.wider()))],
      sample: () => pick(lists).sample(),
    };
  }

  function typeAt(depth) {
    return depth > 2
      ? scalar()
      : pick([scalar, scalar, container, tuple, object, tagged, anyOf, anyOf])(depth);
  }

  const constraint = ({ checks }) =>
    pick([...checks, v.NotNull])(chance(0.3) ? note('groups', { groups: [Extra] }) : {});
  const rulesOf = (type) => [
    ...type.rules(),
    ...(chance(0.25) ? [constraint(type)] : []),
    ...(chance(0.12) ? rivalOf(type) : []),
  ];

  function rivalOf(type) {
    return pick([
      type.rules,
      type.wider,
      type.wider,
      () => [constraint(type)],
      () => [pick([v.Required, v.IfPresent, v.Nullable, v.Allow])()],
      () =>
        note('AnyOf', [
          v.AnyOf(
            ...pick([(lists) => lists, (lists) => lists.reverse()])([
              pick([type.rules, type.wider])(),
              typeAt(2).rules(),
            ]),
          ),
        ]),
      // A schema leaves out what stands under a condition, so it can agree only with one that fails.
      () =>
        note('When', [v.When(() => false, constraint(type), ...(chance(0.5) ? type.rules() : []))]),
      () => note('When', chance(0.3) ? [v.When(() => false)] : []),
      () => (chance(0.4) ? typeAt(2).rules() : []),
    ])();
  }

  function classAt(depth) {
    const fields = NAMES.filter((_, index) => index === 0 || chance(0.3)).map((name) => ({
      name,
      type: typeAt(depth),
    }));
    const declare = (owner, name, rules) =>
      rules.toReversed().forEach((rule) => rule(owner.prototype, name));
    const defaults = {};
    class Base {
      constructor() {
        Object.assign(this, structuredClone(defaults));
      }
    }
    class Sub extends Base {}
    class Other {}
    const mapped = mapping.type(Sub);
    const isIntersection = chance(0.25);
    const isSnake = chance(0.3);
    if (isSnake) note('WireName', v.WireName(v.snakeCase)(Base));
    if (chance(0.3)) v.Required()(Base);
    for (const field of fields) {
      const { name, type } = field;
      const [first, second] = [rulesOf(type), chance(0.7) ? rivalOf(type) : []];
      const [above, below] =
        first.length > 0 && second.length > 0 && chance(0.5) ? [second, first] : [first, second];
      declare(Base, name, above);
      if (type.emitted && chance(0.3))
        Reflect.defineMetadata('design:type', type.emitted, Base.prototype, name);
      if (isIntersection) note('derived', declare(Other, name, below));
      else if (chance(0.3))
        note('mapped', mapped.field(name, { undeclared: true }).constraint(...below));
      else note('inherited', declare(Sub, name, below));
      field.key = isSnake ? v.snakeCase(name) : name;
      if (chance(0.1))
        note('WireName', declare(Base, name, [v.WireName((field.key = `${name}-x`))]));
      if (chance(0.15)) note('defaults', (defaults[name] = pick([null, 0, 1, 'a', '', true, []])));
    }
    // So that the wider class does not do for the narrower one.
    declare(Sub, 'own', [v.Type(Number), v.IfPresent()]);
    const sample = () => ({
      ...Object.fromEntries(some(fields, 0.92).map(({ key, type }) => [key, sampleOf(type)])),
      ...(chance(0.3) && { own: 1 }),
      ...(chance(0.05) && { stray: 1 }),
    });
    const whole = isIntersection ? v.IntersectionOf(Sub, Other) : Sub;
    const type = chance(0.8)
      ? whole
      : note('derived', pick([v.PartialOf(whole), v.OmitOf(whole, ['none'])]));
    return { type, ancestor: type === Sub ? Base : type, sample };
  }

  const { type, sample } = classAt(0);
  const options = {
    groups: pick([[v.Default], [v.Default], [Extra], [Full]]),
    partial: chance(0.15),
    unknownKeys: pick(['strip', 'strip', 'reject']),
  };
  return { type, mapping, options, used, inputs: list(12, 12, sample) };
}
