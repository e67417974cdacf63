import { targetOf } from '../../declare/composition.js';
import {
  ON_WIRE,
  redefinesDefault,
  type Declaration,
  type Declarations,
  type SlotSelector,
} from '../../declare/declarations.js';
import {
  emptyMember,
  type ClassDeclarations,
  type MemberDeclarations,
} from '../../declare/store.js';
import { ValidationError } from '../../report/errors.js';
import type { Class } from '../../report/values.js';
import type { Level } from '../level.js';
import { memberKind, type Side } from '../member-lookup.js';
import { slotNumber, type ClassOverlay, type MemberOverlay, type Zone } from './overlay.js';

type OwnerKind = 'class' | 'method' | 'property';
type Elements = Extract<Declaration, { kind: 'elements' }>;

/** Lays mappings over what decorators declare. Of two overlays, the later one ranks higher. */
export function applyOverlays(level: Level, overlays: readonly ClassOverlay[]): ClassDeclarations {
  const decorated = level.declarations;
  const ignores = lastGiven(overlays.map((overlay) => overlay.ignores)) ?? false;
  const sideOf = (side: Side): Map<string, MemberDeclarations> => {
    const names = [decorated, ...overlays].flatMap((source) => [...source[side].keys()]);
    return new Map(
      [...new Set(names)].map((name) => [
        name,
        applyToMember(
          decorated[side].get(name) ?? emptyMember(),
          overlays.flatMap((overlay) => overlay[side].get(name) ?? []),
          memberKind([level], side, name) === 'method' ? 'method' : 'property',
          ignores,
        ),
      ]),
    );
  };
  const own = overlays.map((overlay) => overlay.own);
  return {
    ...decorated,
    own: applyToMember(decorated.own, own, 'class', ignores),
    members: sideOf('members'),
    statics: sideOf('statics'),
  };
}

function lastGiven(values: readonly (boolean | undefined)[]): boolean | undefined {
  return values.findLast((value) => value !== undefined);
}

function applyToMember(
  decorated: MemberDeclarations,
  overlays: readonly MemberOverlay[],
  owner: OwnerKind,
  classIgnores: boolean,
): MemberDeclarations {
  const zones = overlays.flatMap((overlay) => overlay.zones);
  const memberIgnores = lastGiven(overlays.map(({ ignores }) => ignores));
  const isIgnored = (zone: Zone): boolean =>
    lastGiven(zones.filter((each) => each.zone === zone).map(({ ignores }) => ignores)) ??
    // The constructor's setting does not reach the rules of its class.
    (owner === 'class' && zone === 'bare' ? undefined : memberIgnores) ??
    classIgnores;
  const merged = withoutIgnored(decorated, owner, isIgnored);
  for (const { zone, rules } of zones) {
    const present = rulesIn(merged, zone);
    add(merged, owner, zone, fitted(rules, [...rulesIn(decorated, zone), ...present], present));
  }
  for (const { settings, isField } of overlays) {
    if (isField) merged.isField = true;
    if (settings !== undefined) merged.settings = { ...merged.settings, ...settings };
  }
  return merged;
}

function withoutIgnored(
  member: MemberDeclarations,
  owner: OwnerKind,
  isIgnored: (zone: Zone) => boolean,
): MemberDeclarations {
  const kept = (zone: Zone, rules: Declarations): Declaration[] =>
    isIgnored(zone) ? bindingRules(rules) : [...rules];
  const rules = member.rules.flatMap((rule): Declaration[] => {
    if (rule.kind === 'returns') return around(rule, kept('value', rule.rules));
    if (rule.kind !== 'params') return kept(zoneOf(rule, owner), [rule]);
    const parameters = rule.parameters.map(([name, own], at) => [name, kept(at, own)] as const);
    return [{ ...rule, parameters }];
  });
  const parameters: Declaration[][] = [];
  member.parameters.forEach((own = [], index) => {
    const left = kept(index, own);
    if (left.length > 0) parameters[index] = left;
  });
  return { ...member, rules, parameters };
}

