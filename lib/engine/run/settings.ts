import type { ConstraintValidator, ValidatorClass } from '../../declare/constraint-types.js';
import type { Path, PathNode } from '../../report/path.js';
import type { Class } from '../../report/values.js';

/** Bounds on the work of one call. */
export interface Limits {
  /** How many objects may nest. Default: 256. */
  readonly depth: number;
  /** Validation stops once it has this many. Default: 10,000. */
  readonly violations: number;
  /** How many an HTTP answer lists. Default: 100. */
  readonly httpViolations: number;
  /** How many asynchronous checks of one call run at a time. Default: 16. */
  readonly concurrency: number;
  /** How many items of a one-shot iterator are held for its consumer. Default: 1,000,000. */
  readonly iteratorItems: number;
}

/** A question to a `TraversableResolver`. `holder` is null in `validateValue`. */
export type TraversalQuestion = (
  holder: unknown,
  property: PathNode,
  rootClass: Class | null,
  pathToHolder: Path,
  access: 'field' | 'getter',
) => boolean;

/** Keeps validation away from properties, such as the unloaded relations of an entity. */
export interface TraversableResolver {
  /** If false, the property is not read. */
  readonly isReachable?: TraversalQuestion;
  /** If false, the property's constraints are checked but its cascades are not followed. */
  readonly isCascadable?: TraversalQuestion;
  /**
   * If false, the property is not in memory, and neither validation nor `serialize` reads it.
   * `isEntered` says that the objects in it are needed, not just their ids.
   */
  readonly isLoaded?: (holder: object, property: string, isEntered: boolean) => boolean;
  /** Reads a property in place of its getter, as through a lazy wrapper. `undefined` leaves it to the getter. */
  readonly read?: (holder: object, property: string) => unknown;
}

/** Makes the instance of a validator class for one use of a constraint. */
export type ConstraintValidatorFactory = (
  type: ValidatorClass,
) => ConstraintValidator<never, never>;

/** What a call tells its validators and messages. */
export interface CallContext {
  /** Any value; validators read it as `context.context`. */
  readonly context?: unknown;
  readonly locale?: string | undefined;
}

/** The options of a call that do not change its plan. */
export interface RunOptions extends CallContext {
  /** Stops at the first violation. */
  readonly failFast?: boolean | undefined;
  /** Skips an object's class-level constraints if one of its properties has a violation. */
  readonly failFastOnPropertyViolation?: boolean | undefined;
}

export interface EngineSettings {
  readonly limits: Limits;
  readonly jit?: boolean;
  readonly failFast?: boolean;
  readonly failFastOnPropertyViolation?: boolean;
  readonly validatorPayload?: unknown;
  readonly traversableResolver?: TraversableResolver;
  readonly constraintValidatorFactory?: ConstraintValidatorFactory;
  readonly ambient?: () => CallContext | undefined;
  readonly onCompile?: (source: string, subject: string) => void;
}
