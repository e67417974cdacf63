import { Default, isGroup, Self, type Group } from '../declare/groups.js';
import { GroupDefinitionError } from '../report/errors.js';
import { textOf } from '../report/values.js';

export function groupError(text: string): GroupDefinitionError {
  return new GroupDefinitionError('INVALID_GROUP', `${text}.`);
}

/** Runs a check of groups, whose error then says where they are used. */
export function usedAt<Result>(label: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof GroupDefinitionError)) throw error;
    throw new GroupDefinitionError(error.code, `${label}: ${error.message}`);
  }
}

export function checkGroup(value: unknown, where: string): Group {
  if (isGroup(value)) return value;
  const given = typeof value === 'function' ? value.name : textOf(value);
  throw groupError(`${where}: ${given} is not a group. Make one with group('Name')`);
}

function membersOf(group: Group, within: Groups): Group[] {
  if (within.includes(group)) {
    const circle = [...within.slice(within.indexOf(group)), group].map(({ name }) => name);
    throw groupError(`${group.name} contains itself (${circle.join(' > ')}). Break the circle`);
  }
  return group.members().map((member) => checkGroup(member, group.name));
}

/** A plain group and all that it extends. */
export function expand(group: Group, within: Groups = []): Group[] {
  const parents = membersOf(group, within).flatMap((parent) => {
    if (parent.kind === 'group') return expand(parent, [...within, group]);
    throw groupError(
      `${group.name} extends the sequence ${parent.name}. Make ${group.name} a sequence instead`,
    );
  });
  return [...new Set([group, ...parents])];
}

/** The plain steps of a list of groups, with nested sequences spliced in. */
export function flatten(name: string, groups: Groups, outer: Groups = []): Group[] {
  const nested = new Set<Group>();
  const splice = (list: Groups, within: Groups): Group[] =>
    list.flatMap((step) => {
      if (step.kind === 'group') return expand(step).slice(0, 1);
      const members = membersOf(step, within);
      if (nested.has(step))
        throw groupError(`${name} holds the sequence ${step.name} twice. Drop one`);
      nested.add(step);
      return splice(members, [...within, step]);
    });
  const steps = splice(groups, outer).filter((step, index, all) => step !== all[index - 1]);
  const repeated = steps.find((step, index) => steps.indexOf(step) !== index);
  if (repeated !== undefined) {
    throw groupError(`${name} has ${repeated.name} both before and after another group. Drop one`);
  }
  return steps;
}

export function stepsOf(sequence: Group): Group[] {
  const steps = flatten(sequence.name, membersOf(sequence, []), [sequence]);
  if (steps.length === 0)
    throw groupError(`The sequence ${sequence.name} is empty. List its groups`);
  if (steps.includes(Self)) throw groupError(`${sequence.name} lists Self. Use Default there`);
  return steps;
}

/** Every plain group that asking for this group or sequence can reach. */
export function reach(group: Group): Group[] {
  return (group.kind === 'group' ? [group] : stepsOf(group)).flatMap((step) => expand(step));
}

/** Checks what a class puts in the place of `Default`, and returns its steps. */
export function defaultSteps(className: string, groups: unknown): Group[] {
  const name = `The default sequence of ${className}`;
  if (!Array.isArray(groups) || groups.length === 0) {
    throw groupError(`${name} is empty. List Self and the other groups`);
  }
  const listed = groups.map((step) => checkGroup(step, name));
  const steps = usedAt(className, () => flatten('its default sequence', listed));
  if (steps.includes(Default)) throw groupError(`${name} lists Default. Write Self instead`);
  if (!steps.includes(Self))
    throw groupError(`${name} lacks Self. Add it, for the class's own rules`);
  return steps;
}

/** The groups whose constraints a step of a default sequence runs. */
export function expandDefaultStep(step: Group): Group[] {
  return step === Self ? [Default] : expand(step);
}

/** The plain groups that these become at a cascade. */
export function converted(groups: GroupSet, conversions: ReadonlyMap<Group, Group>): Group[] {
  return [...groups].flatMap((group) => {
    const to = conversions.get(group);
    return to === undefined ? [group] : reach(to);
  });
}

export function idsOf(groups: Iterable<Group>): number[] {
  return Array.from(groups, ({ id }) => id);
}

export type Groups = readonly Group[];
export type GroupSet = ReadonlySet<Group>;
