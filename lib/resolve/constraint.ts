import { resolveAttributes } from '../declare/attributes.js';
import { definitionError, partsOf, targetOf } from '../declare/composition.js';
import type { ValidatorClass } from '../declare/constraint-types.js';
import type { ConstraintDefinition, ConstraintUse } from '../declare/declarations.js';
import { Skip, Unwrap } from '../declare/extractors.js';
import { Default, Self } from '../declare/groups.js';
import { messageOf } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import type { Attributes } from '../report/values.js';
import type { ConstraintModel, ValidatorModel } from '../shape/constraints.js';
import { checkGroup, expand, groupError, usedAt, type Groups } from '../shape/groups.js';
import type { Layer, ModelSettings } from './context.js';

type Target = ConstraintModel['target'];

/** What the parts of a composed constraint take from the outermost use. */
type Inherited = Pick<
  ConstraintModel,
  'label' | 'groups' | 'payload' | 'target' | 'unwrap' | 'declaredBy' | 'condition'
>;

export function buildConstraint(
  settings: ModelSettings,
  use: ConstraintUse,
  label: string,
  target: Target,
  { declaredBy, condition }: Pick<Layer, 'declaredBy' | 'condition'>,
): ConstraintModel {
  const { name } = use.definition;
  const possible = targetOf(use, label);
  if (possible !== 'both' && possible !== target) {
    throw declarationError(
      'INVALID_TARGET',
      label,
      target === 'element'
        ? `${name} checks an argument list. Put it on a method, or on a class for its constructor`
        : `${name} checks one value. Put it on a parameter or in Returns`,
    );
  }
  const payload = Object.freeze([...listOption(use, 'payload', label)]);
  if (payload.includes(Unwrap) && payload.includes(Skip)) {
    const text = `${name} has both Unwrap and Skip. Keep one`;
    throw declarationError('INVALID_DECLARATION', label, text);
  }
  const unwrap = payload.includes(Unwrap) ? 'unwrap' : payload.includes(Skip) ? 'skip' : 'default';
  const groups = groupsOf(use, label);
  return build(settings, use, { label, groups, payload, target, unwrap, declaredBy, condition });
}

function listOption(
  use: ConstraintUse,
  option: 'groups' | 'payload',
  label: string,
): readonly unknown[] {
  const list: unknown = use[option] ?? [];
  if (Array.isArray(list)) return list;
  const text = `${use.definition.name} needs a list as ${option}`;
  throw declarationError('INVALID_ATTRIBUTE', label, text);
}

function groupsOf(use: ConstraintUse, label: string): Groups {
  const groups = listOption(use, 'groups', label).map((each) => checkGroup(each, label));
  for (const group of groups) {
    if (group.kind === 'sequence' || group === Self) {
      throw groupError(
        `${label}: ${use.definition.name} is in ${group.name}, which no call can reach. ` +
          'List plain groups on a constraint',
      );
    }
    usedAt(label, () => expand(group));
  }
  return Object.freeze(groups.length === 0 ? [Default] : groups);
}

function build(settings: ModelSettings, use: ConstraintUse, inherited: Inherited): ConstraintModel {
  const { definition } = use;
  const { label, groups, payload, target, unwrap, declaredBy, condition } = inherited;
  const attributes = resolveAttributes(use, label);
  const message = use.message ?? definition.message ?? `{${definition.name}.message}`;
  if (typeof message !== 'string' && typeof message !== 'function') {
    const complaint = `${definition.name} needs text or a function as message`;
    throw declarationError('INVALID_ATTRIBUTE', label, complaint);
  }
  const validators = settings.sources.validators(definition, target, () => {
    try {
      return definedValidators(settings, definition, attributes, target);
    } catch (error) {
      const text = `${definition.name}: ${messageOf(error)}`;
      throw declarationError('INVALID_ATTRIBUTE', label, text, error);
    }
  });
  const parts = partsOf(use, attributes, label, []).map((part) => build(settings, part, inherited));
  checkValidators(definition.name, validators, parts.length, label);
  const composition = definition.composition ?? 'AND';
  // Written out, since V8 is slow to add to an object that a spread has made.
  return {
    label,
    groups,
    payload,
    target,
    unwrap,
    declaredBy,
    condition,
    code: definition.code ?? settings.sources.code,
    definition: settings.sources.definition(definition),
    attributes,
    shownAttributes: use.shownAttributes
      ? resolveAttributes({ ...use, attributes: use.shownAttributes }, label)
      : attributes,
    message,
    messageSyntax: use.messageSyntax,
    validators,
    parts,
    composition,
    reportAsSingleViolation:
      composition === 'ALL_FALSE' || definition.reportAsSingleViolation === true,
    async: definition.async === true || parts.some((part) => part.async),
  };
}

function definedValidators(
  { setup }: ModelSettings,
  definition: ConstraintDefinition,
  attributes: Attributes,
  target: Target,
): ValidatorModel[] {
  definition.checkAttributes?.(attributes);
  if (definition.createCheck !== undefined) {
    return [
      { form: 'check', accepts: undefined, check: definition.createCheck(attributes, setup) },
    ];
  }
  if (definition.isValid !== undefined) {
    return [{ form: 'function', accepts: undefined, isValid: definition.isValid }];
  }
  return ([definition.validatedBy ?? []].flat() as ValidatorClass[])
    .filter((type) => (type.target ?? target) === target)
    .map((type) => ({ form: 'class', accepts: type.accepts, type }));
}

function checkValidators(
  name: string,
  validators: readonly ValidatorModel[],
  partCount: number,
  label: string,
): void {
  if (validators.length + partCount === 0) {
    throw definitionError(label, name, 'has no validator for this place. Give it one');
  }
  const types = validators.map(({ accepts }) => accepts);
  const twice = types.findIndex((type, index) => types.indexOf(type) !== index);
  if (twice === -1) return;
  const text =
    `${name} has two validators for ${types[twice]?.name ?? 'any value'}. ` +
    'Keep one, or give each class its own static accepts';
  throw declarationError('AMBIGUOUS_VALIDATOR', label, text);
}
