import type { Code, CodeTag } from '../declare/constraint-types.js';
import type { ValidationWarning } from '../report/errors.js';
import type { Class } from '../report/values.js';

/**
 * Another library whose rules on classes count as rules here, as class-validator's do under
 * `classValidator()`. It reads and checks the objects of those classes by its own semantics.
 */
export interface RuleSource {
  /** The library's name. It is the `payload` of each violation of its rules. */
  readonly name: string;
  /** What binding does with unknown keys where a call does not say. */
  readonly unknownKeys: 'strip' | 'reject' | undefined;
  /** A quick test for whether the library checks or reads a class, which may begin at any time. */
  watch(type: Class, hasOwnRules?: boolean): () => boolean;
  /** The properties that have its rules, for checking or for reading. */
  propertiesOf(type: Class): readonly string[];
  /** What would go unchecked in the objects of a class, or of the classes within it. */
  warningsOf(type: Class, host: SourceHost & { readonly isBound: boolean }): ValidationWarning[];
  /** `taken` has the properties that rules of ours would bind, if the class has any of those. */
  readers(host: ReadingHost): (type: Class, taken?: readonly string[]) => SourceReader;
  /** With a property, only its own rules are checked. */
  checks(host: CheckingHost): (type: Class, property?: string) => SourceCheck;
}

/** What a rule source may ask of its validator. */
export interface SourceHost {
  /** Whether the class has rules of ours, so that its objects must be handed back. */
  hasOwnRules(type: Class): boolean;
}

/** What a rule source needs in order to walk a value. */
export interface WalkingHost extends SourceHost {
  readonly limits: { readonly depth: number; readonly violations: number };
  readonly partial: boolean;
  depthError(): Error;
  /** Evaluates an expression; `undefined` where no code may be generated. */
  compile<Result>(subject: string, write: (js: CodeTag) => Code): Result | undefined;
}

/** One way of binding. */
export interface ReadingHost extends WalkingHost {
  /** Whether the check that follows is for `Default` alone, and strips unknown keys. */
  readonly stripsByDefault: boolean;
  /** Binds an object to a class that has rules of ours. */
  bind(type: Class, input: object, depth: number): unknown;
}

/** One walk of a validation. */
export interface CheckingHost extends WalkingHost {
  /** The names of its groups other than `Default`. */
  readonly groups: readonly string[];
  readonly hasDefault: boolean;
  /** False if the call walks the value for other groups too, as for a sequence. */
  readonly isOnlyWalk: boolean;
  /** The value comes from binding. */
  readonly isBound: boolean;
  readonly unknownKeys: 'strip' | 'reject' | 'keep' | undefined;
  warn(warning: ValidationWarning): void;
}

/** Makes the instances of one class. */
export interface SourceReader {
  /** Beside rules of ours: the properties that it fills, and the keys that it reads for them. */
  readonly properties: readonly string[];
  readonly keys: readonly string[];
  /** `depth` counts the objects above the input. */
  read(input: Record<string, unknown>, depth: number): object;
}

/** Checks an object that has `depth` objects above it. `undefined` says that it is valid. */
export type SourceCheck = (object: object, depth: number) => SourceOutcome | undefined;

/** What a check has found. */
export interface SourceOutcome {
  readonly findings: readonly SourceFinding[];
  /** Until this settles, more may be found. It must not go unhandled if nobody waits for it. */
  readonly pending: Promise<unknown> | undefined;
  /** What a validator has thrown on a value that other rules may explain. */
  readonly held: readonly unknown[];
}

/** A property or an element at which something is wrong, or is left for our rules. */
export interface SourceFinding {
  /** `undefined` stands for the object itself. */
  readonly place:
    | { readonly property: string; readonly wireName?: string | undefined }
    | { readonly container: 'list' | 'map'; readonly key: unknown }
    | undefined;
  readonly value: unknown;
  readonly faults: readonly SourceFault[];
  /** The findings in the value's properties or elements. */
  readonly within: readonly SourceFinding[];
  /** Set if the value is of a class that has rules of ours. */
  readonly checkAs: Class | undefined;
}

/** One failed rule. */
export interface SourceFault {
  readonly constraint: string;
  readonly message: string;
  /** Becomes the violation's `dynamicPayload`. */
  readonly context?: unknown;
}
