import { getMetadataStorage, type MetadataStorage } from 'class-validator';
import type { Class } from '../../../lib/index.js';
import { asDecorated, lineOf } from '../classes.js';
import { optionError } from '../options.js';
import type { Snapshot } from '../tables.js';

export type Metadata = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];
export type ConstraintMetadata = ReturnType<
  MetadataStorage['getTargetValidatorConstraints']
>[number];

/** Which of a class's decorators count. */
export interface Selection {
  readonly groups?: string[] | undefined;
  readonly always?: boolean | undefined;
  readonly strictGroups?: boolean | undefined;
}

export function byClass(): ReadonlyMap<Class, readonly Metadata[]> {
  return Reflect.get(getMetadataStorage(), 'validationMetadatas') as Map<Class, Metadata[]>;
}

export function checkValidatorVersion(): void {
  if (typeof byClass()?.get !== 'function')
    throw optionError('the installed class-validator cannot be read. Install version 0.14 or 0.15');
}

export function hasMetadata(type: Class): boolean {
  return lineOf(type).some((each) => byClass().has(each));
}

export function noteMetadata(snapshot: Snapshot, type: Class): void {
  for (const each of lineOf(type)) snapshot.note(byClass(), each);
}

/** By property, in the order in which the library checks them. Inheritance and groups are its own. */
export function metadataOf(type: Class, selection: Selection = {}): Map<string, Metadata[]> {
  // The library looks through all classes for ancestors.
  if (!hasMetadata(type)) return new Map();
  const { groups, always = false, strictGroups = false } = selection;
  const storage = getMetadataStorage();
  const all = storage.getTargetValidationMetadatas(
    asDecorated(type),
    '',
    always,
    strictGroups,
    groups,
  );
  const names = Object.keys(
    Object.fromEntries(all.map(({ propertyName }) => [propertyName, true])),
  );
  return new Map(
    names.map((name) => [name, all.filter((each) => String(each.propertyName) === name)]),
  );
}

export function constraintsOf({ constraintCls }: Metadata): ConstraintMetadata[] {
  return getMetadataStorage().getTargetValidatorConstraints(constraintCls);
}
