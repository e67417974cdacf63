import type { TraversableResolver } from '../../lib/index.js';

interface Member {
  readonly propertyName: string;
}

/** What TypeORM knows of an entity, or of an object that is embedded in one. */
interface Layout {
  readonly columns: readonly (Member & { isPrimary: boolean; isGenerated: boolean })[];
  readonly relations: readonly (Member & { isLazy: boolean })[];
  readonly embeddeds: readonly (Member & Layout)[];
}

/** The parts of TypeORM's `DataSource` that are used. */
export interface TypeOrmDataSource {
  readonly subscribers: object[];
  hasMetadata(target: never): boolean;
  getMetadata(target: never): Layout;
}

type Entity = Record<string, unknown>;

function named<Found extends Member>(members: readonly Found[], name: string): Found | undefined {
  return members.find(({ propertyName }) => propertyName === name);
}

/** A field with an initialiser, or a definition, hides the getter that would run the query. */
function isLazy(layout: Layout, entity: object, name: string): boolean {
  return (
    named(layout.relations, name)?.isLazy === true &&
    !('value' in (Object.getOwnPropertyDescriptor(entity, name) ?? {}))
  );
}

/**
 * Keeps validation and `serialize` off what TypeORM has not loaded: lazy relations, and the columns
 * and relations that a query has left out. A new entity is checked in full.
 */
export function typeOrmResolver(dataSource: TypeOrmDataSource): TraversableResolver {
  if (typeof dataSource?.hasMetadata !== 'function')
    throw new TypeError('typeOrmResolver takes a DataSource.');
  // An entity does not say where it is from. It is stored if it was seen to load, or has a generated key.
  const stored = new WeakSet<object>();
  const subscriber = { afterLoad: (entity: object): void => void stored.add(entity) };
  const listen = (): void => {
    // `initialize` replaces the list.
    if (!dataSource.subscribers.includes(subscriber)) dataSource.subscribers.push(subscriber);
  };
  listen();
  const embedded = new WeakMap<object, Layout>();

  const layoutOf = (holder: object): Layout | undefined => {
    listen();
    const type = holder.constructor as never;
    const isEntity = typeof type === 'function' && type !== Object && dataSource.hasMetadata(type);
    return isEntity ? dataSource.getMetadata(type) : embedded.get(holder);
  };
  const isStored = (entity: Entity, { columns }: Layout): boolean =>
    stored.has(entity) ||
    columns.some(
      ({ isPrimary, isGenerated, propertyName }) =>
        isPrimary && isGenerated && (entity[propertyName] ?? null) !== null,
    );

  return {
    isLoaded(holder, name) {
      const entity = holder as Entity;
      const layout = layoutOf(entity);
      if (layout === undefined) return true;
      if (isLazy(layout, entity, name))
        return entity[`__has_${name}__`] === true || lazyValue(entity, name) !== undefined;
      const inner = named(layout.embeddeds, name);
      if (!(inner ?? named(layout.columns, name) ?? named(layout.relations, name))) return true;
      const value = entity[name];
      if (value === undefined) return !isStored(entity, layout);
      if (inner && typeof value === 'object' && value !== null) {
        embedded.set(value, inner);
        if (isStored(entity, layout)) stored.add(value);
      }
      return true;
    },
    read(holder, name) {
      const layout = layoutOf(holder);
      return layout && isLazy(layout, holder, name) ? lazyValue(holder as Entity, name) : undefined;
    },
  };
}

/** What has arrived, or else the promise that is on its way. */
function lazyValue(entity: Entity, name: string): unknown {
  const loaded = entity[`__${name}__`];
  return loaded === undefined ? entity[`__promise_${name}__`] : loaded;
}
