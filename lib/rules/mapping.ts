import type { ValidatorClass } from '../declare/constraint-types.js';
import type { Declaration, SlotSelector, ValidateOnCallSettings } from '../declare/declarations.js';
import { definitionOf } from '../declare/define-constraint.js';
import type { Group } from '../declare/groups.js';
import {
  MAPPING,
  ONLY_SLOT,
  type MappedDefinition,
  type MappedElement,
  type MappedMember,
  type MappedPart,
  type MappedRules,
  type MappedType,
  type MappedValidator,
  type MappingData,
} from '../declare/mapping-data.js';
import { declarationsOf } from '../declare/rule.js';
import { EVALUATION } from '../engine/check/evaluate.js';
import { planRedefined } from '../engine/plan/default-sequence.js';
import { argumentError, isObject, textOf, type Class } from '../report/values.js';
import type { ModelSettings } from '../resolve/context.js';
import { STRUCTURE_CODE } from '../resolve/structure.js';
import { verifyFiles } from '../resolve/verify-files.js';
import { MappedSources } from '../sources/mapped/mapped-sources.js';
import type { Sources } from '../sources/sources.js';
import type { Mapping } from './mapping-steps.js';

type Step = Record<PropertyKey, unknown>;

/** What a mapping brings. It can write rules, and add validators, without the exports for those. */
const MAPPING_CODE = {
  sourcesOf: (mappings: readonly MappingData[], warn: ModelSettings['warn']): Sources =>
    new MappedSources(mappings, warn, { ...STRUCTURE_CODE, ...EVALUATION, planRedefined }),
  verifyFiles,
};

export type MappingCode = typeof MAPPING_CODE;

/**
 * Starts a mapping, for the `mappings` option. A validator reads it once, when it is made.
 *
 * @example
 * ```ts
 * const mapping = createMapping();
 * mapping.type(Item).field('sku').constraint(NotBlank());
 * createValidator({ mappings: [mapping] });
 * ```
 */
export function createMapping(): Mapping {
  return mappingOf({ origin: 'code', types: [], definitions: [] });
}

export function mappingOf(data: MappingData): Mapping {
  // Every step has these, so that the end of a chain serves as the mapping.
  const root: Step = {
    [MAPPING]: { ...data, code: MAPPING_CODE },
    type(type: unknown): Step {
      const mapped = { type: classArgument(type, 'type'), rules: [], members: [] };
      data.types.push(mapped);
      return typeStep(root, mapped);
    },
    constraintDefinition(constraint: unknown): Step {
      const definition = definitionOf(constraint);
      if (definition === undefined) {
        throw argumentError('constraintDefinition takes a constraint, as in (Email), uncalled.');
      }
      const mapped = { definition, includesExisting: true, validators: [] };
      data.definitions.push(mapped);
      return definitionStep(root, mapped);
    },
  };
  return root as unknown as Mapping;
}

/** A step with the ways onward of `next`, and with actions that return the step. */
function stepOf(next: Step, actions: Record<string, (...args: never[]) => unknown>): Step {
  const step = { ...next };
  for (const [name, action] of Object.entries(actions)) {
    step[name] = (...args: never[]): Step => {
      action(...args);
      return step;
    };
  }
  return step;
}

function constraining({ rules }: MappedRules): (...given: unknown[]) => void {
  return (...given) => rules.push(...declarationsOf(given, 'constraint'));
}

function ignoring(mapped: MappedType | MappedElement): (ignore?: boolean) => void {
  return (ignore = true) => (mapped.ignoresAnnotations = flag(ignore, 'ignoreAnnotations'));
}

function setting(mapped: MappedType | MappedMember): (given?: ValidateOnCallSettings) => void {
  return (given = {}) => {
    if (!isObject(given)) throw argumentError('validateOnCall takes an object of settings.');
    mapped.settings = { ...mapped.settings, ...given };
  };
}

