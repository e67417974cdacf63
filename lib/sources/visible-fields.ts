import { asWritten } from '../report/values.js';
import type { Level } from './level.js';
import { membersOf, outlineOf } from './outline.js';

/** What a class gives away about its fields without being constructed. */
export interface VisibleFields {
  readonly names: ReadonlySet<string>;
  /** Its source has field definitions, so its compiler has not erased those without a value. */
  readonly isListed: boolean;
}

/** `this.name`, or the `(this, "name"` of a compiler's helper. */
const MENTION = /\bthis(?:\.|,\s*["'])([\p{ID_Continue}$]+)/gu;

export function visibleFields({ type, prototype, declarations }: Level): VisibleFields {
  const source = Function.prototype.toString.call(asWritten(type));
  const defined = fieldDefinitions(asWritten(type));
  const names = new Set([
    ...defined,
    ...Array.from(source.matchAll(MENTION), ([, name]) => name as string),
    ...Object.getOwnPropertyNames(prototype).filter((name) => name !== 'constructor'),
    ...declarations.members.keys(),
  ]);
  return { names, isListed: defined.length > 0 };
}

function fieldDefinitions(type: object): string[] {
  const outline = [...(outlineOf(type) ?? [])];
  if (outline[0]?.text !== 'class') return [];
  return membersOf(outline.at(-1)?.inside ?? []).flatMap(({ name, isStatic, parameters }) =>
    isStatic || parameters ? [] : (name ?? []),
  );
}
