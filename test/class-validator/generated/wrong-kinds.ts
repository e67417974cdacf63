const isObject = (value) => typeof value === 'object' && value !== null;

/** Each makes a value of another kind from one that may be right, so that rules within still have work. */
const CHANGES = [
  () => null,
  (value) => [value],
  (value) => [value, null],
  (value) => [value, 'a', 0, false],
  (value) => [[value], value],
  (value) => [[[value, null]], []],
  (value) => ({ 0: value }),
  (value) => ({ 1: value, length: 2 }),
  (value) => ({ x: value, y: [value] }),
  (value) => ({ kind: 'k1', x: value }),
  (value) => JSON.stringify(value),
  (value) => (isObject(value) ? Object.values(value) : {}),
  (value) => (isObject(value) ? (Object.values(value)[0] ?? 0) : []),
  (value) => (Array.isArray(value) ? { ...value } : true),
  (value) => (isObject(value) ? '' : { valueOf: value }),
  (value) => (isObject(value) ? 5 : { constructor: value, then: value }),
];

export function otherKind({ pick }, value) {
  return pick(CHANGES)(value);
}

/** A copy in which each value below the top is of another kind with the given probability. */
export function withWrongKinds(random, value, odds) {
  if (!isObject(value)) return value;
  const changed = (item) => {
    const copy = withWrongKinds(random, item, odds);
    return random.chance(odds) ? otherKind(random, copy) : copy;
  };
  return Array.isArray(value)
    ? value.map(changed)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, changed(item)]));
}
