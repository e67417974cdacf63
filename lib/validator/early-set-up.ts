// Routes are defined while modules load, and `configure` runs after them, in the main module.
import { ValidationError, type ValidationWarning } from '../report/errors.js';
import { sharedState } from '../report/shared-state.js';
import type { Validator } from './types.js';

interface Early {
  /** What has been set up with the default validator since the last request or `configure`. */
  setUps: (() => unknown)[];
  /** The warnings that wait for `configure`. */
  held: ValidationWarning[];
  isHolding: boolean;
}

const early = sharedState('earlySetUps', (): Early => ({ setUps: [], held: [], isHolding: false }));

function print({ message }: ValidationWarning): void {
  console.warn(`validate-on-call: ${message}`);
}

/** The listener of a default validator that nobody has configured. */
export function holdOrPrint(warning: ValidationWarning): void {
  if (!early.isHolding) print(warning);
  else if (early.held.push(warning) === 1) setTimeout(() => early.held.splice(0).forEach(print));
}

/** Runs `setUp` now, and again if `configure` is called before the application serves. */
export function beforeConfigure<Made>(setUp: () => Made): Made {
  early.isHolding = true;
  try {
    const made = setUp();
    early.setUps.push(setUp);
    return made;
  } finally {
    early.isHolding = false;
  }
}

export function endEarlySetUp(): void {
  early.setUps.length = 0;
}

/** The other routes of the application work, so the faults of one are warnings. */
export function repeatEarlySetUps(validator: Pick<Validator, 'warn'>): void {
  early.held.length = 0;
  for (const setUp of early.setUps.splice(0)) {
    try {
      setUp();
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      validator.warn({
        code: 'FAULTY_ROUTE',
        message: `A route that was defined before configure will answer 500. ${error.message}`,
      });
    }
  }
}
