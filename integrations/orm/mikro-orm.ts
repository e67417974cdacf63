import type { TraversableResolver } from '../../lib/index.js';

/** What MikroORM keeps for each entity. */
interface State {
  readonly __initialized: boolean;
  readonly __managed?: boolean;
  readonly __loadedProperties: ReadonlySet<string>;
  readonly __meta: {
    readonly properties: Readonly<
      Record<string, { readonly persist?: boolean; readonly formula?: unknown } | undefined>
    >;
  };
}

/** A `Collection`, a `Ref` or a `ScalarRef`. */
interface Wrapper {
  isInitialized(): boolean;
  unwrap?(): unknown;
}

type Entity = Record<string, unknown>;

function stateOf(value: unknown): State | undefined {
  return (value as { __helper?: State } | null | undefined)?.__helper;
}

function isWrapper(value: unknown): value is Wrapper {
  const { isInitialized, unwrap, getItems } = (value ?? {}) as Entity;
  return typeof isInitialized === 'function' && typeof (unwrap ?? getItems) === 'function';
}

/** Whether it is a column or a relation, and so can be read without running the application's code. */
function isMapped(holder: object, name: string): boolean {
  const properties = stateOf(holder)?.__meta.properties;
  const property = properties && Object.hasOwn(properties, name) ? properties[name] : undefined;
  return property !== undefined && (property.persist !== false || property.formula !== undefined);
}

/**
 * Keeps validation and `serialize` off what MikroORM has not loaded: references, collections, lazy
 * columns, and what `fields` has left out. A `Ref` that is loaded stands for its entity.
 */
export function mikroOrmResolver(): TraversableResolver {
  return {
    isLoaded(holder, name, isEntered) {
      const state = stateOf(holder);
      if (state === undefined) return true;
      // A reference has only its key, so whatever is computed from the rest is unknown too.
      if (!isMapped(holder, name)) return state.__initialized;
      const value = (holder as Entity)[name];
      if (value === undefined)
        return state.__initialized && (!state.__managed || state.__loadedProperties.has(name));
      const target = stateOf(value);
      if (target !== undefined) return target.__initialized || !isEntered;
      return !isWrapper(value) || value.isInitialized();
    },
    read(holder, name) {
      const value = isMapped(holder, name) ? (holder as Entity)[name] : undefined;
      return isWrapper(value) ? value.unwrap?.() : undefined;
    },
  };
}
