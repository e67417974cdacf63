import { DECIMAL_TEXT } from '../formats/decimal.js';
import { declarationError } from '../report/faults.js';
import { isRegExp, textOf, type Attributes } from '../report/values.js';
import type { AttributeSpec } from './constraint-types.js';
import type { ConstraintUse } from './declarations.js';
import { OPTION_NAMES } from './define-constraint.js';

const TYPES: Record<string, readonly [wanted: string, test: (value: unknown) => boolean]> = {
  text: ['text', (value) => typeof value === 'string'],
  boolean: ['true or false', (value) => typeof value === 'boolean'],
  integer: ['a whole number', Number.isInteger],
  numeric: [
    'a number, a bigint or decimal text',
    (value) =>
      typeof value === 'string'
        ? DECIMAL_TEXT.test(value)
        : typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value)),
  ],
  pattern: ['a RegExp or its source', (value) => typeof value === 'string' || isRegExp(value)],
};

/** What the value should have been, if it is not that. */
function wantedInstead({ type }: AttributeSpec, value: unknown): string | undefined {
  if (typeof type !== 'string') {
    return type.includes(value as string) ? undefined : `one of ${type.join(', ')}`;
  }
  const [wanted, test] = TYPES[type] ?? [];
  return test === undefined || test(value) ? undefined : wanted;
}

/** The attributes of a use, checked and with their defaults. */
export function resolveAttributes(
  { definition, attributes }: ConstraintUse,
  label: string,
): Attributes {
  const specs = definition.attributes;
  if (specs === undefined) return Object.freeze({ ...attributes });
  const fail = (text: string): never => {
    throw declarationError('INVALID_ATTRIBUTE', label, `${definition.name} ${text}`);
  };
  for (const name of Object.keys(attributes)) {
    if (Object.hasOwn(specs, name)) continue;
    const known = [...Object.keys(specs), ...OPTION_NAMES];
    fail(`has no attribute ${name}. It takes ${known.join(', ')}`);
  }
  const resolved: Record<string, unknown> = {};
  for (const [name, spec] of Object.entries(specs)) {
    const given = attributes[name];
    if (given === undefined) {
      if (spec.required) fail(`needs its attribute ${name}`);
      if (spec.default !== undefined) resolved[name] = spec.default;
      continue;
    }
    const values: unknown[] = spec.list && Array.isArray(given) ? given : [given];
    for (const value of values) {
      const wanted = wantedInstead(spec, value);
      if (wanted !== undefined) fail(`needs ${wanted} as ${name}, not ${textOf(value)}`);
    }
    resolved[name] = spec.list ? Object.freeze([...values]) : given;
  }
  return Object.freeze(resolved);
}
