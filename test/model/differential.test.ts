import { expect, test } from '@jest/globals';
import { createValidator, Each, Min, NotNull, Valid, ValidationError } from 'validate-on-call';
import { backEnds, summary } from '../support/back-ends.js';
import { valueExtractors } from '../support/containers.js';
import { make } from '../support/fixtures.js';
import { generateModel, PLAIN_GROUPS, SEQUENCES } from './generated/models.js';
import { expectedViolations } from './generated/oracle.js';
import { randomFrom, RUNS } from './generated/random.js';
import { valuesFor } from './generated/values.js';

const VALUES_PER_MODEL = 6;
const TIMEOUT = 60_000 + RUNS * 200;

const validatorsWith = (options) =>
  backEnds.map(([, backEnd]) => createValidator({ onWarning() {}, ...options, ...backEnd }));

function groupsFrom({ list, pick, chance }, ordered) {
  return chance(0.3)
    ? [PLAIN_GROUPS[0]]
    : list(1, 2, () => pick(ordered ? [...PLAIN_GROUPS, ...SEQUENCES] : PLAIN_GROUPS));
}

function validatorOptions({ chance, pick }) {
  return {
    // Without a wrapper that unwraps by default, constraints take the direct way.
    valueExtractors: chance(0.2)
      ? valueExtractors
      : valueExtractors.filter((each) => !each.unwrapByDefault),
    limits: chance(0.3) ? pick([{ depth: 1 }, { depth: 2 }, { depth: 3 }, { violations: 3 }]) : {},
    traversableResolver: chance(0.1)
      ? {
          isReachable: (_, { name }) => !name.endsWith('1'),
          isCascadable: (holder) => holder?.mark !== 0,
        }
      : undefined,
  };
}

/** A random call, as a function of the validator. */
function callFrom(random, model) {
  const { chance, pick } = random;
  const { object, valueOf } = valuesFor(random, model, { wrongKinds: true, rare: true });
  const spec = pick(model.specs);
  const { type, method } = spec;
  const subject = object(spec);
  const options = {
    as: type,
    groups: groupsFrom(random, true),
    partial: chance(0.15),
    failFast: chance(0.1),
    failFastOnPropertyViolation: chance(0.15),
  };
  const suffix = model.isAsync && chance(0.9) ? 'Async' : '';
  const receiver = new type();
  const field = pick(spec.fields);
  const [name, ...args] = pick([
    ...Array(4).fill(() => ['validate', subject, options]),
    () => ['validateProperty', subject, field.name, options],
    () => ['validateValue', type, field.name, valueOf(field), options],
    () => ['validateParameters', receiver, method.name, method.parameters.map(valueOf), options],
    () => ['validateReturnValue', receiver, method.name, valueOf(method.result), options],
    ...Array(2).fill(() => [
      'bind',
      type,
      chance(0.1) ? null : subject,
      { ...options, unknownKeys: pick(['keep', 'reject']), source: pick(['json', 'json', 'text']) },
    ]),
  ])();
  return async (validator) => {
    const result = await { ...validator, ...validator.executables }[name + suffix](...args);
    return result.violations ?? result;
  };
}

/** All that a caller can see of a call. Objects are numbered, so that identities compare too. */
async function outcomeOf(call, validator, calls) {
  const objects = [];
  const label = (value) => {
    if (typeof value !== 'object' || value === null) return String(value);
    if (!objects.includes(value)) objects.push(value);
    return `${value.constructor.name} ${objects.indexOf(value)} ${value.mark}`;
  };
  const shown = ({ path, constraint, message, invalidValue, leafBean, rootBean }) => {
    const nodes = [...path].map((node) => [
      node.kind,
      node.container?.name,
      node.slot,
      label(node.value),
    ]);
    return [
      path,
      path.pointer,
      constraint,
      message,
      ...[invalidValue, leafBean, rootBean].map(label),
      ...nodes,
    ].join(' | ');
  };
  try {
    return { violations: (await call(validator)).map(shown), calls: calls.splice(0) };
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return { error: `${error.code} ${error.message}`, calls: calls.splice(0) };
  }
}

