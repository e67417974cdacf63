import type { ExecutableType } from '../declare/declarations.js';
import type { ValueExtractor } from '../declare/extractors.js';
import type { Group } from '../declare/groups.js';
import type { UnknownKeys } from '../engine/run/passes.js';
import type {
  CallContext,
  ConstraintValidatorFactory,
  Limits,
  RunOptions,
  TraversableResolver,
} from '../engine/run/settings.js';
import type { MessageBundle, MessageOptions } from '../messages/types.js';
import type { ValidationWarning } from '../report/errors.js';
import type { Attributes, Class } from '../report/values.js';
import type { ExecutableInfo } from '../resolve/context.js';
import type { Mapping } from '../rules/mapping-steps.js';
import type { RuleSource } from '../shape/rule-source.js';

/** The options of `createValidator`, `configure` and `validator.with`. */
export interface ValidatorOptions extends MessageOptions {
  /** From `createMapping`. They add to decorators and to the mappings of files. */
  readonly mappings?: readonly Mapping[];
  /** Another library whose rules on classes count too. `classValidator()` sets it. */
  readonly ruleSource?: RuleSource;
  /** Let rules reach inside containers of your own. */
  readonly valueExtractors?: readonly ValueExtractor[];
  /** What "now" is. Default: the system's clock. */
  readonly clock?: () => Date;
  /** The zone of dates and times that have no offset. Default: the system's. */
  readonly timeZone?: string;
  /** Milliseconds by which `Past` and `Future` are loosened. */
  readonly temporalTolerance?: number;
  /** Stops each call at its first violation. */
  readonly failFast?: boolean;
  /** Skips an object's class-level constraints if one of its properties has a violation. */
  readonly failFastOnPropertyViolation?: boolean;
  /** Keeps validation away from what an ORM has not loaded. */
  readonly traversableResolver?: TraversableResolver;
  /** Gives the names that parameters have in paths. */
  readonly parameterNameProvider?: (executable: ExecutableInfo) => readonly string[];
  /** Renames properties in paths, as to the names that they have in JSON. */
  readonly propertyNodeNameProvider?: (name: string, type: Class) => string;
  /** Default: `new` without arguments. */
  readonly constraintValidatorFactory?: ConstraintValidatorFactory;
  /** The global switch for interception, and what it covers where no setting says. */
  readonly executableValidation?: {
    readonly enabled?: boolean;
    readonly types?: readonly ExecutableType[];
  };
  /** Lets an override add rules to parameters; those of the original still apply. */
  readonly allowOverridingMethodAlterParameterConstraint?: boolean;
  /** Has no effect, since a JavaScript method has one line of ancestors. */
  readonly allowParallelMethodsDefineParameterConstraints?: boolean;
  /** Lets an override repeat `Valid` on a result. */
  readonly allowMultipleCascadedValidationOnReturnValues?: boolean;
  /** Bounds on the work that one input can cause. */
  readonly limits?: Partial<Limits>;
  /** Makes errors of the warnings that input may go unchecked, and has each bound property say if it is required. */
  readonly strict?: boolean;
  /** If false, no code is generated and the interpreter runs. */
  readonly jit?: boolean;
  /** Gives the context and locale of calls that name none, as from an AsyncLocalStorage. */
  readonly ambient?: () => CallContext | undefined;
  /** Gets each warning once. Default: `console.warn`. */
  readonly onWarning?: (warning: ValidationWarning) => void;
  /** Gets the source of each generated function. */
  readonly onCompile?: (source: string, subject: string) => void;
}

/** The options of a validating call. */
export interface CallOptions extends RunOptions {
  /** Default: `[Default]`. */
  readonly groups?: readonly Group[] | undefined;
  /** Skips properties that are `undefined`, at every depth. `null` is still checked. */
  readonly partial?: boolean | undefined;
}

/** The options of `validate`. */
export interface ValidateOptions extends CallOptions {
  /** The class whose rules apply to a plain object. */
  readonly as?: Class | undefined;
}

/** How input is read. */
export interface InputOptions {
  /** `json` (the default) is strict about types; `text` converts. */
  readonly source?: 'json' | 'text' | undefined;
  /** Default: `strip`. */
  readonly unknownKeys?: UnknownKeys | undefined;
  /** Matches keys to properties in any case, as for headers. */
  readonly ignoreKeyCase?: boolean | undefined;
  /** Applies no defaults and skips absent properties. */
  readonly partial?: boolean | undefined;
  /** With `text`: a blank value counts as sent, as in a path. By default it is absent, as in a form. */
  readonly keepBlank?: boolean | undefined;
}

/** The options of `bind`. */
export interface BindOptions extends CallOptions, InputOptions {}

/** The options of `serialize`. They matter only where an `AnyOf` must find the list that a value passes. */
export type SerializeOptions = Pick<CallOptions, 'groups' | 'context'>;

/** The options of `interpolate`. */
export interface InterpolateOptions {
  readonly locale?: string | undefined;
  /** The values of `{name}`. */
  readonly parameters?: Attributes | undefined;
  /** Bundles by locale, which rank below the validator's own. */
  readonly bundles?: Readonly<Record<string, MessageBundle>> | undefined;
}

/** How one argument of a handler is read. */
export interface ParameterInput extends InputOptions {
  /** The argument is this key of the input, as `ids` is of a query that has `ids[]`. */
  readonly key?: string | undefined;
  /** The transport's schema has typed the values: an integer may be a `Long` or text, and keys may be names in code. */
  readonly isTyped?: boolean | undefined;
  /** The name that the client knows it by, for messages. */
  readonly sentAs?: string | undefined;
  /** The client may leave it out, so `strict` asks its rules to say whether it is required. */
  readonly mayBeAbsent?: boolean | undefined;
  /** Its absence is a violation, unless it has `IfPresent` or a default. */
  readonly required?: boolean | undefined;
  /** The server has made it. The rules of its class apply, and it is handed on as it is. */
  readonly asIs?: boolean | undefined;
  /** Something else has settled which keys are there, as a route does for its path. `strict` does not ask. */
  readonly presenceIsSettled?: boolean | undefined;
  /** Whether another argument answers for this key of the same input, which is then not unknown. */
  readonly isSharedKey?: ((key: string) => boolean) | undefined;
}
