// Works out the one form that all checks of an element allow.
import type { Class } from '../report/values.js';
import { ANY, checksOf, classIn, commonForm, hasRules, isTyped, shapeOf } from '../shape/checks.js';
import {
  isPure,
  type Condition,
  type Conditional,
  type ConstraintModel,
} from '../shape/constraints.js';
import { sameCheck, sameData } from '../shape/equality.js';
import { isSubclass } from '../shape/extractors.js';
import type { CascadeCheck, Check, Element, Form, Shape, UnionForm } from '../shape/shape.js';
import type { Build } from './context.js';
import { ownForm } from './own-form.js';

const DISJOINT: Form = { kind: 'never', hasRivals: false };
const RIVALS: Form = { kind: 'never', hasRivals: true };

/** Marks what a `When` further up governs. It holds, since it is asked up there. */
const GOVERNED: Condition = [[]];

export function resolved(build: Build, element: Element): Shape {
  const { label, checks, wire, constraints } = element;
  const part = (form: Form, own: readonly Check[]): Shape => shapeOf(label, { checks: own }, form);
  const others = checks.filter(({ kind }) => kind !== 'anyOf');
  // These come last, so that all others narrow each of their lists. A subclass may have repeated one.
  const anyOf = checksOf(element, 'anyOf').filter(
    (check, index, all) => all.findIndex((other) => sameCheck(other, check)) === index,
  );
  const common = others.reduce(
    (form, check) => narrow(build, part(form, []), part(formOf(check), [])),
    startingForm(build, element),
  );
  const whole = anyOf.reduce(
    (shape, check) => joined(build, shape, part(formOf(check), [check])),
    shapeOf(label, { checks: others, wire, constraints }, common),
  );
  return shapeOf(label, element, whole);
}

/** The class that `Valid` names beats any other. One that only the compiler names yields to `AnyOf`. */
function startingForm(build: Build, element: Element): Form {
  const own = ownForm(element);
  const isDeclared = checksOf(element, 'type').length > 0;
  const names = ({ target, union }: CascadeCheck): boolean => (target ?? union) !== undefined;
  if (
    checksOf(element, 'cascade').some(names) &&
    (own.kind === 'object' || (!isDeclared && own.kind !== 'list'))
  )
    return ANY;
  const lists = checksOf(element, 'anyOf').flatMap((check) => check.lists);
  if (isDeclared || own.kind !== 'object' || own.type === undefined || lists.length === 0)
    return own;
  return !build.declaresData(own.type) ||
    lists.some((list) => list.kind === 'tagged' || classIn(list))
    ? ANY
    : own;
}

function formOf(check: Check): Form {
  return check.condition ? withInnerGoverned(writtenForm(check)) : writtenForm(check);
}

function writtenForm(check: Check): Form {
  switch (check.kind) {
    case 'type':
      return ANY;
    case 'contents':
      if (check.slot === 'each') return { kind: 'list', item: check.item };
      if (typeof check.slot !== 'string') return ANY;
      return {
        kind: 'record',
        isMap: false,
        [check.slot === 'keys' ? 'key' : 'value']: check.item,
      };
    case 'tuple':
      return { kind: 'tuple', items: check.lists };
    case 'anyOf': {
      const options = check.lists.map((shape, index) => ({ index, shape }));
      return { kind: 'union', common: ANY, anyOf: check, options };
    }
    case 'cascade':
      if (check.union) return { kind: 'tagged', ...check.union };
      return check.target ? { kind: 'object', type: check.target } : ANY;
  }
}

function governed<Part extends Conditional>(part: Part, condition: Condition | undefined): Part {
  return condition && !part.condition ? { ...part, condition } : part;
}

/** The shape with its condition moved to all that it has. */
function unconditional(shape: Shape): Shape {
  const { label, condition, constraints, checks } = shape;
  if (condition === undefined) return shape;
  const moved = {
    constraints: constraints.map((each) => governed(each, condition)),
    checks: checks.map((each) => governed(each, condition)),
    condition: undefined,
  };
  return shapeOf(label, { ...shape, ...moved }, withInnerGoverned(shape));
}

function withInnerGoverned(form: Form): Form {
  const under = (inner: Shape): Shape => governed(inner, GOVERNED);
  if (form.kind === 'list') return { ...form, item: form.item && under(form.item) };
  if (form.kind === 'tuple') return { ...form, items: form.items.map(under) };
  if (form.kind === 'record')
    return { ...form, key: form.key && under(form.key), value: form.value && under(form.value) };
  if (form.kind !== 'union') return form;
  return { ...form, options: form.options.map((each) => ({ ...each, shape: under(each.shape) })) };
}

/** The shape of the values that pass both. It is read as the second says, where the two differ. */
function both(build: Build, first: Shape, second: Shape): Shape {
  const [one, other] = [unconditional(first), unconditional(second)];
  const given = Object.entries(other.wire).filter(
    ([, value]) => value !== undefined && value !== false,
  );
  const transforms = [one, other].flatMap(({ wire }) => wire.transforms ?? []);
  const element = {
    ...other,
    namedType: other.namedType ?? one.namedType,
    wire: { ...one.wire, ...Object.fromEntries(given), transforms: transforms[0] && transforms },
    presence: {
      ...other.presence,
      isOptional: one.presence.isOptional && other.presence.isOptional,
    },
    constraints: [...one.constraints, ...other.constraints],
    checks: [...one.checks, ...other.checks],
    allowsAny: one.allowsAny || other.allowsAny,
  };
  return shapeOf(other.label, element, narrow(build, one, other));
}

type Joiner = (left: Shape | undefined, right: Shape | undefined) => Shape | undefined;

