import { ConstraintDefinitionError } from '../report/errors.js';
import { sharedState } from '../report/shared-state.js';
import { argumentError, isObject, type Class } from '../report/values.js';

/** Takes the values of a container. A `null` node name adds no node to the path. */
export interface ValueReceiver {
  value(nodeName: string | null, value: unknown): void;
  iterableValue(nodeName: string | null, value: unknown): void;
  indexedValue(nodeName: string | null, index: number, value: unknown): void;
  keyedValue(nodeName: string | null, key: unknown, value: unknown): void;
}

/** How to reach the values in one slot of a container. */
export interface ValueExtractor<Container = unknown> {
  /** Values are matched with `instanceof`, so `Symbol.hasInstance` can describe an interface. */
  readonly container: Class<Container>;
  /** Which type parameter is extracted, from 0. Default: 0. */
  readonly slot?: number;
  /** Shown before the position, as `K` is in `rates<K>[eu]`. */
  readonly slotName?: string;
  /** Constraints on the container then check its contents, unless their payload has `Skip`. */
  readonly unwrapByDefault?: boolean;
  extract(container: Container, receiver: ValueReceiver): void;
}

/** The compiler infers a generic class as a whole, but not the type of its instances. */
export type ExtractorFor<Type extends Class> = Omit<
  ValueExtractor<InstanceType<Type>>,
  'container'
> & { readonly container: Type };

/** As a payload: the constraint checks the contents of the container that it is on. */
export const Unwrap: unique symbol = Symbol.for('validate-on-call.Unwrap');

/** As a payload: the constraint checks the container, even one that unwraps by default. */
export const Skip: unique symbol = Symbol.for('validate-on-call.Skip');

/** Describes a container, for the `valueExtractors` option or `registerValueExtractor`. */
export function defineValueExtractor<Type extends Class>(
  extractor: ExtractorFor<Type>,
): ValueExtractor<InstanceType<Type>>;
/** The same, with the type of the container written out. */
export function defineValueExtractor<Container>(
  extractor: ValueExtractor<Container>,
): ValueExtractor<Container>;
export function defineValueExtractor<Container>(
  extractor: ValueExtractor<Container>,
): ValueExtractor<Container> {
  if (!isObject(extractor)) throw argumentError('A value extractor is an object.');
  const { container, slot = 0 } = extractor;
  const fail = (fault: string): never => {
    const name = typeof container === 'function' ? ` for ${container.name}` : '';
    throw new ConstraintDefinitionError(
      'INVALID_EXTRACTOR',
      `The value extractor${name} ${fault}.`,
    );
  };
  if (typeof container !== 'function') fail('needs a class as its container');
  if (!Number.isInteger(slot) || slot < 0) fail('needs one slot, a whole number from 0 up');
  if (typeof extractor.extract !== 'function') fail('needs an extract function');
  return extractor;
}

export const registeredExtractors = sharedState('extractors', (): ValueExtractor[] => []);

/** Offers an extractor to all validators. Call it on import, before anything is validated. */
export function registerValueExtractor<Type extends Class>(extractor: ExtractorFor<Type>): void;
/** The same, with the type of the container written out. */
export function registerValueExtractor<Container>(extractor: ValueExtractor<Container>): void;
export function registerValueExtractor<Container>(extractor: ValueExtractor<Container>): void {
  registeredExtractors.push(defineValueExtractor(extractor));
}
