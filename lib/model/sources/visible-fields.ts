import { parseExpressionAt } from 'acorn';
import { asWritten } from '../../report/values.js';
import type { Level } from '../base/level.js';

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
  const defined = fieldDefinitions(source);
  const names = new Set([
    ...defined,
    ...Array.from(source.matchAll(MENTION), ([, name]) => name as string),
    ...Object.getOwnPropertyNames(prototype).filter((name) => name !== 'constructor'),
    ...declarations.members.keys(),
  ]);
  return { names, isListed: defined.length > 0 };
}

function fieldDefinitions(source: string): string[] {
  let node;
  try {
    node = parseExpressionAt(source, 0, {
      ecmaVersion: 'latest',
      checkPrivateFields: false,
      allowImportExportEverywhere: true,
    });
  } catch {
    // A native class has no source.
    return [];
  }
  if (node.type !== 'ClassExpression') return [];
  return node.body.body.flatMap((member) => {
    if (member.type !== 'PropertyDefinition' || member.static) return [];
    const { key, computed } = member;
    if (key.type === 'Literal') return String(key.value);
    return key.type === 'Identifier' && !computed ? key.name : [];
  });
}
