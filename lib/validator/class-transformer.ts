// Finds the decorators of class-transformer without loading it. Only Node can tell that it is there.
import type { Warn } from '../report/errors.js';
import { nodeModule, type Class } from '../report/values.js';
import { lineOf } from '../resolve/other-libraries.js';

interface TransformerRule {
  readonly options?: { readonly toPlainOnly?: boolean; readonly name?: string };
}

/** By class, and then by property; `undefined` stands for the class itself. */
type ByProperty<Rules> = ReadonlyMap<object, ReadonlyMap<string | undefined, Rules>>;

export interface TransformerStorage {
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
export function transformerStorage(): TransformerStorage | undefined {
  if (transformer !== undefined) return transformer;
  const cache = nodeModule<ModuleApi>('module')?.createRequire('/').cache ?? {};
  const path = Object.keys(cache).find(
    (each) => each.endsWith('storage.js') && /class-transformer[\\/]cjs/.test(each),
  );
  return (transformer =
    path === undefined ? undefined : cache[path]?.exports?.defaultMetadataStorage);
}

/** Warns of the decorators that would change how these properties are read from input. */
export function warnOfTransformer(warn: Warn, type: Class, properties: readonly string[]): void {
  const storage = transformerStorage();
  for (const name of properties) {
    const rules = storage ? transformerRulesIn(storage, type, name) : [];
    if (rules.length === 0) continue;
    warn(
      'CLASS_TRANSFORMER_DECORATORS',
      `${type.name}.${name} has class-transformer's ${rules.join(' and ')}, which binding ignores. ` +
        "Use this library's Transform, or OmitOf to keep a field out; if it is meant for responses, set toPlainOnly.",
    );
  }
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
