import type { ConstraintDefinition } from '../declare/declarations.js';
import type { MappingData } from '../declare/mapping/data.js';
import {
  decoratedOn,
  emptyClass,
  memberOf,
  type ClassDeclarations,
  type MemberDeclarations,
} from '../declare/store.js';
import { classOfPrototype, prototypeOf, type Class } from '../report/values.js';
import { applyOverlays } from './mapped/apply.js';
import { mappingError, Once } from './mapped/faults.js';
import { overlayOf, type ClassOverlay } from './mapped/overlay.js';
import { redefine, type Redefinition } from './mapped/validators.js';
import { mixinsOf } from './mixins.js';
import type { ValidatorModel } from './types.js';

/** One class of a hierarchy, with what all sources declare on it. */
export interface Level {
  readonly type: Class;
  readonly prototype: object;
  /** The prototypes from which members were copied onto this one. */
  readonly mixins: readonly object[];
  readonly declarations: ClassDeclarations;
}

/** The one place where the sources of declarations are merged: decorators, files, then code. */
export class Sources {
  readonly #overlays = new Map<object, ClassOverlay[]>();
  readonly #redefinitions = new Map<ConstraintDefinition, Redefinition>();

  /** Throws if a mapping names what does not exist, or repeats another. */
  constructor(
    readonly mappings: readonly MappingData[] = [],
    warn: (code: string, message: string) => void = () => undefined,
  ) {
    for (const origin of ['file', 'code']) {
      const once = new Once<unknown>();
      for (const { types, definitions } of new Set(
        mappings.filter((each) => each.origin === origin),
      )) {
        for (const mapped of types) {
          const prototype = mapped.type.prototype as object;
          once.add(prototype, mapped, mapped.type.name);
          const levels = prototypeChain(prototype).map(decoratedLevel);
          if (levels.length === 0) throw mappingError(mapped, 'Object cannot carry rules');
          const earlier = this.#overlays.get(prototype) ?? [];
          this.#overlays.set(prototype, [...earlier, overlayOf(mapped, levels, warn)]);
        }
        for (const mapped of definitions) {
          const { definition } = mapped;
          once.add(definition, mapped, `The constraint ${definition.name}`);
          this.#redefinitions.set(
            definition,
            redefine(mapped, this.#redefinitions.get(definition)),
          );
        }
      }
    }
  }

  get overlays(): ClassOverlay[] {
    return [...this.#overlays.values()].flat();
  }

  /** The class and its ancestors, the topmost first. */
  levels(prototype: object): Level[] {
    return prototypeChain(prototype).map((each) => {
      const level = decoratedLevel(each);
      const overlays = this.#overlays.get(each);
      return overlays ? { ...level, declarations: applyOverlays(level, overlays) } : level;
    });
  }

  /** The definition of a constraint, as far as it still holds under the mappings. */
  definition(definition: ConstraintDefinition): ConstraintDefinition {
    return this.#redefinitions.get(definition)?.definition ?? definition;
  }

  /** The validators of a constraint, given those of its definition. */
  validators(
    definition: ConstraintDefinition,
    target: 'element' | 'parameters',
    defined: () => ValidatorModel[],
  ): ValidatorModel[] {
    const { includesExisting = true, added = [] } = this.#redefinitions.get(definition) ?? {};
    return [
      ...(includesExisting ? defined() : []),
      ...added.filter((each) => each.form !== 'class' || (each.type.target ?? target) === target),
    ];
  }
}

function decoratedLevel(prototype: object): Level {
  const declarations = emptyClass();
  const mixed = mixinsOf(prototype);
  const sources = [...decoratedOn(prototype), ...mixed.flatMap((mixin) => mixin.declarations)];
  for (const source of sources) mergeClass(declarations, source);
  const mixins = mixed.map((mixin) => mixin.prototype);
  return { type: classOfPrototype(prototype), prototype, mixins, declarations };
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
