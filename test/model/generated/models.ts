import {
  Allow,
  AnyOf,
  BlankAs,
  ConvertGroup,
  Default,
  DefaultSequence,
  DefaultSequenceProvider,
  defineConstraint,
  Each,
  Elements,
  group,
  IfPresent,
  IntersectionOf,
  Json,
  Keys,
  Min,
  NotBlank,
  NotNull,
  Nullable,
  Params,
  Pattern,
  Required,
  Returns,
  SameAs,
  Self,
  Separated,
  sequence,
  Size,
  Tuple,
  Type,
  Unwrap,
  Upload,
  Valid,
  Values,
  When,
  WireName,
} from 'validate-on-call';
import { Optional } from '../../support/containers.js';
import { classWith } from '../../support/fixtures.js';

const [A, B, C] = ['A', 'B', 'C'].map((name) => group(name));
export const PLAIN_GROUPS = [Default, A, B, C, group('Full', { extends: [Default, A] })];
export const SEQUENCES = [
  sequence('AB', [A, B]),
  sequence('BA', [B, A]),
  sequence('Late', [C, Default]),
];
const REDEFINITIONS = [
  [Self, A],
  [A, Self],
  [B, Self, A],
];

/** Whether a generated constraint passes a value. */
export function passes({ refuses }, value) {
  return typeof value === 'object' && value !== null ? value.mark !== refuses : value !== refuses;
}

/**
 * Makes classes from random specs, and keeps both. `features` has `ordered` for sequences and a
 * redefined Default, and `rare` for everything else that the oracle does not know.
 */
