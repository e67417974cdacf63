import { ValidationTypes } from 'class-validator';
import type { Class, ValidationWarning } from '../../lib/index.js';
import type { SourceHost } from '../../lib/spi.js';
import { constraintsOf, hasMetadata, metadataOf, type Metadata } from './check/metadata.js';
import { asDecorated } from './classes.js';
import { propertiesOf, watchDecorators } from './decorated.js';
import type { ClassValidatorOptions } from './options.js';
import { impliedTypeOf, INWARD, isUserClass, namedTypeOf, storage } from './read/metadata.js';

export function untypedNesting({ name }: Class, property: string): ValidationWarning {
  return {
    code: 'UNKNOWN_TYPE',
    message:
      `${name}.${property} has ValidateNested and no class, so plain objects in it are not checked. ` +
      "Add class-transformer's Type(() => Class).",
  };
}

/** The classes that reading may make for a property; `undefined` if only an input can tell. */
function classesOf(
  type: Class,
  property: string,
  options: ClassValidatorOptions,
): Class[] | undefined {
  const declared = storage.findTypeMetadata(asDecorated(type), property);
  if (declared === undefined)
    return [impliedTypeOf(type, property, options.transformOptions)].filter(isUserClass);
  const tagged = declared.options?.discriminator?.subTypes?.map(({ value }) => value) ?? [];
  try {
    const named = namedTypeOf(declared, { newObject: {}, object: {}, property });
    return named === undefined
      ? tagged.length > 0
        ? tagged
        : undefined
      : [named, ...tagged].filter(isUserClass);
  } catch {
    return undefined;
  }
}

/** A class, and those that reading it may come to. */
export function classesWithin(root: Class, options: ClassValidatorOptions): Set<Class> {
  const classes = new Set([root]);
  for (const type of classes)
    for (const property of propertiesOf(type))
      classesOf(type, property, options)?.forEach((each) => classes.add(each));
  return classes;
}

function idleValidators(
  { name }: Class,
  property: string,
  all: readonly Metadata[],
): ValidationWarning[] {
  return all
    .filter(
      (each) => each.type === ValidationTypes.CUSTOM_VALIDATION && constraintsOf(each).length === 0,
    )
    .map(({ constraintCls }) => ({
      code: 'NO_RULES',
      message:
        `${name}.${property} names the validator ${constraintCls?.name}, which class-validator never runs. ` +
        'Put ValidatorConstraint() on that class.',
    }));
}

/** The validator takes such a class for one with rules, and so says nothing of it itself. */
export function onlyTransformed(type: Class, host: SourceHost): ValidationWarning[] {
  if (hasMetadata(type) || !watchDecorators(type)() || host.hasOwnRules(type)) return [];
  const message = `${type.name} has class-transformer's decorators and no rules, so nothing in it is checked. Give it rules.`;
  return [{ code: 'NO_RULES', message }];
}

export function warningsOf(
  root: Class,
  host: SourceHost & { readonly isBound: boolean },
  options: ClassValidatorOptions,
): ValidationWarning[] {
  const nesting = (
    type: Class,
    property: string,
    all: readonly Metadata[],
  ): ValidationWarning[] => {
    const classes = classesOf(type, property, options);
    if (all.some((each) => each.type === ValidationTypes.NESTED_VALIDATION)) {
      const isTransformed =
        storage.findTransformMetadatas(asDecorated(type), property, INWARD).length > 0;
      return classes?.length === 0 && !isTransformed && !host.hasOwnRules(type)
        ? [untypedNesting(type, property)]
        : [];
    }
    // In a class with our rules, `Valid` may be what leads on.
    const unchecked = host.hasOwnRules(type)
      ? undefined
      : classes?.find((each) => host.hasOwnRules(each));
    if (unchecked === undefined) return [];
    const message = `${type.name}.${property} is a ${unchecked.name}, whose constraints are not checked there. Add ValidateNested().`;
    return [{ code: 'MISSING_VALID', message }];
  };
  const within = [...classesWithin(root, options)].flatMap((type) => {
    const metadata = metadataOf(type);
    return propertiesOf(type).flatMap((property) => {
      const all = metadata.get(property) ?? [];
      return [
        ...idleValidators(type, property, all),
        ...(host.isBound ? nesting(type, property, all) : []),
      ];
    });
  });
  return [...(host.isBound ? onlyTransformed(root, host) : []), ...within];
}
