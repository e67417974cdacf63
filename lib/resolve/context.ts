import type { ConstraintSetup } from '../declare/constraint-types.js';
import type { Declarations } from '../declare/declarations.js';
import { ValidationError, type ErrorCode } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import type { Strictness } from '../report/strictness.js';
import type { Class } from '../report/values.js';
import type { Extractors } from '../shape/extractors.js';
import type { RuleSource } from '../shape/rule-source.js';
import type { Condition } from '../shape/types.js';
import type { Sources } from '../sources/sources.js';

/** What a `parameterNameProvider` is told. `names` are those that would be used without it. */
export interface ExecutableInfo {
  readonly type: Class | undefined;
  readonly kind: 'method' | 'constructor';
  readonly name: string;
  readonly names: readonly string[];
}

export interface ModelSettings {
  readonly sources: Sources;
  readonly ruleSource: RuleSource | undefined;
  readonly extractors: Extractors;
  readonly setup: ConstraintSetup;
  readonly warn: (code: string, message: string) => void;
  readonly strictness: Strictness;
  readonly parameterNameProvider: ((executable: ExecutableInfo) => readonly string[]) | undefined;
  readonly propertyNodeNameProvider: ((name: string, type: Class) => string) | undefined;
  readonly allowOverridingMethodAlterParameterConstraint: boolean;
  readonly allowMultipleCascadedValidationOnReturnValues: boolean;
}

/** The rules that one class of a hierarchy puts on an element. */
export interface Layer {
  readonly declaredBy: Class | undefined;
  readonly rules: Declarations;
  readonly condition?: Condition | undefined;
  /** In an `IntersectionOf`: the class that it comes from. */
  readonly base?: Class | undefined;
  /** Made by deriving the class, which can have a second layer with the rules put on it afterwards. */
  readonly isImplied?: true;
}

/** One build of a model. It goes on past a fault, so that all of them can be reported at once. */
export class Build {
  readonly faults: ValidationError[] = [];

  constructor(readonly settings: ModelSettings) {}

  attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      this.faults.push(error);
      return undefined;
    }
  }

  fault(code: ErrorCode, label: string, text: string): void {
    this.faults.push(declarationError(code, label, text));
  }
}
