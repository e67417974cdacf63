// Multer keeps files apart from the body. Those that `Upload` declares are put back in for binding.
import type { ElementDescription, Validator } from '../../lib/index.js';
import { isClass, isData, isObject } from './origin.js';
import { descriptionOf } from './shapes.js';

type Entries = Record<string, unknown>;

interface MulterFile {
  readonly fieldname: string;
}

export function isMulterFile(value: unknown): value is MulterFile {
  return (
    isObject(value) &&
    typeof value.fieldname === 'string' &&
    typeof value.size === 'number' &&
    'mimetype' in value
  );
}

/** From `single`, `array`, `fields` or `any`. */
function filesOf(request: object): MulterFile[] {
  const { file, files } = request as { file?: unknown; files?: unknown };
  return [file, ...(isObject(files) ? Object.values(files).flat() : [])].filter(isMulterFile);
}

/** `items[0][photo]` has three. */
export function keysOfField(name: string): string[] {
  return name.replace(/\[]$/, '').replaceAll(']', '').split('[');
}

/** What a description knows of an element. A parameter without rules may have only a class. */
type Shape = Partial<ElementDescription>;

function formsOf(shape: Shape): Shape[] {
  return [shape, ...(shape.anyOf ?? []).flatMap(formsOf)];
}

function shapesAt(shape: Shape, key: string, validator: Validator): Shape[] {
  return formsOf(shape).flatMap(({ type, union = {}, tuple, containerElements = [] }) => {
    const classes = [type, ...Object.values(union)].filter(isClass);
    const properties = classes.flatMap((each) => descriptionOf(each, validator).properties);
    return [
      ...properties.filter(({ name, wireName = name }) => wireName === key),
      ...(/^\d{1,4}$/.test(key) ? (tuple?.slice(Number(key), Number(key) + 1) ?? []) : []),
      ...containerElements.filter(({ slot }) => slot === 1 || /^\d{1,4}$/.test(key)),
    ];
  });
}

function isFile(shape: Shape): boolean {
  return formsOf(shape).some(({ file }) => file);
}

function takesFiles(shape: Shape): boolean {
  return formsOf(shape).some((each) => each.file || each.containerElements?.some(isFile));
}

function withEntry(holder: unknown, [key, ...rest]: readonly string[], file: MulterFile): unknown {
  // What else was sent under its name stays, so that the rules see it.
  if (key === undefined)
    return holder === undefined || holder === '' ? file : [holder, file].flat();
  if (holder !== undefined && !isObject(holder)) return holder;
  const copy = Object.assign(Object.create(null) as Entries, holder);
  copy[key] = withEntry(copy[key], rest, file);
  return copy;
}

/**
 * Binding trusts a form not to imitate a stored file, since a form has no numbers. But Fastify parses a
 * part that is marked as JSON, so there the size of what looks like a file is made text again.
 */
function withoutImitations(sent: unknown, files: readonly unknown[], levels: number): unknown {
  if (!isData(sent) || levels < 0 || files.includes(sent) || ArrayBuffer.isView(sent.buffer))
    return sent;
  const entries = Object.entries(sent).map(([key, each]) => {
    const isSize = key === 'size' && typeof each === 'number' && 'mimetype' in sent;
    return [key, isSize ? String(each) : withoutImitations(each, files, levels - 1)] as const;
  });
  return Array.isArray(sent) ? entries.map(([, each]) => each) : Object.fromEntries(entries);
}

/** A copy of `sent` with the request's files that its shape declares. With a `key`, `sent` is that entry of the body. */
export function withFiles(
  sent: unknown,
  request: object,
  shapeOf: () => Shape,
  validator: Validator,
  key?: string,
): unknown {
  const files = filesOf(request);
  let merged = 'raw' in request ? withoutImitations(sent, files, 2 * validator.limits.depth) : sent;
  for (const file of files) {
    const keys = keysOfField(file.fieldname);
    if (keys.length > validator.limits.depth || (key !== undefined && keys.shift() !== key))
      continue;
    const shapes = keys.reduce(
      (found, each) => found.flatMap((one) => shapesAt(one, each, validator)),
      [shapeOf()],
    );
    if (shapes.some(takesFiles)) merged = withEntry(merged, keys, file);
  }
  return merged;
}
