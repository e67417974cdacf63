import type { Run } from '../engine/run/run.js';
import type { RunOptions } from '../engine/run/settings.js';
import { sharedState } from '../report/shared-state.js';
import type { Converter } from './converter.js';

/** What the choices among the lists of an `AnyOf` share in one call. */
export interface ConversionCall {
  readonly options: RunOptions | undefined;
  run?: Run;
  /** By converter and input. Lists that recur would otherwise double the work at each level. */
  converted?: Map<Converter, Map<unknown, { holder: unknown; value: unknown }>>;
  /** For the outermost choice that is under way: its input, and how many choices it has led to. */
  root?: { readonly input: object; choices: number; size?: number } | undefined;
}

/** Converters are synchronous, so the call that is converting needs no argument of its own. */
export const converting = sharedState(
  'converting',
  (): { call?: ConversionCall | undefined } => ({}),
);

/** Runs a conversion that may have to choose. Validators that it asks get these options. */
export function choosing<Result>(options: RunOptions | undefined, convert: () => Result): Result {
  const outer = converting.call;
  converting.call = { options };
  try {
    return convert();
  } finally {
    converting.call = outer;
  }
}