function narrow(build: Build, one: Shape, other: Shape): Form {
  if (one.kind === 'never' || other.kind === 'never') return one.kind === 'never' ? one : other;
  if (one.kind === 'union') return narrowUnion(build, one, other);
  if (other.kind === 'union') return narrowUnion(build, other, one);
  if (!isTyped(one) || !isTyped(other)) return isTyped(one) || other.kind === 'any' ? one : other;
  let hasRivals = false;
  const inner: Joiner = (left, right) => {
    const shape = left && right ? joined(build, left, right) : (left ?? right);
    hasRivals ||= left !== undefined && right !== undefined && isRivalry(shape as Shape);
    return shape;
  };
  const form =
    narrowPair(build, one, other, inner) ??
    narrowPair(build, other, one, (right, left) => inner(left, right));
  return hasRivals ? RIVALS : (form ?? DISJOINT);
}

/** Knows each pair of kinds that have values in common, in one of its two orders. */
function narrowPair(build: Build, one: Form, other: Form, inner: Joiner): Form | undefined {
  if (one.kind === 'object') return narrowObject(build, one.type, other);
  if (one.kind === 'scalar' && other.kind === 'scalar')
    return one.type === other.type ? one : undefined;
  if (one.kind === 'tagged' && other.kind === 'tagged')
    return sameData([one.discriminator, one.types], [other.discriminator, other.types])
      ? one
      : RIVALS;
  if (one.kind === 'tagged' && other.kind === 'record') return other.isMap ? undefined : RIVALS;
  if (one.kind === 'record' && other.kind === 'record')
    return {
      kind: 'record',
      isMap: one.isMap || other.isMap,
      key: inner(one.key, other.key),
      value: inner(one.value, other.value),
    };
  if (one.kind === 'tuple' && other.kind === 'tuple' && one.items.length === other.items.length)
    return {
      kind: 'tuple',
      items: one.items.map((item, index) => inner(item, other.items[index]) as Shape),
    };
  if (one.kind !== 'list') return undefined;
  if (other.kind === 'tuple' && one.type !== 'set')
    return { kind: 'tuple', items: other.items.map((item) => inner(one.item, item) as Shape) };
  // A collection class may have keys as well as items.
  if (other.kind === 'record') return one.type === undefined && !other.isMap ? one : undefined;
  const isAlike = other.kind === 'list' && (!one.type || !other.type || one.type === other.type);
  return isAlike
    ? { kind: 'list', type: one.type ?? other.type, item: inner(one.item, other.item) }
    : undefined;
}

function narrowObject(build: Build, type: Class | undefined, other: Form): Form | undefined {
  const own: Form = { kind: 'object', type };
  const isWithin = (narrower: Class | undefined, wider: Class | undefined): boolean =>
    wider === undefined ||
    narrower === wider ||
    (narrower !== undefined && isSubclass(narrower, wider));
  if (other.kind === 'object')
    return isWithin(other.type, type) ? other : isWithin(type, other.type) ? own : RIVALS;
  if (other.kind === 'tagged')
    return [...other.types.values()].every((each) => isWithin(each, type)) ? other : RIVALS;
  const isPlain = other.kind === 'record' && !other.isMap;
  if (type === undefined || other.kind === 'scalar') return isPlain ? other : undefined;
  // A collection class goes by its contents, unless it has rules of its own.
  if (!build.declaresData(type)) return other;
  return build.settings.extractors.isContainerClass(type) ? own : isPlain ? RIVALS : undefined;
}

/** The pairs of lists multiply with each `AnyOf` on an element. */
const MOST_OPTIONS = 1024;

function isRivalry(form: Form): boolean {
  return form.kind === 'never' && form.hasRivals;
}

/** As `both`. But a list of a later union that meets only rivals is surely meant to pass, and is not just dropped. */
function joined(build: Build, earlier: Shape, later: Shape): Shape {
  const leaves = (shape: Shape): Shape[] =>
    shape.kind === 'union' ? shape.options.flatMap((option) => leaves(option.shape)) : [shape];
  const areRivals =
    earlier.kind === 'union' &&
    later.kind === 'union' &&
    (leaves(earlier).length * leaves(later).length > MOST_OPTIONS ||
      leaves(later).some((leaf) => isRivalry(narrow(build, earlier, leaf))));
  return areRivals ? shapeOf(later.label, {}, RIVALS) : both(build, earlier, later);
}

/** Keeps the lists that leave a value possible. */
function narrowUnion(build: Build, union: UnionForm, rest: Shape): Form {
  // Where the lists convert differently, the constraints on all of them help to choose.
  const helps = (each: ConstraintModel): boolean =>
    rest.kind !== 'scalar' && each.definition.kinds !== undefined && isPure(each);
  const { separator } = rest.wire;
  const outer = {
    ...rest,
    constraints: rest.constraints.filter(helps),
    wire: { separator },
    presence: { ...rest.presence, isOptional: true },
  };
  const addsNothing = outer.kind === 'any' && !hasRules(outer);
  const all = union.options.map(({ index, shape }) => ({
    index,
    shape: addsNothing ? shape : both(build, outer, shape),
  }));
  // A list that has rivals within itself stays, for the back ends to refuse.
  const options = all.filter(
    ({ index, shape }) => shape.kind !== 'never' || isRivalry(union.anyOf.lists[index] as Shape),
  );
  const hasRivals = all.some(({ shape }) => isRivalry(shape));
  if (options.length === 0) return hasRivals ? RIVALS : DISJOINT;
  const common = narrow(build, shapeOf('', {}, commonForm(rest)), shapeOf('', {}, union.common));
  return { kind: 'union', common, anyOf: union.anyOf, options };
}
