import 'reflect-metadata';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import * as t from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import * as v from 'class-validator';
import { COMMON_DECORATORS, DECORATORS } from './decorators.js';

/** How often the generated validators and transforms have run. */
export const calls = { validators: 0, transforms: 0 };

let classes = 0;

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const GROUPS = ['one', 'two'];
const ODD = [
  null,
  '',
  ' a ',
  '5',
  'true',
  'false',
  0,
  7,
  -1.5,
  true,
  false,
  [],
  [null],
  ['a', 1],
  [[1]],
  {},
  { a: 1 },
  [{}],
  [[{}]],
  { length: 2 },
  { toString: 1, a: 'a' },
];

const TRANSFORMS = [
  ({ value }) => (typeof value === 'string' ? value.trim() : value),
  ({ value }) => (typeof value === 'string' ? `${value}a` : value),
  ({ value }) => value ?? 'a',
  ({ value }) => (value === '' ? undefined : value),
  ({ value }) => [value].flat(),
  ({ value, obj, key }) => (typeof obj[key] === 'string' ? obj[key] : value),
  ({ value }) => value.trim(),
  ({ value }) => value,
];

const counted =
  (kind, run) =>
  (...args) => (calls[kind]++, run(...args));
const isFine = counted('validators', (value) => value !== 7 && value !== '');

@v.ValidatorConstraint({ name: 'differs' })
class Differs {
  validate = counted(
    'validators',
    (value, { object, constraints }) => value === undefined || value !== object[constraints[0]],
  );
  defaultMessage({ targetName }) {
    return `$property of ${targetName} is $value, like $constraint1`;
  }
}

@v.ValidatorConstraint({ async: true })
class Later {
  async validate(value) {
    await null;
    return isFine(value);
  }
}

const registered = (name, validate, options) => (target, propertyName) =>
  v.registerDecorator({
    name,
    target: target.constructor,
    propertyName,
    options,
    validator: { validate, defaultMessage: () => '$property is not fine' },
  });

const CUSTOM = [
  (options) => v.Validate(Differs, ['a'], options),
  (options) => v.Validate(Later, options),
  // An application's own, under the name of a built-in one.
  (options) => registered('isNotEmpty', isFine, options),
  (options) => registered('truthy', (value) => (isFine(value) ? 1 : 0), options),
  (options) =>
    registered(
      'mixed',
      (value) => (typeof value === 'string' ? Promise.resolve(isFine(value)) : isFine(value)),
      options,
    ),
  (options) => v.ValidateBy({ name: 'silent', validator: { validate: isFine } }, options),
];

function optionsFrom({ chance, pick, some }, each = false) {
  return {
    ...(each && { each }),
    ...(chance(0.08) && { groups: some(GROUPS, 0.6) }),
    ...(chance(0.04) && { always: chance(0.7) }),
    ...(chance(0.1) && {
      message: pick(['$target.$property: $value', ({ value }) => `bad ${typeof value}`]),
    }),
    ...(chance(0.15) && { context: pick([{ code: 1 }, { code: 2, hint: ['a'] }, {}]) }),
    ...(chance(0.04) && { validateIf: (_, value) => value !== null }),
  };
}

function scalar(random) {
  const { chance, pick } = random;
  const { name, type, sample, args } = pick(chance(0.5) ? COMMON_DECORATORS : DECORATORS);
  const each = type !== Array && chance(0.2);
  const alike = COMMON_DECORATORS.filter((other) => other.type === type);
  const decorators = [v[name](...args, optionsFrom(random, each))];
  if (chance(0.3))
    decorators.push(
      ((other) => v[other.name](...other.args, optionsFrom(random, each)))(pick(alike)),
    );
  if (chance(0.25)) decorators.push(pick(CUSTOM)(optionsFrom(random, each)));
  if (chance(type === Date ? 0.9 : 0.15)) decorators.push(t.Type(() => type));
  return {
    type: each ? pick([Array, Array, Set]) : type,
    decorators,
    sample: () => (each ? [sample, sample] : sample),
  };
}

function nested(random, depth) {
  const { chance, pick, list } = random;
  const members = list(1, chance(0.2) ? 2 : 1, () => generateClass(random, depth + 1));
  const form = pick(['one', 'one', 'list', 'list', 'set', 'map', 'grid']);
  const [{ type }] = members;
  const subTypes = members.map((member, index) => ({ name: `k${index}`, value: member.type }));
  const isTagged = members.length > 1 && form !== 'map';
  const union = isTagged
    ? { discriminator: { property: 'kind', subTypes }, keepDiscriminatorProperty: chance(0.5) }
    : {};
  const decorators = [
    ...list(chance(0.9) ? 1 : 0, chance(0.1) ? 2 : 1, () =>
      v.ValidateNested(optionsFrom(random, form !== 'one')),
    ),
    ...(chance(0.9) ? [t.Type(() => type, union)] : []),
    ...(chance(0.3) ? [form === 'list' ? v.IsArray() : v.IsDefined()] : []),
  ];
  const item = (odds) => {
    const index = isTagged ? pick([0, 1]) : 0;
    return random.chance(odds)
      ? pick(ODD)
      : { ...members[index].sample(odds), ...(isTagged && { kind: `k${index}` }) };
  };
  const sample = (odds) => {
    if (form === 'one') return item(odds);
    if (form === 'map') return { x: item(odds), y: item(odds) };
    const items = list(0, 2, () => item(odds));
    return form === 'grid' ? [items, []] : items;
  };
  return { type: { one: type, set: Set, map: Map }[form] ?? Array, decorators, sample };
}

