// Java's named sets of characters, as what would stand in a JavaScript class under the `u` flag.

const POSIX: Readonly<Record<string, string>> = {
  Lower: 'a-z',
  Upper: 'A-Z',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  XDigit: '0-9a-fA-F',
  ASCII: '\\x00-\\x7f',
  Punct: '!-/:-@\\[-`\\{-~',
  Graph: '!-~',
  Print: ' -~',
  Blank: ' \\t',
  Space: ' \\t-\\r',
  Cntrl: '\\x00-\\x1f\\x7f',
  L1: '\\x00-\\xff',
};

/** What follows `Is`, in capitals and without underscores. These reach beyond ASCII. */
const UNICODE: Readonly<Record<string, string>> = {
  ALPHA: '\\p{Alphabetic}',
  ALPHABETIC: '\\p{Alphabetic}',
  ALNUM: '\\p{Alphabetic}\\p{Nd}',
  ASSIGNED: '\\p{Assigned}',
  BLANK: '\\p{Zs}\\t',
  CNTRL: '\\p{Cc}',
  CONTROL: '\\p{Cc}',
  DIGIT: '\\p{Nd}',
  HEXDIGIT: '\\p{Hex_Digit}\\p{Nd}',
  IDEOGRAPHIC: '\\p{Ideographic}',
  JOINCONTROL: '\\p{Join_Control}',
  LETTER: '\\p{L}',
  LOWER: '\\p{Lowercase}',
  LOWERCASE: '\\p{Lowercase}',
  NONCHARACTERCODEPOINT: '\\p{Noncharacter_Code_Point}',
  PUNCT: '\\p{P}',
  PUNCTUATION: '\\p{P}',
  SPACE: '\\p{White_Space}',
  TITLECASE: '\\p{Lt}',
  UPPER: '\\p{Uppercase}',
  UPPERCASE: '\\p{Uppercase}',
  WHITESPACE: '\\p{White_Space}',
  XDIGIT: '\\p{Hex_Digit}\\p{Nd}',
};

const CATEGORY = /^(?:[CLMNPSZ][a-z]?|LC)$/;

export const SPACE = POSIX.Space as string;

function inTable(table: Readonly<Record<string, string>>, name: string): string | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The set that JavaScript knows by this name, if any. */
export function javaScriptProperty(name: string): string | undefined {
  try {
    return new RegExp(`\\p{${name}}`, 'u').source;
  } catch {
    return undefined;
  }
}

function category(name: string, ignoresCase: boolean): string | undefined {
  if (ignoresCase && /^(?:Lower|Upper)$/.test(name)) return POSIX.Alpha;
  if (ignoresCase && /^L[lut]$/.test(name)) return '\\p{LC}';
  return inTable(POSIX, name) ?? (CATEGORY.test(name) ? javaScriptProperty(name) : undefined);
}

function script(name: string): string | undefined {
  const capitalized = name.toLowerCase().replace(/(?<=^|_)./g, (first) => first.toUpperCase());
  return javaScriptProperty(`Script=${capitalized}`);
}

/** The set for `\p{name}`; `undefined` if Java or JavaScript has none. */
export function javaProperty(name: string, ignoresCase: boolean): string | undefined {
  const [, kind, value = ''] = /^(\w+)=(.*)$/.exec(name) ?? [];
  if (kind !== undefined) {
    if (/^(?:gc|general_category)$/i.test(kind)) return category(value, ignoresCase);
    return /^(?:sc|script)$/i.test(kind) ? script(value) : undefined;
  }
  if (!name.startsWith('Is')) return category(name, ignoresCase);
  const bare = name.slice(2);
  const key = bare.toUpperCase().replaceAll('_', '');
  if (ignoresCase && /^(?:(?:LOWER|UPPER)(?:CASE)?|TITLECASE)$/.test(key)) return '\\p{Cased}';
  return inTable(UNICODE, key) ?? category(bare, ignoresCase) ?? script(bare);
}

/** One character, written so that it means itself inside a class and outside. */
export function literal(point: number): string {
  const character = String.fromCodePoint(point);
  if (/[$()*+./?[\\\]^{|}]/.test(character)) return `\\${character}`;
  return /[\p{C}\p{Zl}\p{Zp}]/u.test(character) ? `\\u{${point.toString(16)}}` : character;
}

/** Ascending characters as part of a class, with runs as ranges. */
export function classPart(points: readonly number[]): string {
  const one = (point: number): string => (point === 0x2d ? '\\-' : literal(point));
  return points
    .map((point, index) => {
      if (points[index - 1] !== point - 1) return one(point);
      return points[index + 1] === point + 1 ? '' : `-${one(point)}`;
    })
    .join('');
}
