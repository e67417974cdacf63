import type { Class } from '../report/values.js';
import { prototypeChain } from '../sources/level.js';

// Each is recognised by what it leaves behind, so that none of them has to be loaded.

/** The class and its ancestors, as other libraries' decorators know them. */
function lineOf(type: Class): object[] {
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

interface TransformerRule {
  readonly options?: { readonly toPlainOnly?: boolean; readonly name?: string };
}

/** By class, and then by property; `undefined` stands for the class itself. */
type ByProperty<Rules> = ReadonlyMap<object, ReadonlyMap<string | undefined, Rules>>;

interface TransformerStorage {
  readonly _excludeMetadatas?: ByProperty<TransformerRule>;
  readonly _exposeMetadatas?: ByProperty<TransformerRule>;
  readonly _transformMetadatas?: ByProperty<readonly TransformerRule[]>;
}

interface ModuleApi {
  createRequire(path: string): {
    cache: Record<string, { exports?: { defaultMetadataStorage?: TransformerStorage } }>;
  };
}

let transformer: TransformerStorage | undefined;

/** class-transformer keeps its rules in a module, which Node lists if it has been loaded. */
function transformerStorage(): TransformerStorage | undefined {
  const host = Reflect.get(globalThis, 'process') as
    { getBuiltinModule?(name: string): ModuleApi } | undefined;
  if (transformer !== undefined || host?.getBuiltinModule === undefined) return transformer;
  const { cache } = host.getBuiltinModule('module').createRequire('/');
  const path = Object.keys(cache ?? {}).find(
    (each) => each.endsWith('storage.js') && /class-transformer[\\/]cjs/.test(each),
  );
  return (transformer =
    path === undefined ? undefined : cache[path]?.exports?.defaultMetadataStorage);
}

/** For each property, class-transformer's decorators that would change how it is read from input. */
export function classTransformerRules(type: Class): (property: string) => string[] {
  const storage = transformerStorage();
  return (property) => (storage ? transformerRulesIn(storage, type, property) : []);
}

function transformerRulesIn(storage: TransformerStorage, type: Class, property: string): string[] {
  const line = lineOf(type);
  const onInput = (
    table: ByProperty<TransformerRule | readonly TransformerRule[]> | undefined,
    key: string | undefined,
  ): TransformerRule[] =>
    line
      .flatMap((each) => table?.get(each)?.get(key) ?? [])
      .filter(({ options }) => !options?.toPlainOnly);
  const exposed = onInput(storage._exposeMetadatas, property);
  const excludes = (key: string | undefined): boolean =>
    onInput(storage._excludeMetadatas, key).length > 0;
  const found = {
    Exclude: excludes(property) || (excludes(undefined) && exposed.length === 0),
    Expose: exposed.some(({ options }) => (options?.name ?? property) !== property),
    Transform: onInput(storage._transformMetadatas, property).length > 0,
  };
  return Object.entries(found).flatMap(([name, isFound]) => (isFound ? [name] : []));
}
