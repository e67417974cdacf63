import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { messageOf, type ValidationWarning } from '../report/errors.js';
import { fail, locator, type FilePosition } from './nodes.js';

const LARGEST_FILE = 10 * 1024 * 1024;
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/;
const WESTERN = 'windows-1252';

/** Other scripts have whole words of high bytes, and UTF-8 has telling pairs. */
const NOT_WESTERN = /[\x80-\xff]{3}|[\xc2-\xdf][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]/;

export interface TextOptions {
  /** The encoding of a file that is not Unicode and declares none. */
  readonly encoding: string | undefined;
  readonly warnings: ValidationWarning[];
}

/** The text of a file, with `\n` as its line break. `from` is the line that asks for the file. */
export async function readText(
  file: string,
  options: TextOptions,
  from?: FilePosition,
): Promise<string> {
  const refuse = (text: string, cause?: unknown): never =>
    fail(from ?? { place: file }, `${from ? file : 'The file'} ${text}`, cause);
  const unreadable = (error: NodeJS.ErrnoException): never =>
    refuse(
      error.code === 'ENOENT' ? 'does not exist' : `cannot be read: ${messageOf(error)}`,
      error,
    );
  const stats = await stat(file).catch(unreadable);
  if (!stats.isFile()) refuse('is not a regular file');
  if (stats.size > LARGEST_FILE) refuse('is larger than 10 MB. Split it');
  const bytes = await readFile(file).catch(unreadable);
  const text = decode(file, bytes, options).replace(/\r\n?/g, '\n');
  const zero = text.indexOf('\0');
  if (zero >= 0) fail(locator(file, text)(zero), 'This is not text. Save the file as UTF-8');
  return text;
}

function decode(file: string, bytes: Buffer, { encoding, warnings }: TextOptions): string {
  const raw = bytes.toString('latin1');
  const named = markedEncoding(raw) ?? declaredEncoding(raw);
  if (named !== undefined) return decodeAs(file, bytes, named);
  if (isUtf8(bytes)) return decodeAs(file, bytes, 'utf-8');
  if (encoding !== undefined) return decodeAs(file, bytes, encoding);
  const placeOf = locator(file, raw);
  const cure = 'Save it as UTF-8, or give loadConfig its encoding';
  const foreign = raw.search(NOT_WESTERN);
  if (foreign >= 0) fail(placeOf(foreign), `The file is not UTF-8. ${cure}`);
  // For a bundle that is Java's own rule, and no guess.
  if (extname(file).toLowerCase() !== '.properties') {
    const { place } = placeOf(raw.search(/[\x80-\xff]/));
    const message = `${place}: The file is not UTF-8, and was read as ${WESTERN}. ${cure}.`;
    warnings.push({ code: 'ENCODING_ASSUMED', message });
  }
  return decodeAs(file, bytes, WESTERN);
}

/** Goes by the byte-order mark, or by the zero bytes in a first character that is ASCII. */
function markedEncoding(raw: string): string | undefined {
  const [first, second, third, fourth] = raw;
  if (raw.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (raw.startsWith('\0\0') || (third === '\0' && fourth === '\0')) return 'UTF-32';
  if (raw.startsWith('\xff\xfe') || second === '\0') return 'utf-16le';
  return raw.startsWith('\xfe\xff') || first === '\0' ? 'utf-16be' : undefined;
}

function declaredEncoding(raw: string): string | undefined {
  const declared = DECLARED.exec(raw.slice(0, 1024))?.[1];
  // Editors keep the declaration when they save in another encoding, so the bytes decide.
  return declared === undefined || /^utf/i.test(declared) ? undefined : declared;
}

function decodeAs(file: string, bytes: Buffer, encoding: string): string {
  const read = (fatal: boolean): string => {
    const decoder = new TextDecoder(encoding, { fatal });
    // Without `stream`, some versions of Node read windows-1252 as ISO 8859-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  };
  try {
    return read(true);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_ENCODING_NOT_SUPPORTED') {
      const text = `The encoding ${encoding} cannot be read. Save the file as UTF-8`;
      fail({ place: `${file}:1` }, text);
    }
    const text = read(false);
    const complaint = `These bytes are not ${encoding}, as the file is said to be. Save it as UTF-8`;
    return fail(locator(file, text)(text.indexOf('\ufffd')), complaint);
  }
}
