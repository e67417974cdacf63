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

const FILE_INTERCEPTOR =
  /^class MixinInterceptor\b[^]*this\.multer\.(?:single|array|fields|any|none)\(/;

/**
 * Nest keeps the names of the fields in a closure. The interceptor tells them to a stand-in for
 * multer, and then waits for it for good, so nothing else of it runs.
 */
export function fileReadingOf(interceptor: unknown): FileReading | undefined {
  const { constructor: type, intercept } = (interceptor ?? {}) as Record<string, unknown>;
  if (typeof intercept !== 'function' || !FILE_INTERCEPTOR.test(String(type))) return undefined;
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
  const context = { switchToHttp: () => ({ getRequest: () => ({}), getResponse: () => ({}) }) };
  Promise.resolve(intercept.call({ multer }, context)).catch(() => undefined);
  return reading;
}
