import type { ConstraintSetup, ConstraintValidator } from '../../declare/constraint-types.js';
import type { Messages } from '../../messages/types.js';
import type { Models } from '../../resolve/models.js';
import type { ValidatorModel } from '../../shape/constraints.js';
import type { EngineSettings } from '../run/settings.js';

/** What checking a constraint needs of its validator. */
export interface CheckEnvironment {
  readonly models: Models;
  readonly messages: Messages;
  readonly settings: EngineSettings;
  readonly setup: ConstraintSetup;
  /** The one instance of a validator class for each use of a constraint. */
  readonly instances: WeakMap<ValidatorModel, ConstraintValidator>;
}
