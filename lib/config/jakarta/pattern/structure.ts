// The alternatives, groups, repetitions and back references of a Java pattern.
import { dotOf, readBoundary } from './boundaries.js';
import { readCharacters } from './characters.js';
import type { PatternReader } from './reader.js';

interface Part {
  readonly source: string;
  readonly mayBeEmpty: boolean;
  /** It has a look-around or a boundary, and so may be empty at one place and not at another. */
  readonly asserts?: boolean;
  readonly isLiteral?: boolean;
}

/**
 * Where a group has not matched, Java's reference to it fails and JavaScript's matches the empty text.
 * That can be mended if the group itself is never empty. In a loop, Java also keeps what a group took
 * in an earlier round, and JavaScript forgets it, which cannot be mended.
 */
interface Capture {
  readonly name: string | undefined;
  mayBeEmpty: boolean;
  /** It has matched on every way to the place that is being read. */
  isCertain: boolean;
  isUnreliable: boolean;
  hasUncertainReference: boolean;
}

const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,\d*)?\})(\??)/;
const UNRELIABLE = 'a back reference here may see another match of its group than in Java';

export class StructureReader {
  /** Whether any back reference ignores case, which only JavaScript's own flag can do. */
  hasCaselessReference = false;
  hasExactCase = false;
  readonly #captures: Capture[] = [];
  #endlessLoops = 0;

  constructor(private readonly reader: PatternReader) {}

