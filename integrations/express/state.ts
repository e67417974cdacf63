export type PartName = 'params' | 'query' | 'body' | 'headers' | 'cookies';

/** What one `validate` has done to a request. */
export interface Passage {
  readonly parts: readonly { name: PartName; sent: unknown; bound: unknown }[];
  /** The route on leaving which it is undone, if any. */
  readonly route: object | undefined;
  readonly undo: readonly (() => void)[];
}

const PASSAGES = Symbol.for('validate-on-call.passages');

/**
 * The list lives on the state of the request's stream, which is the request's alone and which no
 * middleware replaces, unlike `res.locals`. Express gives `req` a new prototype, so a new property
 * on it, or an entry in a WeakMap, costs several times as much as validation. A mock has no stream.
 */
export function passagesOf(req: object): Passage[] {
  const holder = (req as { _readableState?: object })._readableState ?? req;
  return ((holder as Record<symbol, Passage[] | undefined>)[PASSAGES] ??= []);
}
