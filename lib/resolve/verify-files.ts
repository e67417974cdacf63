import type { ValidationError } from '../report/errors.js';
import { placed } from '../sources/mapped/faults.js';
import type { Models } from './models.js';

/**
 * Builds the classes that files describe, and throws the first fault with its file and line.
 * Whoever edits a file should learn of a mistake at start-up, not from a request.
 */
export function verifyFiles(models: Models): void {
  for (const overlay of models.settings.sources.overlays) {
    if (overlay.place === undefined) continue;
    const [fault] = models.withFaults(overlay.type).faults;
    if (fault === undefined) continue;
    const [, name = ''] = /^[^\s.:]*\.([^\s:([,]+)/.exec(fault.message) ?? [];
    const where = overlay.members.get(name) ?? overlay.statics.get(name) ?? overlay;
    const Kind = fault.constructor as typeof ValidationError;
    throw new Kind(fault.code, placed(where, fault.message), { cause: fault });
  }
}
