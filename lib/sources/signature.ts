import { valueOf } from '../messages/expression/tokens.js';
import { membersOf, outlineOf, type Piece } from './outline.js';

export interface WrittenParameter {
  /** `undefined` for a destructured parameter. */
  readonly name: string | undefined;
  readonly hasDefault: boolean;
  readonly rest: boolean;
}

const signatures = new WeakMap<object, readonly WrittenParameter[]>();

/** The parameters of a function, method or class constructor, read from its source. */
export function signatureOf(written: { readonly length: number }): readonly WrittenParameter[] {
  let signature = signatures.get(written);
  if (signature === undefined) {
    const outline = outlineOf(written);
    signature = outline
      ? parametersIn(parameterList(outline))
      : Array.from({ length: written.length }, () => ({
          name: undefined,
          hasDefault: false,
          rest: false,
        }));
    signatures.set(written, signature);
  }
  return signature;
}

/** The rules were written for the original's parameters, so an override can only rename those. */
export function overridingSignature(
  original: readonly WrittenParameter[],
  override: readonly WrittenParameter[],
): readonly WrittenParameter[] {
  const kept = original.map((parameter, index) => {
    const own = override[index];
    if (own?.rest !== parameter.rest) return parameter;
    const hasDefault = own.hasDefault || parameter.hasDefault;
    return { ...own, name: own.name ?? parameter.name, hasDefault };
  });
  return original.at(-1)?.rest ? kept : [...kept, ...override.slice(kept.length)];
}

function parameterList(outline: Generator<Piece, undefined>): readonly Piece[] {
  const before: Piece[] = [];
  for (const piece of outline) {
    if (before[0]?.text === 'class' && piece.text !== '(') {
      const members = membersOf([piece, ...outline].at(-1)?.inside ?? []);
      const found = members.find(
        ({ name, isStatic, isComputed }) => name === 'constructor' && !isStatic && !isComputed,
      );
      return found?.parameters ?? [];
    }
    if (piece.text === '(') return piece.inside ?? [];
    if (piece.text === '=>') return before.slice(-1);
    before.push(piece);
  }
  return [];
}

function parametersIn(list: readonly Piece[]): WrittenParameter[] {
  return list.flatMap((first, index) => {
    if (index > 0 && list[index - 1]?.text !== ',') return [];
    const rest = first.text === '...';
    const bound = rest ? (list[index + 1] as Piece) : first;
    const hasDefault = list[index + 1]?.text === '=';
    return { name: valueOf(bound) as string | undefined, hasDefault, rest };
  });
}
