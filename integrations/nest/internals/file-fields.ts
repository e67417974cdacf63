import { SELF_DECLARED_DEPS_METADATA } from '@nestjs/common/constants.js';

/** A form field that takes files. */
export interface FileField {
  readonly name: string;
  readonly isList: boolean;
  readonly maxCount?: number | undefined;
}

/** What one of Nest's file interceptors reads. */
export interface FileReading {
  readonly fields: readonly FileField[];
  /** The files come as an object by field, not as one file or one list. */
  readonly isKeyed: boolean;
}

/** How the handler takes the files, which Fastify's interceptors do not show. */
export interface FileParameter {
  readonly isOne: boolean;
  readonly hasKeys: boolean;
}

type Intercept = (this: object, context: object) => Promise<unknown>;

/** The `intercept` of the class that asks Nest for these options, if the interceptor has such a class. */
function interceptOf(interceptor: unknown, token: string): Intercept | undefined {
  const above = (each: unknown): object | null =>
    Object.getPrototypeOf(each ?? Object.prototype) as object | null;
  let found: Intercept | undefined;
  for (let level = above(interceptor); level?.constructor; level = above(level)) {
    const wanted = Reflect.getOwnMetadata(SELF_DECLARED_DEPS_METADATA, level.constructor) as
      { param: unknown }[] | undefined;
    if (wanted?.some(({ param }) => param === token))
      found = Reflect.get(level, 'intercept') as Intercept;
  }
  return found;
}

/** Runs the start of an interceptor on stand-ins. It then waits for them for good, so nothing else of it runs. */
function start(intercept: Intercept, self: object, request: object): void {
  const context = { switchToHttp: () => ({ getRequest: () => request, getResponse: () => ({}) }) };
  new Promise((resolve) => resolve(intercept.call(self, context))).catch(() => undefined);
}

/** It tells the names to multer. */
function multerReading(intercept: Intercept): FileReading | undefined {
  let reading: FileReading | undefined;
  const note = (fields: readonly FileField[], isKeyed = false): (() => void) => {
    reading = { fields, isKeyed };
    return () => undefined;
  };
  const multer = {
    single: (name: string) => note([{ name, isList: false }]),
    array: (name: string, maxCount?: number) => note([{ name, isList: true, maxCount }]),
    fields: (fields: readonly FileField[]) =>
      note(
        fields.map((field) => ({ ...field, isList: true })),
        true,
      ),
    any: () => note([]),
    none: () => note([]),
  };
  start(intercept, { multer }, {});
  return reading;
}

/**
 * It tells the names to nobody. Between two calls on the request it only puts them in a Map of its
 * own, so `Map.prototype.set` is listened to for that long. All of this is synchronous.
 */
function multipartReading(intercept: Intercept, parameter: FileParameter | undefined): FileReading {
  const counts: [string, number][] = [];
  const set = Object.getOwnPropertyDescriptor(Map.prototype, 'set') as PropertyDescriptor;
  const restore = (): boolean => Reflect.defineProperty(Map.prototype, 'set', set);
  const request = {
    isMultipart() {
      // Asynchronous hooks may use Maps of their own meanwhile.
      function value(this: unknown, name: unknown, count: unknown): unknown {
        if (typeof name === 'string' && typeof count === 'number') counts.push([name, count]);
        return Reflect.apply(set.value as () => unknown, this, [name, count]);
      }
      Reflect.defineProperty(Map.prototype, 'set', { value });
      return true;
    },
    parts() {
      restore();
      return { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => undefined) }) };
    },
  };
  try {
    start(intercept, { options: {} }, request);
  } finally {
    restore();
  }
  const fields = counts.map(([name, count]) => ({
    name,
    isList: parameter ? !parameter.isOne : count > 1,
    maxCount: count === Infinity ? undefined : count,
  }));
  return {
    fields,
    isKeyed: fields.length > 1 || (parameter?.hasKeys === true && !parameter.isOne),
  };
}

/** Nest keeps the names of the fields in a closure. Its file interceptors are known by the options that they inject. */
export function fileReadingOf(
  interceptor: unknown,
  parameter: FileParameter | undefined,
): FileReading | undefined {
  const forMulter = interceptOf(interceptor, 'MULTER_MODULE_OPTIONS');
  if (forMulter !== undefined) return multerReading(forMulter);
  const forFastify = interceptOf(interceptor, 'MULTIPART_MODULE_OPTIONS');
  return forFastify && multipartReading(forFastify, parameter);
}
