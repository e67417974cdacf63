import { codeOf } from '../declare/carrier.js';
import type { ConstraintSetup } from '../declare/constraint-types.js';
import type { Declarations } from '../declare/declarations.js';
import { ValidationError, type ErrorCode, type Warn } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import type { Strictness } from '../report/strictness.js';
import type { Class } from '../report/values.js';
import { comparesSibling, type Condition } from '../shape/constraints.js';
import type { Extractors } from '../shape/extractors.js';
import type { CallModel, PropertyModel } from '../shape/members.js';
import type { RuleSource } from '../shape/rule-source.js';
import type { Shape } from '../shape/shape.js';
import type { Levels } from '../sources/level.js';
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
  readonly ruleSource?: RuleSource;
  readonly extractors: Extractors;
  /** Missing where nothing can check a call, so that a method matters only as a getter. */
  readonly buildCall?: object;
  /** Missing in a browser, where that library cannot be found. */
  readonly warnOfTransformer?: (warn: Warn, type: Class, properties: readonly string[]) => void;
  /** Missing where a validator has no options. */
  readonly withNodeName?: (build: Build, type: Class, property: PropertyModel) => PropertyModel;
  readonly setup: ConstraintSetup;
  readonly warn: Warn;
  readonly strictness: Strictness;
  readonly parameterNameProvider?: (executable: ExecutableInfo) => readonly string[];
  readonly propertyNodeNameProvider?: (name: string, type: Class) => string;
  readonly allowOverridingMethodAlterParameterConstraint?: boolean;
  readonly allowMultipleCascadedValidationOnReturnValues?: boolean;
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

export type Layers = readonly Layer[];

/** One build of a model. It goes on past a fault, so that all of them can be reported at once. */
export class Build {
  readonly faults: ValidationError[] = [];

  constructor(
    readonly settings: ModelSettings,
    /** Whether a class has rules by which its objects are bound. */
    readonly declaresData: (type: Class) => boolean = () => true,
  ) {}

  /** A build whose faults and warnings go nowhere. */
  scratch(): Build {
    return new Build({ ...this.settings, warn: () => undefined }, this.declaresData);
  }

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

/** What `SameAs` brings, to tie itself to the property or parameter that it names. */
export interface SiblingCode {
  readonly withPropertySiblings: (
    build: Build,
    levels: Levels,
    properties: readonly PropertyModel[],
  ) => readonly PropertyModel[];
  readonly withParameterSiblings: (build: Build, call: CallModel) => CallModel;
}

export function siblingCodeOf(
  members: readonly { readonly shape: Shape }[],
): SiblingCode | undefined {
  const constraint = members.flatMap(({ shape }) => shape.constraints).find(comparesSibling);
  return constraint && codeOf(constraint.definition);
}