function typeStep(root: Step, mapped: MappedType): Step {
  const add = (kind: MappedMember['kind'], name: unknown, undeclared?: boolean): MappedMember => {
    if (typeof name !== 'string' || name === '') throw argumentError(`A ${kind} needs its name.`);
    const member = { kind, name, undeclared, rules: [], containers: [], parts: [] };
    mapped.members.push(member);
    return member;
  };
  const members: Step = {
    ...root,
    field: (name: unknown, options?: { undeclared?: boolean }) =>
      elementStep(members, add('field', name, options?.undeclared)),
    getter(name: unknown): Step {
      const member = add('getter', name);
      return elementStep(members, member, { validateOnCall: setting(member) });
    },
    method: (name: unknown) => executableStep(members, add('method', name)),
    staticMethod: (name: unknown) => executableStep(members, add('static method', name)),
    ctor: () => executableStep(members, add('constructor', 'constructor')),
  };
  return stepOf(members, {
    constraint: constraining(mapped),
    ignoreAnnotations: ignoring(mapped),
    ignoreClassAnnotations: (ignore: boolean = true) =>
      (mapped.ignoresClassAnnotations = flag(ignore, 'ignoreClassAnnotations')),
    defaultGroupSequence: (...groups: Group[]) =>
      mapped.rules.push({ kind: 'defaultSequence', groups }),
    validateOnCall: setting(mapped),
  });
}

function executableStep(members: Step, member: MappedMember): Step {
  const add = (part: MappedPart): MappedPart => {
    member.parts.push(part);
    return part;
  };
  const parts: Step = {
    ...members,
    parameter(key: number): Step {
      if (!isIndex(key)) throw argumentError(`parameter takes an index, not ${textOf(key)}.`);
      return elementStep(parts, add({ kind: 'parameter', key, rules: [], containers: [] }));
    },
    returnValue: () => elementStep(parts, add({ kind: 'returnValue', rules: [], containers: [] })),
    crossParameter(): Step {
      const part = add({ kind: 'crossParameter', rules: [], containers: [] });
      return stepOf(parts, { constraint: constraining(part), ignoreAnnotations: ignoring(part) });
    },
  };
  return stepOf(parts, {
    ignoreAnnotations: ignoring(member),
    // As with decorators, what stands bare on a constructor is said on its class.
    ...(member.kind !== 'constructor' && {
      constraint: constraining(member),
      validateOnCall: setting(member),
    }),
  });
}

function elementStep(next: Step, owner: MappedElement, more = {}): Step {
  const valueStep = (mapped: MappedRules, actions: object): Step => {
    const step = stepOf(next, {
      ...actions,
      constraint: constraining(mapped),
      valid: (target: Extract<Declaration, { kind: 'valid' }>['target']) =>
        mapped.rules.push({ kind: 'valid', target }),
    });
    step.convertGroup = (from: Group) => {
      // Added at once, so that the model reports a conversion that never got its `to`.
      const conversion = { kind: 'convert' as const, from, to: undefined as unknown as Group };
      mapped.rules.push(conversion);
      return stepTo('to', step, (to: Group) => (conversion.to = to));
    };
    step.containerElementType = (...slots: unknown[]) => {
      const container = { path: slots.length > 0 ? slots.map(selectorOf) : [ONLY_SLOT], rules: [] };
      owner.containers.push(container);
      return valueStep(container, {});
    };
    return step;
  };
  return valueStep(owner, { ...more, ignoreAnnotations: ignoring(owner) });
}

function definitionStep(root: Step, mapped: MappedDefinition): Step {
  const step = stepOf(root, {
    includeExistingValidators: (include: boolean) =>
      (mapped.includesExisting = flag(include, 'includeExistingValidators')),
    validatedBy: (type: unknown) =>
      mapped.validators.push({ type: classArgument(type, 'validatedBy') as ValidatorClass }),
  });
  step.validateType = (type: unknown) => {
    const validator: MappedValidator = { accepts: classArgument(type, 'validateType') };
    mapped.validators.push(validator);
    return stepTo('with', step, (isValid: () => unknown) => (validator.isValid = isValid));
  };
  return step;
}

/** The second half of a phrase such as `convertGroup(A).to(B)`, which leads back to `step`. */
function stepTo<Value>(word: string, step: Step, finish: (value: Value) => unknown): Step {
  return {
    [word](value: Value): Step {
      finish(value);
      return step;
    },
  };
}

function selectorOf(slot: unknown): SlotSelector {
  if (slot === 'keys' || slot === 'values') return slot;
  if (isIndex(slot)) return { container: undefined, slot };
  throw argumentError(
    `containerElementType takes 'keys', 'values' or indexes from 0 up, not ${textOf(slot)}.`,
  );
}

function isIndex(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}

function flag(value: unknown, receiver: string): boolean {
  if (typeof value === 'boolean') return value;
  throw argumentError(`${receiver} takes true or false, not ${textOf(value)}.`);
}

function classArgument(type: unknown, receiver: string): Class {
  if (typeof type === 'function' && isObject(type.prototype)) return type as Class;
  throw argumentError(`${receiver} takes a class, not ${textOf(type)}.`);
}
