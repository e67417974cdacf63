import type {
  Declarations,
  SlotSelector,
  ValidateOnCallSettings,
} from '../../declare/declarations.js';
import type {
  MappedElement,
  MappedMember,
  MappedType,
  Placed,
} from '../../declare/mapping-data.js';
import type { Warn } from '../../report/errors.js';
import { memo } from '../../report/memo.js';
import type { Class } from '../../report/values.js';
import type { Levels } from '../level.js';
import { mappingError, Once } from './faults.js';
import { MemberFinder, type FoundMember } from './find-member.js';

/**
 * A place for rules within a member. `value` is a field or a result, a number is a parameter,
 * and `bare` is the class or method itself.
 */
export type Zone = 'bare' | 'value' | 'crossParameter' | number;

export interface ZoneOverlay {
  readonly zone: Zone;
  readonly ignores: boolean | undefined;
  readonly rules: Declarations;
}

/** What one mapping lays over a member, or over a class and its constructor. */
export interface MemberOverlay extends Placed {
  ignores?: boolean | undefined;
  settings?: ValidateOnCallSettings | undefined;
  isField?: boolean | undefined;
  readonly zones: ZoneOverlay[];
}

/** What one mapping lays over a class, checked against the class and no longer changeable. */
export interface ClassOverlay extends Placed {
  readonly type: Class;
  readonly ignores: boolean | undefined;
  readonly own: MemberOverlay;
  readonly members: Map<string, MemberOverlay>;
  readonly statics: Map<string, MemberOverlay>;
}

/** `levels` are the class and its ancestors, with what decorators declare. */
export function overlayOf(mapped: MappedType, levels: Levels, warn: Warn): ClassOverlay {
  const { type, place, settings, rules } = mapped;
  const overlay: ClassOverlay = {
    type,
    place,
    ignores: mapped.ignoresAnnotations,
    own: {
      settings,
      zones: [{ zone: 'bare', ignores: mapped.ignoresClassAnnotations, rules: [...rules] }],
    },
    members: new Map(),
    statics: new Map(),
  };
  const finder = new MemberFinder(levels, warn);
  const once = new Once<string>();
  for (const member of mapped.members) {
    const found = finder.find(member);
    const { side, name } = found;
    const label = side === 'own' ? `new ${type.name}` : `${type.name}.${name}`;
    // Java's field and getter of one name are often one member here.
    const isTwin = member.kind === 'field' && hasProperty(mapped, member.name);
    once.add(`${side} ${isTwin} ${name}`, member, label);
    if (member.settings !== undefined && found.kind === 'field') {
      throw mappingError(member, `${label} is a field, and only calls have validateOnCall`);
    }
    const empty = (): MemberOverlay => ({ place: member.place, zones: [] });
    const target = side === 'own' ? overlay.own : memo(overlay[side], name, empty);
    target.ignores ??= member.ignoresAnnotations;
    target.settings ??= member.settings;
    target.isField ||= member.kind === 'field';
    target.zones.push(
      ...zonesOf(member, found, finder, label, side === 'own' ? rules : member.rules),
    );
  }
  return overlay;
}

function hasProperty({ members }: MappedType, name: string): boolean {
  return members.some((member) => member.kind === 'property' && member.name === name);
}

function zonesOf(
  member: MappedMember,
  found: FoundMember,
  finder: MemberFinder,
  label: string,
  bare: Declarations,
): ZoneOverlay[] {
  const isProperty = ['field', 'getter', 'property'].includes(member.kind);
  const own: ZoneOverlay = isProperty
    ? { zone: 'value', ignores: undefined, rules: rulesOn(member, label) }
    : { zone: 'bare', ignores: undefined, rules: [...member.rules] };
  const once = new Once<Zone>();
  const parts = member.parts.map((part): ZoneOverlay => {
    const zone =
      part.kind === 'parameter'
        ? finder.parameter(found, part.key, bare, part)
        : part.kind === 'returnValue'
          ? 'value'
          : part.kind;
    const partLabel = `${label}, ${part.kind === 'parameter' ? `parameter ${zone}` : part.kind},`;
    once.add(zone, part, partLabel);
    return { zone, ignores: part.ignoresAnnotations, rules: rulesOn(part, partLabel) };
  });
  return [own, ...parts];
}

/** The element's rules, with those of its containers written as `Each` would write them. */
export function rulesOn({ rules, containers }: MappedElement, label: string): Declarations {
  const once = new Once<string>();
  const nested = containers.flatMap((container) => {
    const slots = container.path.map(slotNumber).join(', ');
    once.add(slots, container, `${label} (container element ${slots})`);
    return container.path.reduceRight<Declarations>(
      (inner, selector) => [{ kind: 'elements', selector, rules: inner }],
      [...container.rules],
    );
  });
  return [...rules, ...nested];
}

export function slotNumber(selector: SlotSelector): number {
  if (typeof selector !== 'string') return selector.slot;
  return selector === 'values' ? 1 : 0;
}
