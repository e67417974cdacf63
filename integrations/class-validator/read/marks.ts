import type { Finding } from '../finding.js';

// What reading tells the check that follows it.

/** For the instance at the top of an input: the values within that could not be converted. */
export const unreadable = new WeakMap<object, readonly Finding[]>();

/** The instances whose unknown keys the validator's own binding has dealt with. */
export const keysAreSettled = new WeakSet<object>();
