// Tells from a class's source whether an instance is no more than its prototype and its fields.
import { asWritten, prototypeOf, type Class } from '../report/values.js';
import type { Levels } from './level.js';
import { outlineOf, type Piece } from './outline.js';

/**
 * Whether another object with the same prototype and values can take the place of `sample`, an
 * instance that has just been made. That is so unless the class has private members, or lets its
 * `this` out while it is constructed. At any doubt the answer is no.
 */
export function hasOnlyPlainFields(levels: Levels, sample: object): boolean {
  const isField = (name: string): boolean => Object.hasOwn(sample, name);
  return (
    Object.isExtensible(sample) &&
    prototypeOf(sample) === levels.at(-1)?.prototype &&
    Reflect.ownKeys(sample).every((key) => isPlainField(sample, key)) &&
    levels.every(
      ({ type, declarations }) =>
        declarations.derivation ?? setsOnlyFields(asWritten(type), isField),
    )
  );
}

function isPlainField(sample: object, key: string | symbol): boolean {
  const field = Object.getOwnPropertyDescriptor(sample, key) as PropertyDescriptor;
  return (
    typeof key === 'string' &&
    !(key in (prototypeOf(sample) as object)) &&
    field.writable === true &&
    field.enumerable === true &&
    typeof field.value !== 'function'
  );
}

function setsOnlyFields(type: Class, isField: (name: string) => boolean): boolean {
  const source = Function.prototype.toString.call(type);
  if (!source.startsWith('class')) return false;
  if (!/#|\b(?:this|super|return)\b/.test(source)) return true;
  const body = [...(outlineOf(type) ?? [])].at(-1)?.inside ?? [];
  if (flattened(body).some((piece) => piece.type === 'PrivateIdentifier')) return false;
  const construction = body.filter((_, index) => !runsLater(body, index));
  const pieces = flattened(construction);
  const has = (...words: string[]): boolean => pieces.some(({ text }) => words.includes(text));
  return (
    !has('return') && !(has('this') && has('=>', 'function')) && keepsThis(construction, isField)
  );
}

/** The body of a method, or a static block. */
function runsLater(body: readonly Piece[], index: number): boolean {
  const [name, before, piece] = [body[index - 2], body[index - 1], body[index]];
  const isMethod = before?.text === '(' && !/^(?:constructor|function|=)$/.test(name?.text ?? '');
  return piece?.text === '{' && (before?.text === 'static' || isMethod);
}

function flattened(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => [piece, ...flattened(piece.inside ?? [])]);
}

/** `this` may stand in `this.name =`, and in the calls by which compilers set up a field. */
function keepsThis(
  pieces: readonly Piece[],
  isField: (name: string) => boolean,
  callee = '',
): boolean {
  return pieces.every(({ text, inside }, index) => {
    const [next, name = '', after] = pieces.slice(index + 1, index + 4).map((each) => each.text);
    if (inside) return keepsThis(inside, isField, pieces[index - 1]?.text);
    if (text === 'super') return next === '(';
    if (text !== 'this' || callee.includes('runInitializers')) return true;
    if (next === '.') return after === '=' && isField(name);
    return next === ',' && /^["']/.test(name) && isField(name.slice(1, -1));
  });
}