test(
  'the compiler and the interpreter agree in violations, order and validator calls',
  async () => {
    const tally = { valid: 0, invalid: 0, thrown: 0 };
    for (let seed = 0; seed < RUNS; seed++) {
      const random = randomFrom(seed);
      const model = generateModel(random, { ordered: random.chance(0.6), rare: true });
      const [compiler, interpreter] = validatorsWith(validatorOptions(random));
      for (let round = 0; round < VALUES_PER_MODEL; round++) {
        const call = callFrom(random, model);
        const expected = await outcomeOf(call, interpreter, model.calls);
        expect({ seed, round, ...(await outcomeOf(call, compiler, model.calls)) }).toEqual({
          seed,
          round,
          ...expected,
        });
        tally[expected.error ? 'thrown' : expected.violations.length > 0 ? 'invalid' : 'valid']++;
      }
    }
    // Two back ends that only ever threw, or only ever passed, would agree too.
    expect(Math.min(tally.valid, tally.invalid)).toBeGreaterThan(tally.thrown);
  },
  TIMEOUT,
);

test.each([
  ['plain groups and values of the wrong kind, in order', false],
  ['sequences and a redefined Default', true],
])(
  'both back ends agree with a naive oracle on %s',
  (_, ordered) => {
    let invalid = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      const random = randomFrom(seed);
      const model = generateModel(random, { ordered });
      const validators = validatorsWith({ limits: { violations: Infinity } });
      for (let round = 0; round < VALUES_PER_MODEL; round++) {
        const spec = random.pick(model.specs);
        const root = valuesFor(random, model, { wrongKinds: !ordered }).object(spec);
        const groups = groupsFrom(random, ordered);
        const listed = expectedViolations(model.specs, spec, root, groups);
        const expected = ordered ? [...new Set(listed)].sort() : listed;
        for (const validator of validators) {
          const found = summary(validator.validate(root, { as: spec.type, groups }));
          expect({ seed, round, found: ordered ? found.sort() : found }).toEqual({
            seed,
            round,
            found: expected,
          });
        }
        if (expected.length > 0) invalid++;
      }
    }
    expect(invalid).toBeGreaterThan(RUNS / 2);
  },
  TIMEOUT,
);

class Leaf {
  @NotNull() name = 'leaf';
}
class Link {
  @Valid(() => Link) left;
  @NotNull() name;
  @Valid(() => Link) right;
  @Valid(() => Leaf) leaf = new Leaf();
  // Enough work that the engine remembers the object as valid.
  @Each(Min(0)) numbers = Array(70).fill(1);
}
class Fork {
  @Valid(() => Link) left;
  @Valid(() => Link) right;
}

test(
  'both back ends report a linked object on every path that does not cross itself',
  () => {
    const validators = validatorsWith({});
    const namelessFrom = (link, path, above) =>
      link === null || above.includes(link)
        ? []
        : [
            ...namelessFrom(link.left, `${path}.left`, [...above, link]),
            ...(link.name === null ? [`${path}.name: NotNull`] : []),
            ...namelessFrom(link.right, `${path}.right`, [...above, link]),
          ];
    for (let seed = 0; seed < RUNS * VALUES_PER_MODEL; seed++) {
      const { list, pick, chance } = randomFrom(seed);
      const links = list(2, 6, () => make(Link, { name: chance(0.25) ? null : 'link' }));
      const fork = new Fork();
      for (const each of [fork, ...links])
        Object.assign(each, { left: pick([null, ...links]), right: pick(links) });
      const expected = ['left', 'right'].flatMap((side) => namelessFrom(fork[side], side, []));
      for (const validator of validators) {
        expect({ seed, found: summary(validator.validate(fork)) }).toEqual({
          seed,
          found: expected,
        });
      }
    }
  },
  TIMEOUT,
);

test.each([1, 2, 3, 4])(
  'both back ends allow objects to nest exactly as deep as a limit of %i',
  (depth) => {
    // The last link has a leaf, which is one level more.
    const chain = (length) =>
      length === 0
        ? new Leaf()
        : make(Link, { name: 'link', left: length > 1 ? chain(length - 1) : null });
    for (const validator of validatorsWith({ limits: { depth } })) {
      expect(validator.validate(chain(depth - 1))).toEqual([]);
      expect(() => validator.validate(chain(depth))).toThrow(/levels deep/);
    }
  },
);