function addProperty(random, target, name, depth, keys) {
  const { chance, pick, some } = random;
  const { type, decorators, sample } =
    depth < 2 && chance(0.3) ? nested(random, depth) : scalar(random);
  const scope = () => ({
    ...(chance(0.2) && { groups: some(GROUPS, 0.6) }),
    ...(chance(0.1) && { since: 2 }),
    ...(chance(0.15) && { [pick(['toPlainOnly', 'toClassOnly'])]: true }),
  });
  if (chance(0.05)) decorators.splice(0, Infinity, ...some([v.Allow(), v.ValidatePromise()], 0.6));
  if (chance(0.3)) decorators.push(v.IsOptional(optionsFrom(random)));
  if (chance(0.08)) decorators.push(v.ValidateIf((object) => object.a !== null));
  while (chance(0.15))
    decorators.push(t.Transform(counted('transforms', pick(TRANSFORMS)), scope()));
  const key = chance(0.06) ? `${name}_sent` : name;
  if (key !== name || chance(0.15))
    decorators.push(t.Expose({ ...(key !== name && { name: key }), ...scope() }));
  if (chance(0.03)) decorators.push(t.Exclude(chance(0.5) ? { toPlainOnly: true } : {}));
  Reflect.defineMetadata('design:type', type, target.prototype, name);
  for (const decorate of chance(0.5) ? decorators : decorators.reverse())
    decorate(target.prototype, name);
  keys.set(name, { key, sample });
}

/** class-transformer takes the keys of a Map for properties of its values' class, and we do not. */
function oddFor(type, key) {
  const isMap = defaultMetadataStorage.findTypeMetadata(type, key[0])?.reflectedType === Map;
  return isMap ? ODD.filter((value) => value?.a === undefined) : ODD;
}

function baseOf(random, depth) {
  const { chance, pick, some } = random;
  if (depth > 1 || chance(0.65)) return { type: class {}, keys: new Map() };
  const [one, other] = [generateClass(random, depth + 1), generateClass(random, depth + 1)];
  const chosen = some([...one.keys.keys()], 0.5);
  const only = (isKept) =>
    new Map([...one.keys].filter(([name]) => chosen.includes(name) === isKept));
  return pick([
    () => one,
    () => one,
    () => ({ type: PartialType(one.type), keys: one.keys }),
    () => ({ type: PickType(one.type, chosen), keys: only(true) }),
    () => ({ type: OmitType(one.type, chosen), keys: only(false) }),
    () => ({
      type: IntersectionType(one.type, other.type),
      keys: new Map([...one.keys, ...other.keys]),
    }),
  ])();
}

/** A class, and a maker of input for it in which each value is odd with the given probability. */
export function generateClass(random, depth = 0) {
  const { chance, pick, list } = random;
  const base = baseOf(random, depth);
  const keys = new Map(base.keys);
  const names = [...new Set(list(1, 3, () => pick(NAMES)))];
  // As the compiler defines fields, with or without a default.
  const fields = names
    .filter(() => chance(0.4))
    .map((name) => [name, chance(0.3) ? 'a' : undefined]);
  if (chance(0.05)) fields.push(['undecorated', 1]);
  class Dto extends base.type {
    constructor() {
      super();
      Object.assign(this, Object.fromEntries(fields));
    }
    get computed() {
      return 1;
    }
  }
  Object.defineProperty(Dto, 'name', { value: `Dto${classes++}` });
  for (const name of names) addProperty(random, Dto, name, depth, keys);
  if (chance(0.03)) t.Exclude()(Dto);
  // A class that has only class-transformer's decorators, unless it inherits rules.
  if (chance(0.1)) {
    t.Exclude()(Dto.prototype, 'extra');
    v.getMetadataStorage().validationMetadatas.delete(Dto);
  }
  const sample = (odds) => {
    const entries = [...keys.values()]
      .filter(() => !chance(odds))
      .map(({ key, sample: value }) => [key, chance(odds) ? pick(oddFor(Dto, key)) : value(odds)]);
    if (chance(odds))
      entries.push([
        pick(['extra', '_own', 'a', 'constructor', '__proto__', 'prototype', 'valueOf', '0']),
        pick(ODD),
      ]);
    return Object.fromEntries(chance(0.3) ? entries.reverse() : entries);
  };
  return { type: Dto, keys, sample };
}
