import type { ConstraintDefinition } from '../declare/declarations.js';
import {
  decoratedOn,
  emptyClass,
  memberOf,
  type ClassDeclarations,
  type MemberDeclarations,
} from '../declare/store.js';
import { prototypeOf, type Class } from '../report/values.js';
import type { ValidatorModel } from './types.js';

/** One class of a hierarchy, with what all sources declare on it. */
export interface Level {
  readonly type: Class;
  readonly prototype: object;
  readonly declarations: ClassDeclarations;
}

/** The one place where the sources of declarations are merged. */
export class Sources {
  /** The class and its ancestors, the topmost first. */
  levels(prototype: object): Level[] {
    return prototypeChain(prototype).map((level) => ({
      type: level.constructor as Class,
      prototype: level,
      declarations: this.#declaredOn(level),
    }));
  }

  /** The validators of a constraint, given those of its definition. */
  validators(_definition: ConstraintDefinition, defined: () => ValidatorModel[]): ValidatorModel[] {
    return defined();
  }

  #declaredOn(prototype: object): ClassDeclarations {
    const merged = emptyClass();
    for (const source of decoratedOn(prototype)) mergeClass(merged, source);
    return merged;
  }
}

/** The prototypes from the topmost down to this one, without `Object.prototype`. */
export function prototypeChain(prototype: object): object[] {
  const chain: object[] = [];
  for (let level = prototype, above = prototypeOf(level); above !== null;) {
    chain.unshift(level);
    level = above;
    above = prototypeOf(level);
  }
  return chain;
}

function mergeClass(into: ClassDeclarations, from: ClassDeclarations): void {
  mergeMember(into.own, from.own);
  for (const side of ['members', 'statics'] as const) {
    for (const [name, member] of from[side]) mergeMember(memberOf(into[side], name), member);
  }
  if (from.derivation !== undefined) into.derivation = from.derivation;
}

function mergeMember(into: MemberDeclarations, from: MemberDeclarations): void {
  into.rules.push(...from.rules);
  from.parameters.forEach((rules, index) => (into.parameters[index] ??= []).push(...(rules ?? [])));
  if (from.settings !== undefined) into.settings = from.settings;
  if (from.source !== undefined) into.source ??= from.source;
}
