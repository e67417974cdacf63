// Seeded models that mix all shapes, described so that each library can build its own.
import { parsed } from './inputs.js';
import { seeded } from './random.js';
import { isEven, SKU } from './shared.js';
import { verdict } from './workloads.js';

export const SWEEP_SIZE = 32;

const SLUG = /^[a-z]+(?:-[a-z]+)*$/;
const hasNoSpace = (text) => !text.includes(' ');

/** `strict` is a further upper bound, in a group that only some models ask for. */
function modelOf({ random, oneOf, word }) {
  const SCALARS = [
    () => ({ kind: 'text', max: 30 + random(70) }),
    () => ({ kind: 'text', max: 100, strict: 50 }),
    () => ({ kind: 'pattern', pattern: oneOf([SKU, SLUG]) }),
    () => ({ kind: 'integer', max: 100 + random(10_000) }),
    () => ({ kind: 'number', max: 5000, strict: 1000 }),
    () => ({ kind: 'boolean' }),
    () => ({
      kind: 'enum',
      values: [...new Set(Array.from({ length: 2 + random(7) }, () => word(10)))],
    }),
    () => ({ kind: oneOf(['uuid', 'email', 'date']) }),
  ];
  const CUSTOM = [
    { kind: 'integer', max: 1000, custom: isEven },
    { kind: 'text', max: 50, custom: hasNoSpace },
  ];
  const hasCustom = random(3) === 0;
  const scalar = () => (hasCustom && random(6) === 0 ? oneOf(CUSTOM) : oneOf(SCALARS)());
  let names = 0;
  const fields = (count, depth) =>
    Array.from({ length: count }, () => ({
      name: `${word(8)}${names++}`,
      isOptional: random(5) === 0,
      type: anyType(depth),
    }));
  const object = (depth) => ({ kind: 'object', fields: fields(2 + random(5), depth + 1) });
  const union = (depth) => ({
    kind: 'union',
    members: Array.from({ length: 2 + random(5) }, (_, index) => ({
      tag: `${word(7)}${index}`,
      fields: fields(1 + random(4), depth + 2),
    })),
  });
  const list = (item) => ({ kind: 'list', item, length: 2 + random(12) });
  const STRUCTURES = [
    object,
    union,
    () => list(scalar()),
    () => list(list(scalar())),
    (depth) => list(object(depth)),
    (depth) => list(union(depth)),
    () => ({ kind: 'tree', fields: fields(1 + random(3), Infinity) }),
  ];
  const anyType = (depth) =>
    depth < 3 && random(4 + depth) === 0 ? oneOf(STRUCTURES)(depth) : scalar();
  return { root: { kind: 'object', fields: fields(3 + random(10), 0) }, isStrict: random(2) === 0 };
}

function valueOf(type, makers, levels = 3) {
  const { random, oneOf, word } = makers;
  const entries = ({ fields }) =>
    Object.fromEntries(
      fields
        .filter(({ isOptional }) => !isOptional || random(3) > 0)
        .map(({ name, type }) => [name, valueOf(type, makers)]),
    );
  switch (type.kind) {
    case 'text':
      return word(30);
    case 'pattern':
      return type.pattern === SKU ? makers.sku() : `${word(8)}-${word(8)}`;
    case 'integer':
      return 2 * random(50);
    case 'number':
      return random(100_000) / 100;
    case 'boolean':
      return random(2) === 0;
    case 'enum':
      return oneOf(type.values);
    case 'object':
      return entries(type);
    case 'union': {
      const member = oneOf(type.members);
      return { kind: member.tag, ...entries(member) };
    }
    case 'list':
      return Array.from({ length: 1 + random(type.length) }, () => valueOf(type.item, makers));
    case 'tree':
      return {
        ...entries(type),
        children: Array.from({ length: levels && 1 + random(3) }, () =>
          valueOf(type, makers, levels - 1),
        ),
      };
    default:
      return makers[type.kind]();
  }
}

/** Puts a value that no rule admits at a random leaf. */
function spoil(value, makers) {
  const keys = Object.keys(value);
  if (keys.length === 0) return false;
  const key = makers.oneOf(keys);
  const member = value[key];
  if (typeof member !== 'object' || !spoil(member, makers))
    value[key] = typeof member === 'string' ? ' '.repeat(101) : -1;
  return true;
}

export function sweepWorkload(seed, index) {
  const makers = seeded(seed * 1_000_003 + index * 7919);
  const model = modelOf(makers);
  const inputs = (length) => parsed(Array.from({ length }, () => valueOf(model.root, makers)));
  return {
    ...verdict,
    model,
    inputs: () => inputs(64),
    faulty: () => inputs(16).filter((input) => spoil(input, makers)),
  };
}
