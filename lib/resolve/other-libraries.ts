import { prototypeChain, type Class } from '../report/values.js';

// Each is recognised by what it leaves behind, so that none of them has to be loaded.

/** The class and its ancestors, as other libraries' decorators know them. */
export function lineOf(type: Class): object[] {
  return prototypeChain(type.prototype as object).flatMap(({ constructor }) => {
    // A class that `ValidateOnCall` has replaced was decorated before that.
    const replaced = Object.getPrototypeOf(constructor) as Class;
    return replaced.prototype === constructor.prototype ? [constructor, replaced] : [constructor];
  });
}

interface ValidatorRule {
  readonly type: string;
  readonly constraintCls?: unknown;
}

function classValidatorRules(): ReadonlyMap<object, readonly ValidatorRule[]> {
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage') as
    { validationMetadatas?: Map<object, ValidatorRule[]> } | undefined;
  const rules = storage?.validationMetadatas;
  return typeof rules?.get === 'function' ? rules : new Map();
}

/** Nest's `PartialType` adds an `IsOptional` for each field, which checks nothing. */
function checksOn(type: object): ValidatorRule[] {
  const rules = classValidatorRules().get(type) ?? [];
  return rules.filter((rule) => rule.type !== 'conditionalValidation');
}

export function hasClassValidatorRules(type: Class): boolean {
  return lineOf(type).some((each) => checksOn(each).length > 0);
}

const MAPPED_TYPE_NAME = /^(?:Partial|Pick|Omit|Intersection)(?:ClassType|TypeClass|ObjectType)\b/;

/**
 * If the class comes from Nest's `PartialType`, `PickType`, `OmitType` or `IntersectionType`: the
 * classes that it is known to be made from. Only class-validator's copied rules lead back to those.
 */
export function mappedTypeBases(type: Class): Class[] | undefined {
  const [top] = lineOf(type);
  if (typeof top !== 'function') return undefined;
  const source = Function.prototype.toString.call(top);
  const isMapped =
    source.includes('inheritPropertyInitializers') || MAPPED_TYPE_NAME.test(source.slice(6));
  if (!isMapped) return undefined;
  const copied = new Set(checksOn(top).flatMap(({ constraintCls }) => constraintCls ?? []));
  return [...classValidatorRules()]
    .filter(
      ([base, rules]) =>
        base !== top && rules.some((each) => copied.has(each.constraintCls as object)),
    )
    .map(([base]) => base as Class);
}
