import type { Converter } from '../bind/converter.js';
import { depthError } from '../engine/run/graph.js';
import { ValidationError, type ValidationLimitError } from '../report/errors.js';

/** The data is the server's own, so no client is to blame. */
export function tooDeep(limit: number): ValidationLimitError {
  return Object.assign(depthError(limit), { inReturnValue: true });
}

/** Refuses an object that is met within itself, for which JSON has no form. */
export function refusingCycles(label: string, convert: Converter): Converter {
  const open: unknown[] = [];
  return (value, depth, holder) => {
    if (open.includes(value)) {
      const text = `${label} contains itself, and a cycle cannot be serialized. Declare a class without the property that leads back.`;
      throw new ValidationError('INVALID_ARGUMENT', text);
    }
    open.push(value);
    try {
      return convert(value, depth, holder);
    } finally {
      open.pop();
    }
  };
}
