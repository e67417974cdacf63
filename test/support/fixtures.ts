import { defineConstraint } from 'validate-on-call';

/** An instance of a class with these properties. */
export function make(type, properties = {}) {
  return Object.assign(new type(), properties);
}

/** An instance of a class with these keys and no other, as binding makes it. */
export function bound(type, properties) {
  return Object.assign(Object.create(type.prototype), properties);
}

/** A rule named `name` that no value passes, not even null. */
export function fails(name, ...groups) {
  return defineConstraint({ name, acceptsNull: true, isValid: () => false })({ groups });
}

/** A rule that asks `isValid`, and the list of the values that it has been asked about. */
export function watched(name, isValid, { groups, ...traits } = {}) {
  const seen = [];
  const constraint = defineConstraint({
    name,
    ...traits,
    isValid(value, context) {
      seen.push(value);
      return isValid(value, context);
    },
  });
  return { rule: constraint({ groups }), seen };
}

/** A class with these rules on its fields, applied as decorators would apply them. */
export function classWith(fields, { name = 'Subject', base = Object, rules = [] } = {}) {
  const type = base === Object ? class {} : class extends base {};
  Object.defineProperty(type, 'name', { value: name });
  for (const [field, list] of Object.entries(fields)) {
    for (const rule of list.toReversed()) rule(type.prototype, field);
  }
  for (const rule of rules.toReversed()) rule(type);
  return type;
}

/** The violations of one value under these rules, as a property named `value`. */
export function checkValue(validator, rules, value, options?) {
  return validator.validate(make(classWith({ value: rules }), { value }), options);
}

/** The nodes of a path as `kind name`, with `{position}` where a node is in an iterable. */
export function nodesOf({ path }) {
  return [...path].map(({ kind, name, inIterable, index, key }) =>
    [kind, name, inIterable ? `{${index ?? key ?? ''}}` : null].filter(Boolean).join(' '),
  );
}
