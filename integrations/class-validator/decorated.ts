import type { Class } from '../../lib/index.js';
import { byClass, metadataOf } from './check/metadata.js';
import { lineOf } from './classes.js';
import { decoratedProperties, transformerTables } from './read/metadata.js';

/**
 * Whether a class has a decorator of either library. It gets its first only as a table grows. Beside
 * rules of ours, class-transformer's alone do not count, since they are mostly meant for responses.
 */
export function watchDecorators(type: Class, hasOwnRules = false): () => boolean {
  const tables = [byClass(), ...(hasOwnRules ? [] : transformerTables())];
  let known = -1;
  let isFound = false;
  return () => {
    if (isFound) return true;
    let size = 0;
    for (const table of tables) size += table.size;
    if (size === known) return false;
    known = size;
    return (isFound = lineOf(type).some((each) => tables.some((table) => table.has(each))));
  };
}

/** The properties that have a decorator of either library. */
export function propertiesOf(type: Class): string[] {
  return [...new Set([...metadataOf(type).keys(), ...decoratedProperties(type)])];
}
