import {
  ON_WIRE,
  ruleName,
  type Declaration,
  type Declarations,
  type RuleKind,
} from '../declare/declarations.js';
import { declarationError } from '../report/faults.js';
import type { Condition } from '../shape/constraints.js';
import { sameData } from '../shape/equality.js';
import type { Build, Layer, Layers } from './context.js';

export type Of<Kind> = Extract<Declaration, { kind: Kind }>;

export function rulesOf<Kind extends RuleKind>(layers: Layers, kind: Kind): Of<Kind>[] {
  return layers.flatMap(({ rules }) =>
    rules.filter((rule): rule is Of<Kind> => rule.kind === kind),
  );
}

export function layersWith(layers: Layers, kind: RuleKind): Layer[] {
  return layers.filter(({ rules }) => rules.some((rule) => rule.kind === kind));
}

export function hasRule(layers: Layers, kind: RuleKind): boolean {
  return layers.some(({ rules }) => rules.some((rule) => rule.kind === kind));
}

/** `Required` overrides an `IfPresent` that is inherited. */
export function isOptional(layers: Layers): boolean {
  const requiring = layersWith(layers, 'required').findLast(
    ({ condition }) => condition === undefined,
  );
  return hasRule(layers.slice(requiring ? layers.indexOf(requiring) : 0), 'ifPresent');
}

/** A value is read before there is a holder to ask about. */
const UNCONDITIONAL = ['ifPresent', 'nullable', 'allow', ...ON_WIRE];

/** The predicates of the `When` rules that have no rules of their own, and so cover all others. */
export function barePredicates(layers: Layers): Condition[number] {
  return rulesOf(layers, 'when')
    .filter(({ rules }) => rules.length === 0)
    .map(({ predicate }) => predicate as (holder: unknown) => boolean);
}

/** `condition`, and these predicates as well. */
export function narrowed(
  condition: Condition | undefined,
  predicates: Condition[number],
): Condition | undefined {
  if (predicates.length === 0) return condition;
  return (condition ?? [[]]).map((all) => [...all, ...predicates]);
}

/** Gives the rules within each `When` a layer of their own. */
export function withConditionalLayers(build: Build, layers: Layers, label: string): Layer[] {
  return layers.flatMap((layer) => {
    const conditional = rulesOf([layer], 'when').filter(({ rules }) => rules.length > 0);
    const inner = conditional.map(({ predicate, rules }): Layer => {
      for (const rule of rules.filter(({ kind }) => UNCONDITIONAL.includes(kind))) {
        const text = `${ruleName(rule)} cannot be conditional. Put it beside When`;
        build.fault('INVALID_TARGET', label, text);
      }
      const predicates = [
        predicate as (holder: unknown) => boolean,
        ...barePredicates([{ ...layer, rules }]),
      ];
      return {
        ...layer,
        rules: withoutBareWhen(rules),
        condition: narrowed(layer.condition, predicates),
      };
    });
    return [layer, ...withConditionalLayers(build, inner, label)];
  });
}

export function withoutBareWhen(rules: Declarations): Declarations {
  return rules.filter((rule) => rule.kind !== 'when' || rule.rules.length > 0);
}

/** The condition under which any of these layers applies. */
export function conditionOfAny(layers: Layers): Condition | undefined {
  const conditions = [...new Set(layers.map(({ condition }) => condition))];
  if (conditions.includes(undefined)) return undefined;
  return conditions.length < 2 ? conditions[0] : [...new Set((conditions as Condition[]).flat())];
}

/** The layers of a part, less the condition that the part itself takes from them. */
export function withinPart(layers: Layers): Layer[] {
  const common = conditionOfAny(layers);
  return layers.map((layer) =>
    layer.condition === common ? { ...layer, condition: undefined } : layer,
  );
}

/**
 * The last layer that names a type wins, so that a subclass can narrow one. Between two `When` rules,
 * or two classes of an intersection, neither can be meant to win.
 */
export function refuseRivalTypes(
  layers: Layers,
  label: string,
  typeIn: (layer: Layer) => unknown,
): void {
  if (layers.every(({ condition, base }) => condition === undefined && base === undefined)) return;
  const naming = layers.filter((layer) => typeIn(layer) !== undefined);
  const last = naming.at(-1);
  if (last === undefined) return;
  const others = naming.filter((layer) => !sameData(typeIn(layer), typeIn(last)));
  if (others.some(({ condition }) => condition !== last.condition)) {
    const text = 'its type cannot depend on When. List the types in AnyOf, or in a tagged union';
    throw declarationError('INVALID_DECLARATION', label, text);
  }
  const rival =
    last.base && others.find(({ base }) => base !== undefined && base !== last.base)?.base;
  if (rival === undefined) return;
  const text = `${rival.name} and ${last.base?.name} give it different types. Drop one with OmitOf`;
  throw declarationError('INVALID_DECLARATION', label, text);
}