export function generateModel(random, { ordered, rare }) {
  const { chance, pick, some, list } = random;
  const calls = [];
  const specs = list(2, 4, (index) => ({ name: `Class${index}` }));
  const isAsync = rare && chance(0.25);
  const rarely = (probability) => rare && chance(probability);
  let count = 0;

  function constraint(traits = {}) {
    const spec = {
      name: `Rule${count++}`,
      groups: chance(0.5) ? [Default] : some(PLAIN_GROUPS, 0.35),
      refuses: pick([0, 1, 2]),
    };
    const { name, groups } = spec;
    const isValid = (value) => (calls.push(name), passes(spec, value));
    const define = (form, options?) =>
      defineConstraint({ name, message: name, acceptsNull: chance(0.3), ...traits, ...form })({
        groups,
        ...options,
      });
    const usual = [() => define({ isValid }), () => define({ createCheck: () => isValid })];
    const anywhere = [
      () =>
        define({
          validatedBy: class {
            isValid = isValid;
          },
        }),
      () =>
        define({
          isValid: (value, context) => (
            context.buildViolation('more').addPropertyNode('more').addViolation(),
            isValid(value)
          ),
        }),
      () =>
        define(isAsync ? { async: true, isValid: async (value) => isValid(value) } : { isValid }),
      () => define({ isValid: (value, { holder }) => isValid(value) && holder?.mark !== 1 }),
      () => define({ isValid: (value) => isValid(value) || (value.mark === 1 && JSON.parse('{')) }),
    ];
    const onValues = [
      () => pick([NotNull, NotBlank])({ groups }),
      () => pick([Min(1, { groups }), Size({ min: 1, max: 2, groups }), Pattern(/a+/, { groups })]),
      () => {
        const parts = [Min(1), constraint().rule];
        return define({
          composedOf: () => parts,
          composition: pick(['AND', 'OR', 'ALL_FALSE']),
          reportAsSingleViolation: chance(0.3),
        });
      },
    ];
    const forms = rare
      ? [...usual, ...anywhere, ...(traits.target ? [] : [...onValues, ...onValues])]
      : usual;
    return { ...spec, rule: pick(forms)() };
  }

  function cascade() {
    const target = pick(specs);
    const targets = ordered ? [...PLAIN_GROUPS, ...SEQUENCES.slice(0, 2)] : PLAIN_GROUPS;
    const conversions = new Map(some(PLAIN_GROUPS, 0.15).map((from) => [from, pick(targets)]));
    const named = () => target.type;
    const union = { discriminator: 'kind', types: { first: named, second: () => specs[0].type } };
    const mark = rarely(0.25) ? pick([undefined, union]) : named;
    const rules = [
      Valid(mark),
      ...Array.from(conversions, ([from, to]) => ConvertGroup({ from, to })),
    ];
    return { target, conversions, isBare: mark === undefined, rules };
  }

  const isUnmarked = (holder) => (calls.push('When'), holder?.mark !== 0);
  const sometimesConditional = (rules) => (rarely(0.1) ? [When(isUnmarked, ...rules)] : rules);

  function element(depth = 0, isScalar = false) {
    const containers = rare
      ? ['each', 'each', 'values', 'keys', 'optional', 'tuple', 'anyOf', 'anyOf']
      : ['each', 'values'];
    const shape = isScalar
      ? 'scalar'
      : pick([
          'scalar',
          'cascade',
          'cascade',
          ...(depth < 2 ? [pick(containers), pick(containers)] : []),
        ]);
    const spec = { shape, constraints: list(0, 2, () => constraint()), ifPresent: chance(0.1) };
    const rules = spec.constraints.map(({ rule }) => rule);
    if (spec.ifPresent || rules.length === 0) rules.push(IfPresent());
    if (rarely(0.1)) rules.push(When((holder) => (calls.push('When'), holder?.mark !== 2)));
    if (rarely(0.15)) rules.push(When(isUnmarked, constraint().rule, ...some([Required()], 0.2)));
    const isRead = rarely(0.15);
    if (isRead) rules.push(pick([Required, Nullable, Allow, Json, () => BlankAs(null)])());
    if (rarely(0.02)) rules.push(Upload());
    if (shape === 'scalar') {
      spec.typed = chance(0.4);
      if (spec.typed) rules.push(Type(Number));
    } else if (shape === 'cascade') {
      spec.cascade = cascade();
      rules.push(...sometimesConditional(spec.cascade.rules));
    } else if (shape === 'tuple' || shape === 'anyOf') {
      spec.lists = list(1, 3, () => element(depth + 1));
      const combine = shape === 'tuple' ? Tuple : AnyOf;
      rules.push(...sometimesConditional([combine(...spec.lists.map((each) => each.rules))]));
    } else {
      spec.inner = element(depth + 1);
      const slot = {
        each: Each,
        values: Values,
        keys: Keys,
        optional: (...inner) => Elements(Optional, 0, ...inner),
      }[shape];
      rules.push(...sometimesConditional([slot(...spec.inner.rules)]));
      if (shape === 'each' && !isRead && rarely(0.1)) rules.push(Separated());
      if (shape === 'each' && rarely(0.1)) rules.push(Min(1, { payload: [Unwrap] }));
      if (shape === 'each' && spec.inner.cascade && rarely(0.2)) rules.push(Valid());
    }
    return { ...spec, rules };
  }

  specs.forEach((spec, index) => {
    spec.base = index > 0 && chance(0.4) ? pick(specs.slice(0, index)) : undefined;
    // An intersection is refused if both of its classes redefine Default.
    const joinable = specs
      .slice(0, index)
      .filter(({ line }) => !line.some((each) => each.redefinition));
    const other = spec.base && joinable.length > 0 && rarely(0.5) ? pick(joinable) : undefined;
    const base = other ? IntersectionOf(spec.base.type, other.type) : spec.base?.type;
    spec.line = [...new Set([...(spec.base?.line ?? []), ...(other?.line ?? []), spec])];
    // A class of scalars alone is checked in place wherever it is met.
    const isLeaf = index > 0 && chance(0.35);
    spec.fields = list(1, 3, (field) => ({ name: `field${index}${field}`, ...element(0, isLeaf) }));
    spec.constraints = chance(0.4) ? [constraint({ target: 'element' })] : [];
    spec.redefinition = ordered && chance(0.3) ? pick(REDEFINITIONS) : undefined;
    const rules = spec.constraints.map(({ rule }) => rule);
    if (rarely(0.15)) rules.push(Required());
    const [first, second] = spec.fields;
    if (second && rarely(0.15)) second.rules.push(SameAs(first.name));
    if (rarely(0.1)) first.rules.push(WireName(`wire${index}`));
    if (spec.redefinition) {
      rules.push(
        chance(0.3)
          ? DefaultSequenceProvider(() => spec.redefinition)
          : DefaultSequence(...spec.redefinition),
      );
    }
    spec.type = classWith(
      Object.fromEntries(spec.fields.map((field) => [field.name, field.rules])),
      { name: spec.name, base, rules },
    );
    if (!rare) return;
    spec.method = {
      name: `run${index}`,
      parameters: list(1, 3, () => element()),
      result: element(),
    };
    const { name, parameters, result } = spec.method;
    const getter = `getMark${index}`;
    Object.assign(spec.type.prototype, {
      [name]() {},
      [getter]() {
        return this.mark === 1 ? JSON.parse('{') : this.mark;
      },
    });
    Params(Object.fromEntries(parameters.map((each, at) => [`p${at}`, each.rules])))(
      spec.type.prototype,
      name,
    );
    Returns(...result.rules)(spec.type.prototype, name);
    if (chance(0.5)) constraint({ target: 'parameters' }).rule(spec.type.prototype, name);
    if (chance(0.3)) Returns(constraint().rule)(spec.type.prototype, getter);
  });
  return { specs, calls, isAsync };
}
