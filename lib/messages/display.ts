import { isDate, isRegExp, isSet, textOf } from '../report/values.js';

const SHOWN_ITEMS = 100;
const SHOWN_DEPTH = 3;

/** A value as it reads in a message. Lists may be input, so they are cut short. */
export function display(value: unknown, depth = 0): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'function') return value.name;
  if (isRegExp(value)) return value.source;
  if (isDate(value)) return value.toJSON() ?? textOf(value);
  if (!Array.isArray(value) && !isSet(value)) return textOf(value);
  if (depth === SHOWN_DEPTH) return '[…]';
  const items: string[] = [];
  for (const item of value) {
    if (items.length === SHOWN_ITEMS) return `[${items.join(', ')}, …]`;
    items.push(display(item, depth + 1));
  }
  return `[${items.join(', ')}]`;
}