const BINDING_RULES = ['type', 'allow', ...ON_WIRE];

/** What outlives ignoring: the rules that say what a value is, without which binding would fail. */
function bindingRules(rules: Declarations): Declaration[] {
  return rules.flatMap((rule) => {
    if (rule.kind === 'elements' || rule.kind === 'when')
      return around(rule, bindingRules(rule.rules));
    if ('lists' in rule) return [{ ...rule, lists: rule.lists.map(bindingRules) }];
    return BINDING_RULES.includes(rule.kind) ? [rule] : [];
  });
}

function around(
  wrapper: Extract<Declaration, { rules: unknown }>,
  rules: Declarations,
): Declaration[] {
  return rules.length === 0 ? [] : [{ ...wrapper, rules }];
}

function zoneOf(rule: Declaration, owner: OwnerKind): Zone {
  if (rule.kind === 'crossParameter' || checksArguments(rule)) return 'crossParameter';
  return owner === 'class' ? 'bare' : 'value';
}

function checksArguments(rule: Declaration): boolean {
  try {
    return rule.kind === 'constraint' && targetOf(rule, '') === 'parameters';
  } catch (error) {
    // The model reports a faulty rule, with its place.
    if (error instanceof ValidationError) return false;
    throw error;
  }
}

/** The rules that a member has on a value, however they are written. */
function rulesIn({ rules, parameters }: MemberDeclarations, zone: Zone): Declarations {
  if (zone === 'value')
    return rules.flatMap((rule) => (rule.kind === 'returns' ? rule.rules : rule));
  if (typeof zone !== 'number') return [];
  const named = rules.flatMap(
    (rule) => (rule.kind === 'params' && rule.parameters[zone]?.[1]) || [],
  );
  return [...(parameters[zone] ?? []), ...named];
}

/**
 * Fits a mapping's rules to those of other sources. `written` are all of them, ignored or not,
 * and tell which class or container is meant; `present` are those that apply.
 */
function fitted(rules: Declarations, written: Declarations, present: Declarations): Declaration[] {
  return rules.flatMap((rule): Declaration[] => {
    if (rule.kind === 'convert') {
      const isRepeat = present.some(
        (other) => other.kind === 'convert' && other.from === rule.from && other.to === rule.to,
      );
      return isRepeat ? [] : [rule];
    }
    if (rule.kind === 'valid' && rule.target === undefined) {
      return [written.findLast((other) => other.kind === 'valid' && other.target) ?? rule];
    }
    if (rule.kind !== 'elements') return [rule];
    const within = (others: Declarations): Declarations =>
      elementsIn(others)
        .filter(({ selector }) => slotNumber(selector) === slotNumber(rule.selector))
        .flatMap((other) => other.rules);
    const { selector } = rule;
    const isBare = typeof selector !== 'string' && selector.container === undefined;
    const containers = elementsIn(written).map((other) => containerOf(other.selector));
    return [
      {
        kind: 'elements',
        selector: isBare ? { ...selector, container: containers.find(Boolean) } : selector,
        rules: fitted(rule.rules, within(written), within(present)),
      },
    ];
  });
}

function elementsIn(rules: Declarations): Elements[] {
  return rules.filter((rule) => rule.kind === 'elements');
}

function containerOf(selector: SlotSelector): Class | undefined {
  if (typeof selector !== 'string') return selector.container;
  return selector === 'each' ? undefined : Map;
}

function add(member: MemberDeclarations, owner: OwnerKind, zone: Zone, rules: Declarations): void {
  if (rules.length === 0) return;
  if (typeof zone === 'number') (member.parameters[zone] ??= []).push(...rules);
  else if (zone === 'crossParameter') member.rules.push({ kind: zone, rules });
  else if (zone === 'value' && owner !== 'property') member.rules.push({ kind: 'returns', rules });
  else {
    const replaces = rules.some(redefinesDefault);
    const earlier = member.rules.splice(0).filter((rule) => !(replaces && redefinesDefault(rule)));
    member.rules.push(...earlier, ...rules);
  }
}
