import { isObject, isObservable, isThenable, nodeModule, prototypeOf } from '../report/values.js';

/** Gives what takes an item's place, now or later, or throws. The box keeps an item from being awaited. */
export type ItemStep = (item: unknown) => { item: unknown } | Promise<{ item: unknown }>;

interface Observer {
  next(item: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

interface Subscriber extends Observer {
  readonly closed: boolean;
  add(teardown: unknown): void;
  remove(teardown: unknown): void;
  unsubscribe(): void;
}

interface Observable {
  subscribe(observer: Observer): unknown;
}

type ObservableClass = new (subscribe: (subscriber: Subscriber) => unknown) => Observable;

/** The application's own Observable class, found above a Subject or other subclass. */
function observableClass(prototype: object): ObservableClass {
  const above = prototypeOf(prototype);
  return above !== null && isObservable(above)
    ? observableClass(above)
    : (prototype.constructor as ObservableClass);
}

/** An Observable that mirrors the one that `upstream` gives, or fails as that does. */
export function observableOf(type: unknown, upstream: () => unknown): Observable {
  const Base = observableClass((type as ObservableClass).prototype as object);
  return new Base((subscriber) => {
    const made = upstream();
    if (!isThenable(made)) return (made as Observable).subscribe(subscriber);
    return void made.then(
      (observable) => subscriber.add((observable as Observable).subscribe(subscriber)),
      (error) => subscriber.error(error),
    );
  });
}

function mappedObservable(upstream: Observable, step: ItemStep): Observable {
  const Base = observableClass(prototypeOf(upstream) as object);
  return new Base((subscriber) => {
    // Once a step is asynchronous, later notifications queue behind it.
    let queue: PromiseLike<unknown> | undefined;
    const fail = (error: unknown): void => subscriber.error(error);
    const inTurn = (notify: () => PromiseLike<unknown> | void): void => {
      const attempt = (): PromiseLike<unknown> | undefined => {
        try {
          return subscriber.closed ? undefined : (notify()?.then(undefined, fail) ?? undefined);
        } catch (error) {
          return void fail(error);
        }
      };
      queue = queue === undefined ? attempt() : queue.then(attempt);
    };
    // It shares the subscription, so that a synchronous upstream sees the end and stops.
    const relay: Subscriber = {
      get closed() {
        return subscriber.closed;
      },
      add: (teardown) => subscriber.add(teardown),
      remove: (teardown) => subscriber.remove(teardown),
      unsubscribe: () => subscriber.unsubscribe(),
      next: (item) =>
        inTurn(() => {
          const made = step(item);
          return 'item' in made
            ? subscriber.next(made.item)
            : made.then((later) => subscriber.next(later.item));
        }),
      error: (error) => inTurn(() => fail(error)),
      complete: () => inTurn(() => subscriber.complete()),
    };
    return upstream.subscribe(relay);
  });
}

/** A Node stream is async iterable too, but is mostly piped, so it counts as one value. */
function isAsyncSequence(value: unknown): value is AsyncIterable<unknown> {
  return (
    isObject(value) &&
    typeof value[Symbol.asyncIterator] === 'function' &&
    !('pipe' in value || 'pipeTo' in value)
  );
}

function mappedIterator(
  upstream: AsyncIterator<unknown>,
  step: ItemStep,
): AsyncIterableIterator<unknown> {
  const mapped = async (
    next: Promise<IteratorResult<unknown>>,
  ): Promise<IteratorResult<unknown>> => {
    const result = await next;
    try {
      return result.done ? result : { ...result, value: (await step(result.value)).item };
    } catch (error) {
      await upstream.return?.();
      throw error;
    }
  };
  return {
    next: (...sent) => mapped(upstream.next(...sent)),
    return: (value: unknown) =>
      mapped(upstream.return?.(value) ?? Promise.resolve({ done: true, value })),
    throw: (error: Error) => mapped(upstream.throw?.(error) ?? Promise.reject(error)),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function mappedSequence(upstream: AsyncIterable<unknown>, step: ItemStep): AsyncIterable<unknown> {
  const iterate = (): AsyncIterableIterator<unknown> =>
    mappedIterator(upstream[Symbol.asyncIterator](), step);
  if ('next' in upstream) return iterate();
  // Its other members stay usable, private fields included.
  return new Proxy(upstream, {
    get(target, key): unknown {
      const member: unknown = key === Symbol.asyncIterator ? iterate : Reflect.get(target, key);
      return typeof member === 'function' && key !== 'constructor' ? member.bind(target) : member;
    },
  });
}

export function isStream(value: unknown): boolean {
  return isObservable(value) || isAsyncSequence(value);
}

/** A stream of the same kind, whose items have been through `step`. */
export function mappedStream(upstream: unknown, step: ItemStep): unknown {
  return isAsyncSequence(upstream) && !isObservable(upstream)
    ? mappedSequence(upstream, step)
    : mappedObservable(upstream as Observable, step);
}

/** An async iterator over the one that `upstream` gives, or that fails as that does. */
export async function* sequenceOf(upstream: () => unknown): AsyncGenerator<unknown, unknown> {
  return yield* (await upstream()) as AsyncIterable<unknown, unknown>;
}

interface NodeStream extends AsyncIterable<unknown> {
  readonly readableObjectMode?: boolean;
  on(event: string, listener: () => void): this;
  destroy(): void;
}

/** A Node stream or a web stream. */
export function isPipeable(value: unknown): value is object {
  return (
    isObject(value) &&
    typeof value[Symbol.asyncIterator] === 'function' &&
    ('pipe' in value || 'pipeTo' in value)
  );
}

/** One of the same kind, whose items have been through `step`. Bytes are a file, and stay as they are. */
export function mappedPipeable(upstream: object, step: ItemStep): object {
  const unlessBytes: ItemStep = (item) =>
    ArrayBuffer.isView(item) || item instanceof ArrayBuffer ? { item } : step(item);
  if ('pipeTo' in upstream) {
    return (upstream as ReadableStream).pipeThrough(
      new TransformStream({
        transform: async (item, queue) => queue.enqueue((await unlessBytes(item)).item),
      }),
    );
  }
  const source = upstream as NodeStream;
  if (!source.readableObjectMode) return source;
  // An error before the first read is then met by that read, and does not end the process.
  source.on('error', () => undefined);
  const { Readable } =
    nodeModule<{ Readable: { from(items: object): NodeStream } }>('stream') ?? {};
  const items = mappedIterator(source[Symbol.asyncIterator](), unlessBytes);
  if (Readable === undefined) return items;
  // A read that is waiting would hold up the end of the iterator, and so that of the source.
  const end = (): Promise<IteratorResult<unknown>> => {
    source.destroy();
    return Promise.resolve({ done: true, value: undefined });
  };
  return Readable.from({ ...items, return: end, throw: end });
}
