import type { Validator } from '../../lib/index.js';

/** `:name`, `*name`, or either with quotes. */
const NAME = /[:*](?:"([^"]*)"|([$\p{ID_Continue}]+))/gu;

/** Warns of the keys that a route has rules for, and that none of these paths can give it. */
export function warnOfPathKeys(
  validator: Validator,
  route: string,
  keys: readonly string[],
  paths: readonly string[],
  given: readonly string[] = [],
): void {
  const text = paths.join(' ');
  const names = [
    ...given,
    ...Array.from(text.matchAll(NAME), ([, quoted, name]) => quoted ?? name),
  ];
  // Routers number or name a wildcard that has no name, and a group of a pattern.
  const isUnnamed = (key: string): boolean => /^(?:\d+|\*|path)$/.test(key) && /[*(]/.test(text);
  for (const key of keys.filter((each) => !names.includes(each) && !isUnnamed(each))) {
    const known = names.length > 0 ? `has only ${[...new Set(names)].join(', ')}` : 'has none';
    validator.warn({
      code: 'UNKNOWN_PATH_KEY',
      message: `${route} reads the path parameter ${key}, but its path ${known}, so nothing is checked there. Give both the same name.`,
    });
  }
}
