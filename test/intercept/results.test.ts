import 'reflect-metadata';
import { Readable } from 'node:stream';
import {
  defer,
  firstValueFrom,
  Observable,
  of,
  range,
  Subject,
  take,
  throwError,
  toArray,
} from 'rxjs';
import { expect, jest, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  defineConstraint,
  Min,
  NotNull,
  ValidateOnCall,
  validateOnCall,
} from 'validate-on-call';
import { summary, thrownBy } from '../support/back-ends.js';
import { onBothDefaults, refused, rejected } from './support.js';

const Free = defineConstraint({
  name: 'Free',
  async: true,
  isValid: async (name) => name !== 'taken',
});

@ValidateOnCall()
class Service {
  runs = 0;

  @Min(1) async load(@NotNull() id) {
    this.runs++;
    return id;
  }
  @Min(1) promised(@NotNull() id): Promise<number> {
    return Promise.resolve(id);
  }
  @Min(1) untyped(@NotNull() result) {
    return result;
  }
  @Free() async rename(@Free() name, result = name) {
    this.runs++;
    return result;
  }
  renameNow(@Free() name) {}

  @Min(1) watch(@NotNull() source): Observable<number> {
    this.runs++;
    return source;
  }
  @Free() watchNames(@Free() name, source): Observable<string> {
    this.runs++;
    return source;
  }

  @Min(1) async *list(@NotNull() items, onEnd?) {
    this.runs++;
    try {
      yield* items;
    } finally {
      onEnd?.();
    }
  }
  @Free() async *listNames(@Free() name, names) {
    yield* names;
  }
}

const all = (observable) => firstValueFrom(observable.pipe(toArray()));

async function drain(iterable, items = []) {
  for await (const item of iterable) items.push(item);
  return items;
}

onBothDefaults('a method that gives a promise', () => {
  test.each(['load', 'promised'])(
    'rejects rather than throws, and has what it resolves to checked (%s)',
    async (name) => {
      const service = new Service();
      expect(await rejected(service[name](null))).toEqual([`${name}.id: NotNull`]);
      expect(service.runs).toBe(0);
      expect(await rejected(service[name](0))).toEqual([`${name}.<return value>: Min`]);
      expect(await service[name](2)).toBe(2);
    },
  );

  test('without saying so throws for its arguments, and rejects for its result', async () => {
    expect(refused(() => new Service().untyped(null))).toEqual(['untyped.result: NotNull']);
    expect(await rejected(new Service().untyped(Promise.resolve(0)))).toEqual([
      'untyped.<return value>: Min',
    ]);
  });

  test('starts at once, and keeps its own rejection', async () => {
    const service = new Service();
    const error = new Error('own');
    const result = service.load(Promise.reject(error));
    expect(service.runs).toBe(1);
    await expect(result).rejects.toBe(error);
  });

  test('waits for asynchronous constraints, which a synchronous method cannot', async () => {
    const service = new Service();
    expect(await rejected(service.rename('taken'))).toEqual(['rename.name: Free']);
    expect(service.runs).toBe(0);
    expect(await rejected(service.rename('new', 'taken'))).toEqual(['rename.<return value>: Free']);
    expect(await service.rename('new')).toBe('new');
    expect(thrownBy(() => service.renameNow('new')).code).toBe('ASYNC_IN_SYNC_CALL');
  });

  test('rejects for a faulty declaration', async () => {
    class Faulty {
      @ValidateOnCall() async run(@Min('x') id) {}
    }
    await expect(new Faulty().run(1)).rejects.toBeInstanceOf(ConstraintDeclarationError);
  });
});