  pattern(): string {
    const { source } = this.#alternatives(true);
    return this.reader.sees(/^\)/) ? this.reader.malformed('a ) has no group to close') : source;
  }

  #alternatives(isOutermost: boolean): Part {
    const first = this.#captures.length;
    const branches = [this.#sequence(isOutermost)];
    while (this.reader.take(/^\|/)) {
      this.#doubt(first);
      branches.push(this.#sequence(isOutermost));
    }
    if (branches.length > 1) this.#doubt(first);
    const mayBeEmpty = branches.some((branch) => branch.mayBeEmpty);
    return joined(branches, '|', mayBeEmpty);
  }

  /** The groups from this one on may not have matched. */
  #doubt(first: number): void {
    for (const capture of this.#captures.slice(first)) capture.isCertain = false;
  }

  #sequence(isOutermost: boolean): Part {
    const parts: Part[] = [];
    while (!this.reader.sees(/^(?:[|)]|$)/)) {
      // Flags hold to the end of the group that they stand in.
      if (this.#flags(/^\(\?([a-zA-Z]*)(?:-([a-zA-Z]*))?\)/)) continue;
      const first = this.#captures.length;
      const part = this.#repeated(this.#atom(isOutermost), first);
      parts.push(part);
      if (part.isLiteral && parts.at(-2)?.isLiteral && this.reader.caseMode === 'unicode')
        parts.push(...parts.splice(-2).map(withinWord));
    }
    const mayBeEmpty = parts.every((part) => part.mayBeEmpty);
    return joined(parts, '', mayBeEmpty);
  }

  #flags(form: RegExp): boolean {
    const { reader } = this;
    const [whole, on = '', off = ''] = reader.take(form) ?? [];
    if (/[^dimsu]/.test(on) || /[^dimsuxU]/.test(off)) reader.unsupported(whole as string);
    reader.flags = [...new Set(reader.flags + on)].filter((flag) => !off.includes(flag)).join('');
    return whole !== undefined;
  }

  #repeated(atom: Part, first: number): Part {
    const [quantifier, sign, least = sign === '+' ? '1' : '0', most] =
      this.reader.take(QUANTIFIER) ?? [];
    if (quantifier === undefined) return atom;
    if (sign ? sign !== '?' : most === ',') this.#endlessLoops++;
    const loops = sign ? sign !== '?' : most === ',' || Number(most?.slice(1) ?? least) > 1;
    for (const capture of loops ? this.#captures.slice(first) : []) {
      if (capture.hasUncertainReference) this.reader.doubts.add(UNRELIABLE);
      capture.isUnreliable ||= !capture.isCertain || atom.mayBeEmpty;
    }
    if (Number(least) === 0) this.#doubt(first);
    const isBare = atom.asserts && !/^\((?:\?:|[^?])/.test(atom.source);
    if (Number(least) > 1 && atom.mayBeEmpty && atom.asserts && !isBare)
      this.reader.doubts.add(`Java ends ${quantifier} at an empty round, and JavaScript goes on`);
    return {
      asserts: atom.asserts === true,
      source: (atom.asserts ? `(?:${atom.source})` : atom.source) + quantifier,
      mayBeEmpty: atom.mayBeEmpty || Number(least) === 0,
    };
  }

  #atom(isOutermost: boolean): Part {
    const { reader } = this;
    if (reader.sees(QUANTIFIER))
      reader.malformed('there is nothing to repeat, or the repetition is possessive');
    if (reader.sees(/^\(/)) return this.#group();
    const boundary = readBoundary(reader, isOutermost);
    if (boundary !== undefined) return { source: boundary, mayBeEmpty: true, asserts: true };
    this.hasExactCase ||= reader.caseMode === 'exact';
    if (reader.sees(/^\\(?:[1-9]|k<)/)) return this.#reference();
    if (reader.sees(/^\{/)) reader.tolerate('{');
    const isLiteral = !reader.sees(/^(?:[.[]|\\[dsw]|\\p)/i);
    const source = reader.take(/^\./) ? dotOf(reader) : readCharacters(reader);
    return { source, mayBeEmpty: false, isLiteral };
  }

  #group(): Part {
    const { reader } = this;
    const { flags } = reader;
    const first = this.#captures.length;
    const [opening = '(?:', name] = this.#flags(/^\(\?([a-zA-Z]*)(?:-([a-zA-Z]*))?:/)
      ? []
      : (reader.take(/^\((?:\?<?[=!]|\?<([\w$]+)>|(?!\?))/) ??
        reader.unsupported(reader.take(/^.../s)?.[0] ?? '(?'));
    const isCapturing = opening === '(' || name !== undefined;
    const capture = {
      name,
      mayBeEmpty: true,
      isCertain: false,
      isUnreliable: true,
      hasUncertainReference: false,
    };
    if (name !== undefined && this.#captures.some((other) => other.name === name))
      reader.malformed(`two groups are named ${name}`);
    if (isCapturing) this.#captures.push(capture);
    const endlessLoops = this.#endlessLoops;
    const body = this.#alternatives(false);
    if (/^\(\?<[=!]/.test(opening)) this.#checkLookBehind(body, this.#endlessLoops > endlessLoops);
    if (!reader.take(/^\)/)) reader.malformed('a group is never closed');
    reader.flags = flags;
    Object.assign(capture, { mayBeEmpty: body.mayBeEmpty, isCertain: true, isUnreliable: false });
    const source = `${isCapturing ? '(' : opening}${body.source})`;
    if (isCapturing || opening === '(?:') return { ...body, source };
    for (const inner of this.#captures.slice(first)) inner.isUnreliable = true;
    return { source, mayBeEmpty: true, asserts: true };
  }

  /** Java steps back by a count of UTF-16 units, which it works out beforehand. */
  #checkLookBehind({ source }: Part, isEndless: boolean): void {
    const { doubts } = this.reader;
    if (isEndless) doubts.add('a look-behind has no longest match, which Java may misjudge');
    // Half of a pair passes for the whole where any other character would.
    const isOneOpenSet = /^(?:\[(?:\\[^p]|[^\\\]])*\]|\\[DW])$/.test(source);
    if (/\\[pDWS]|\[\^/.test(source) && !isOneOpenSet)
      doubts.add('a look-behind may meet a character beyond U+FFFF, of which Java sees only half');
  }

  #reference(): Part {
    const { reader } = this;
    const number = this.#referredNumber();
    const capture = this.#captures[number - 1];
    this.hasCaselessReference ||= reader.caseMode !== 'exact';
    if (capture === undefined || capture.isUnreliable || (!capture.isCertain && capture.mayBeEmpty))
      reader.doubts.add(UNRELIABLE);
    if (capture === undefined) return { source: '[]', mayBeEmpty: false };
    capture.hasUncertainReference ||= !capture.isCertain;
    const { isCertain, mayBeEmpty } = capture;
    // Only an empty reference can match at the end of the text.
    const hasMatched = isCertain || mayBeEmpty ? '' : `(?![\\s\\S]*$\\${number})`;
    return { source: `(?:${hasMatched}\\${number})`, mayBeEmpty };
  }

  /** A further digit belongs to the number only if there is such a group by now. */
  #referredNumber(): number {
    const { reader } = this;
    const [, digit, name] = reader.take(/^\\(?:(\d)|k<([^>]*)>)/) ?? [];
    if (digit === undefined) {
      const index = this.#captures.findIndex((each) => name !== undefined && each.name === name);
      return index >= 0 ? index + 1 : reader.malformed('\\k names no group before it');
    }
    for (let number = Number(digit); ;) {
      const highest = Math.min(this.#captures.length - number * 10, 9);
      const next = highest < 0 ? undefined : reader.take(new RegExp(`^[0-${highest}]`));
      if (next === undefined) return number;
      number = number * 10 + Number(next[0]);
    }
  }
}

/** Java lets a sharp s match its capital only among other characters. */
function withinWord(part: Part): Part {
  return part.source === 'ß' ? { ...part, source: '[ßẞ]' } : part;
}

function joined(parts: readonly Part[], separator: string, mayBeEmpty: boolean): Part {
  const source = parts.map((part) => part.source).join(separator);
  return { source, mayBeEmpty, asserts: parts.some(({ asserts }) => asserts) };
}
