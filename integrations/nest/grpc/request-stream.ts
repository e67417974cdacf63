// Checks each message of a `@GrpcStreamMethod` as it arrives.
import {
  concatMap,
  from,
  isObservable,
  mergeMap,
  Observable,
  of,
  ReplaySubject,
  share,
  takeUntil,
  type Subscriber,
} from 'rxjs';

const failures = new WeakMap<object, Observable<never>>();

/** RxJS ends the process for an error that reaches an observer without a callback for it. */
function takesErrors(subscriber: Subscriber<unknown>): boolean {
  let last = subscriber as object as {
    destination?: object;
    partialObserver?: { error?: unknown };
  };
  while (last.destination) last = last.destination;
  return last.partialObserver === undefined || last.partialObserver.error !== undefined;
}

/** `bind` gives the bound message, or rejects. The first that it refuses ends the stream and the call. */
export function checkedStream(
  messages: Observable<unknown>,
  bind: (message: unknown, index: number) => Promise<unknown>,
): Observable<unknown> {
  const failure = new ReplaySubject<never>();
  const refuse = (error: unknown): never => {
    // The handler hears of it first, while it is still subscribed.
    setImmediate(() => failure.error(error));
    throw error;
  };
  const bound = messages.pipe(
    concatMap((message, index) => bind(message, index).catch(refuse)),
    share({ resetOnError: false }),
  );
  const checked = new Observable((subscriber) =>
    bound.subscribe({
      next: (message) => subscriber.next(message),
      error: (error) => (takesErrors(subscriber) ? subscriber.error(error) : undefined),
      complete: () => subscriber.complete(),
    }),
  );
  failures.set(checked, failure);
  // Nest holds the first messages back until this is called.
  const drainBuffer: unknown = Reflect.get(messages, 'drainBuffer');
  return Object.defineProperty(checked, 'drainBuffer', { value: drainBuffer });
}

/** A handler's result, which fails when its stream does, whether or not the two are connected. */
export function endingWith(stream: unknown, result: unknown): unknown {
  const failure = failures.get(stream as object);
  if (failure === undefined) return result;
  return from(Promise.resolve(result)).pipe(
    mergeMap((each) => (isObservable(each) ? each : of(each))),
    takeUntil(failure),
  );
}
