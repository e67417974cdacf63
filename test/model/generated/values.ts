import { Box, Optional } from '../../support/containers.js';

/**
 * Makes values for the specs of a model: mostly fitting, with subclasses, plain objects, shared
 * objects and cycles. `wrongKinds` and `rare` allow more.
 */
export function valuesFor(random, { specs, isAsync }, { wrongKinds, rare }) {
  const mayPromise = rare && isAsync;
  const { chance, pick, list } = random;
  const made = [];
  // Paths multiply with each reference to an earlier object.
  let reuses = 3;
  const faultiness = pick([0, 0.1, 0.6]);
  const mark = () => (chance(faultiness) ? pick([0, 1, 2]) : 3);

  function object(target, mayBePlain = true) {
    const isPlain = mayBePlain && chance(0.3);
    const spec = isPlain
      ? target
      : pick([target, ...specs.filter(({ line }) => line.includes(target))]);
    const value = Object.assign(isPlain ? {} : new spec.type(), { mark: mark() });
    if (rare) value.kind = pick(['first', 'first', 'first', 'second', 'unknown', undefined]);
    made.push({ spec, value });
    for (const field of spec.line.flatMap(({ fields }) => fields))
      value[field.name] =
        mayPromise && chance(0.05) ? Promise.resolve(valueOf(field)) : valueOf(field);
    return value;
  }

  function reference({ target, isBare }) {
    const earlier = made.filter(
      ({ spec, value }) => spec === target || value instanceof target.type,
    );
    if (earlier.length > 0 && chance(0.4) && reuses-- > 0) return pick(earlier).value;
    if (made.length >= 8) return null;
    return isBare && chance(0.3) ? [object(target, false)] : object(target, !isBare);
  }

  function container({ shape, inner, lists }) {
    if (shape === 'anyOf') return valueOf(pick(lists));
    if (shape === 'tuple') return lists.slice(chance(0.1) ? 1 : 0).map(valueOf);
    if (shape === 'optional') return new Optional(valueOf(inner));
    const items = list(0, 3, () => valueOf(inner));
    if (shape === 'keys') return new Map(items.map((item) => [item, 1]));
    if (shape === 'values') {
      const entries = items.map((item, index) => [`key${index}`, item]);
      return chance(0.5) ? new Map(entries) : Object.fromEntries(entries);
    }
    // Enough work that the engine remembers the object as valid.
    if (chance(0.3)) items.push(...Array(70).fill(null));
    return rare && chance(0.2) ? new Set(items) : items;
  }

  function valueOf(element) {
    if (chance(0.12)) return pick([null, undefined]);
    if (wrongKinds && chance(faultiness / 5)) return pick(['text', 4, true, [], new Date(0)]);
    if (element.shape === 'cascade') return reference(element.cascade);
    if (element.shape !== 'scalar') return container(element);
    return rare && chance(0.2) ? pick(['aa', '', NaN, new Box(mark())]) : mark();
  }

  return { object, valueOf };
}
