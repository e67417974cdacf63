import {
  decoratedOn,
  emptyClass,
  emptyMember,
  type ClassDeclarations,
  type MemberDeclarations,
} from '../declare/store.js';
import { memo } from '../report/memo.js';
import { classOfPrototype, type Class } from '../report/values.js';
import { mixinsOf } from './mixins.js';

/** One class of a hierarchy, with what all sources declare on it. */
export interface Level {
  readonly type: Class;
  readonly prototype: object;
  /** The prototypes from which members were copied onto this one. */
  readonly mixins: readonly object[];
  readonly declarations: ClassDeclarations;
}

export function decoratedLevel(prototype: object): Level {
  const declarations = emptyClass();
  const mixed = mixinsOf(prototype);
  const all = [...decoratedOn(prototype), ...mixed.flatMap((mixin) => mixin.declarations)];
  for (const each of all) mergeClass(declarations, each);
  const mixins = mixed.map((mixin) => mixin.prototype);
  return { type: classOfPrototype(prototype), prototype, mixins, declarations };
}

function mergeClass(into: ClassDeclarations, from: ClassDeclarations): void {
  mergeMember(into.own, from.own);
  for (const side of ['members', 'statics'] as const) {
    for (const [name, member] of from[side])
      mergeMember(memo(into[side], name, emptyMember), member);
  }
  if (from.derivation !== undefined) into.derivation = from.derivation;
}

function mergeMember(into: MemberDeclarations, from: MemberDeclarations): void {
  into.rules.push(...from.rules);
  from.parameters.forEach((rules, index) => (into.parameters[index] ??= []).push(...(rules ?? [])));
  if (from.settings !== undefined) into.settings = from.settings;
  if (from.isField) into.isField = true;
  if (from.written !== undefined) into.written ??= from.written;
}

/** A class and its ancestors, the topmost first. */
export type Levels = readonly Level[];
