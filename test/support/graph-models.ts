// Generated classes that refer to each other in every way, and object graphs for them.
import fc from 'fast-check';
import * as v from 'validate-on-call';
import { randomFrom } from '../model/generated/random.js';

export const Extra = v.group('Extra');
export const Ordered = v.sequence('Ordered', [v.Default, Extra]);

/** Each has its rules, values that pass, among them rare ones, and values that fail. */
const SCALARS = {
  text: [() => [v.NotBlank(), v.Length({ max: 5 })], ['a', ' a', 'ж'], [' ', 'abcdef', 5, null]],
  count: [() => [v.Type(Number), v.Integer(), v.Min(1)], [1, 2 ** 40, null], [0, 1.5, NaN, '1']],
  amount: [() => [v.Range({ min: 0, max: 9 })], [0.5, 5n, '7', undefined], [10n, 'x', Infinity]],
  code: [() => [v.NotNull(), v.Pattern(/[A-C]\d/)], ['A1'], ['D1', 'A12', 1, undefined]],
  email: [() => [v.Email()], ['a@b.c', '"a b"@c.d', 'é@b.c'], ['a@', true]],
  choice: [() => [v.OneOf(['a', 1, true])], ['a', 1, true, null], ['1', NaN, false]],
  extra: [() => [v.Size({ max: 1, groups: [Extra] })], ['a', [1], new Set([1])], ['ab', 1]],
  both: [() => [v.Max(3, { groups: [v.Default, Extra] })], [3], [4]],
  function: [(own) => [own.function()], [1, 'truthy', null], ['bad', 'throw', 'reword']],
  class: [(own) => [own.class(), v.Min(0)], [1, 2], ['bad', 'throw', -1]],
  check: [(own) => [own.check()], [1, 'truthy', {}], ['bad', 'throw', 'promise']],
  either: [(own) => [own.either()], [1, 2], ['bad']],
};

const classIndex = fc.nat(2);
const leaf = fc.oneof(
  fc.record({ scalar: fc.constantFrom(...Object.keys(SCALARS)) }),
  fc.record({ target: classIndex }),
  fc.record({ members: fc.uniqueArray(classIndex, { minLength: 1 }) }),
);
const containers = fc.array(fc.constantFrom('array', 'array', 'set', 'map', 'record'), {
  maxLength: 2,
});
const access = fc.constantFrom('field', 'field', 'field', 'field', 'getter', 'conditional');

export const classModels = fc.array(
  fc.record({
    fields: fc.array(fc.record({ leaf, containers, access }), { minLength: 1, maxLength: 3 }),
    hasClassRule: fc.boolean(),
  }),
  { minLength: 3, maxLength: 3 },
);

function constraintsThatLog(log) {
  const answer = (name) => (value, context) => {
    log.push([name, value?.id ?? value]);
    const word = value?.verdict ?? value;
    if (word === 'throw') throw new Error('thrown');
    if (word === 'promise') return Promise.resolve(true);
    if (word === 'reword') context.buildViolation('reworded').addViolation();
    return word === 'truthy' ? 1 : word !== 'bad' && word !== 'reword';
  };
  const define = (name, traits) => v.defineConstraint({ name, message: 'fails', ...traits });
  const byFunction = define('Function', { isValid: answer('function') });
  return {
    function: byFunction,
    class: define('Class', {
      validatedBy: class {
        isValid = answer('class');
      },
    }),
    check: define('Check', { createCheck: () => answer('check') }),
    either: define('Either', { composition: 'OR', composedOf: () => [v.Max(1), byFunction()] }),
  };
}

/** The classes of a model. Their callbacks write to `log`. */
export function classesOf(models, log) {
  const own = constraintsThatLog(log);
  const classes = models.map(() => class Generated {});
  const rulesOf = ({ leaf: { scalar, target, members }, containers }) => {
    const types =
      members && Object.fromEntries(members.map((index) => [index, () => classes[index]]));
    const cascade = types ? { discriminator: 'tag', types } : () => classes[target];
    return containers.reduceRight(
      (rules, kind) => [(kind === 'array' || kind === 'set' ? v.Each : v.Values)(...rules)],
      scalar ? SCALARS[scalar][0](own) : [v.Valid(cascade)],
    );
  };
  models.forEach(({ fields, hasClassRule }, index) => {
    const { prototype } = classes[index];
    fields.forEach((field, position) => {
      const name = `field${position}`;
      const applies = (holder) => log.push(['when', holder.id]) > 0 && holder.id % 3 > 0;
      const rules = [
        ...rulesOf(field),
        ...(field.access === 'conditional' ? [v.When(applies)] : []),
      ];
      if (field.access === 'getter') {
        Object.defineProperty(prototype, name, {
          configurable: true,
          get() {
            log.push(['get', this.id]);
            return this[`_${name}`];
          },
        });
      }
      for (const rule of rules)
        rule(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
    });
    if (hasClassRule) own.function()(classes[index]);
  });
  return classes;
}

const CONTAINERS = {
  array: (items) => items,
  set: (items) => new Set(items),
  map: (items) => new Map(items.entries()),
  record: (items) => Object.fromEntries(items.map((item, index) => [`key${index}`, item])),
};

/**
 * An object of the first class. One value in `rarity` is faulty;
 * `links` says whether an object may be one of those above it, or any that was made before.
 */
export function graphOf(models, classes, seed, { rarity, links }) {
  const { pick: oneOf, chance, list } = randomFrom(seed);
  const isFaulty = () => rarity > 0 && chance(1 / rarity);
  const subclasses = classes.map((type) => class Subclass extends type {});
  const made = [];

  function objectOf(index, above) {
    const earlier = { none: [], cycles: above, any: made }[links].filter(
      ({ tag }) => +tag === index,
    );
    if (earlier.length > 0 && chance(1 / 3)) return oneOf(earlier);
    if (above.length > 0 && made.length > 12) return null;
    const prototypes = [
      Object.prototype,
      null,
      classes[index].prototype,
      subclasses[index].prototype,
    ];
    const object = Object.create(oneOf(prototypes));
    Object.assign(object, { id: made.push(object), tag: oneOf([index, String(index)]) });
    if (isFaulty()) object[oneOf(['verdict', 'tag'])] = oneOf(['bad', 'throw']);
    models[index].fields.forEach(({ leaf, containers, access }, position) => {
      const isBehindGetter = access === 'getter' && object instanceof classes[index];
      object[`${isBehindGetter ? '_' : ''}field${position}`] = valueOf(leaf, containers, [
        ...above,
        object,
      ]);
    });
    return object;
  }

  function valueOf(leaf, [kind, ...inner], above) {
    const { scalar, target, members } = leaf;
    if (kind === undefined && scalar) return oneOf(SCALARS[scalar][isFaulty() ? 2 : 1]);
    if (isFaulty()) return oneOf([5, 'text', [[]], new Date(0)]);
    if (kind === undefined) return objectOf(members ? oneOf(members) : target, above);
    return CONTAINERS[kind](list(0, 2, () => valueOf(leaf, inner, above)));
  }

  return objectOf(0, []);
}
