// A feature is code that the engine needs only for some rules. The engine asks for it here rather than
// import it, so that a bundler can leave it out. Each export that can declare such a rule includes the
// feature as it is defined (`lib/browser.ts`), and a bundler keeps or drops the two together. Without
// a bundler, every feature is there.
import type { Features } from '../features/types.js';
import { ValidationError } from './errors.js';
import { sharedState } from './shared-state.js';

const own: Partial<Features> = {};

/** A class may have been declared through another copy of the library, which was bundled by itself. */
const ofAnyCopy = sharedState('features', (): Partial<Features> => ({}));

export function include(features: Partial<Features>): void {
  Object.assign(own, features);
  Object.assign(ofAnyCopy, features);
}

export function including<Export>(features: Partial<Features>, exported: Export): Export {
  include(features);
  return exported;
}

/** For a feature that can be done without. */
export function ownFeature<Name extends keyof Features>(name: Name): Features[Name] | undefined {
  return own[name];
}

export function feature<Name extends keyof Features>(name: Name): Features[Name] {
  const code = own[name] ?? ofAnyCopy[name];
  if (code !== undefined) return code;
  throw new ValidationError(
    'INVALID_DECLARATION',
    `This bundle lacks the code for ${name}. Declare and check rules with one version of validate-on-call.`,
  );
}