onBothDefaults('a method that gives an Observable', () => {
  test('errors the stream for bad arguments, without running', async () => {
    const service = new Service();
    const stream = service.watch(null);
    expect(stream).toBeInstanceOf(Observable);
    expect(await rejected(all(stream))).toEqual(['watch.source: NotNull']);
    expect(service.runs).toBe(0);
  });

  test('has each item checked, within the one subscription of its consumer', async () => {
    let subscriptions = 0;
    const stream = new Service().watch(defer(() => (subscriptions++, of(1, 2, 0, 3))));
    expect(subscriptions).toBe(0);
    const events = [];
    stream.subscribe({
      next: (item) => events.push(item),
      error: (error) => events.push(...summary(error.violations)),
    });
    expect(events).toEqual([1, 2, 'watch.<return value>: Min']);
    expect(subscriptions).toBe(1);
  });

  test('passes on completion and errors', async () => {
    const error = new Error('own');
    expect(await all(new Service().watch(of(1, 2)))).toEqual([1, 2]);
    await expect(all(new Service().watch(throwError(() => error)))).rejects.toBe(error);
  });

  test('lets go of its source on unsubscription and on a violation', () => {
    const source = new Subject();
    new Service().watch(source).subscribe().unsubscribe();
    expect(source.observed).toBe(false);
    new Service().watch(source).subscribe({ error() {} });
    expect(source.observed).toBe(true);
    source.next(0);
    expect(source.observed).toBe(false);
  });

  test('stops a source that emits while it is subscribed to', async () => {
    let made = 0;
    const source = new Observable((subscriber) => {
      while (!subscriber.closed && made < 100) subscriber.next(++made);
    });
    expect(await all(new Service().watch(source).pipe(take(2)))).toEqual([1, 2]);
    expect(made).toBe(2);
  });

  test('is checked inside a promise too', async () => {
    expect(await rejected(all(await new Service().load(range(0, 2))))).toEqual([
      'load.<return value>: Min',
    ]);
  });

  test('keeps its order while it waits for asynchronous constraints', async () => {
    const service = new Service();
    expect(await rejected(all(service.watchNames('taken', of())))).toEqual([
      'watchNames.name: Free',
    ]);
    expect(service.runs).toBe(0);
    expect(await all(service.watchNames('new', of('a', null, 'b')))).toEqual(['a', null, 'b']);
    expect(await rejected(all(service.watchNames('new', of('a', 'taken'))))).toEqual([
      'watchNames.<return value>: Free',
    ]);
  });
});

onBothDefaults('a method that gives an async iterator', () => {
  test('fails when it is read, for bad arguments, without running', async () => {
    const service = new Service();
    expect(await rejected(drain(service.list(null)))).toEqual(['list.items: NotNull']);
    expect(service.runs).toBe(0);
  });

  test('has each item checked as it is read, and is closed by a violation or a break', async () => {
    const onEnd = jest.fn();
    const items = [];
    expect(await rejected(drain(new Service().list([1, 0, 2], onEnd), items))).toEqual([
      'list.<return value>: Min',
    ]);
    expect(items).toEqual([1]);
    for await (const item of new Service().list([1, 0], onEnd)) if (item === 1) break;
    expect(onEnd).toHaveBeenCalledTimes(2);
  });

  test('waits for asynchronous constraints', async () => {
    expect(await drain(new Service().listNames('new', ['a', 'b']))).toEqual(['a', 'b']);
    expect(await rejected(drain(new Service().listNames('taken', [])))).toEqual([
      'listNames.name: Free',
    ]);
    expect(await rejected(drain(new Service().listNames('new', ['taken'])))).toEqual([
      'listNames.<return value>: Free',
    ]);
  });

  test('keeps the other members of an async iterable', async () => {
    class Cursor {
      #size = 1;
      size() {
        return this.#size;
      }
      async *[Symbol.asyncIterator]() {
        yield 0;
      }
    }
    const cursor = new Service().untyped(new Cursor());
    expect([cursor instanceof Cursor, cursor.size()]).toEqual([true, 1]);
    expect(await rejected(drain(cursor))).toEqual(['untyped.<return value>: Min']);
  });

  test('leaves a Node stream as one value', () => {
    const stream = Readable.from([null]);
    expect(validateOnCall(() => stream, { returns: NotNull() })()).toBe(stream);
  });
});
