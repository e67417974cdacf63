import { choiceIn, fail, type FilePosition, type Node } from '../../nodes.js';
import { PatternReader } from './reader.js';
import { StructureReader } from './structure.js';

const FLAGS = {
  CASE_INSENSITIVE: 'i',
  MULTILINE: 'm',
  DOTALL: 's',
  UNICODE_CASE: 'u',
  UNIX_LINES: 'd',
};
const FOREIGN_FLAGS = ['COMMENTS', 'CANON_EQ'];

export interface TranslatedPattern {
  readonly regexp: string;
  readonly flags: string;
  /** Those of the file's flags that JavaScript has a letter for, to show beside the file's pattern. */
  readonly shownFlags: string;
  /** Why it may not mean what it does in Java. */
  readonly doubts: readonly string[];
}

/** Rewrites a Java pattern and its flags as a JavaScript pattern that matches the same whole texts. */
export function fromJavaPattern(
  where: FilePosition,
  written: string,
  flagNames: readonly Node[],
): TranslatedPattern {
  const letters = flagNames.map((node) => {
    if (node.kind === 'scalar' && FOREIGN_FLAGS.includes(node.text)) {
      fail(node, `JavaScript has no flag like ${node.text}. Write the pattern without it`);
    }
    return FLAGS[choiceIn(node, 'flags', Object.keys(FLAGS) as (keyof typeof FLAGS)[])];
  });
  const given = [...new Set(letters)].join('');
  const reader = new PatternReader(where, written, given);
  const structure = new StructureReader(reader);
  const regexp = structure.pattern();
  if (structure.hasCaselessReference) {
    if (structure.hasExactCase) reader.unsupported('back reference that alone ignores case');
    reader.doubts.add("with a back reference, case is ignored by JavaScript's rules, beyond ASCII");
  }
  return {
    regexp,
    flags: structure.hasCaselessReference ? 'iu' : 'u',
    shownFlags: given.replace(/[du]/g, ''),
    doubts: [...reader.doubts],
  };
}
