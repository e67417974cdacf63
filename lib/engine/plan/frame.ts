import type { ConstraintModel } from '../../shape/constraints.js';
import type { ClassModel, PropertyModel } from '../../shape/members.js';
import type { ReadingHost, RuleSource, WalkingHost } from '../../shape/rule-source.js';
import type { GroupPass } from '../run/passes.js';
import type { TraversalEnvironment } from '../traverse/bean-check.js';
import type { Plan, PlannedTask } from './ops.js';

/** The rules that the validator's `ruleSource` has. */
export interface ForeignRules {
  /** The check of a class, or of one of its properties. */
  plan(model: ClassModel, pass: GroupPass, property?: string): Plan;
  readers(
    host: Omit<ReadingHost, Exclude<keyof WalkingHost, 'partial'>>,
  ): ReturnType<RuleSource['readers']>;
}

/** Which of an element's rules one walk over an object applies. */
export interface Selection {
  readonly pass: GroupPass;
  readonly includes: (constraint: ConstraintModel) => boolean;
  /** Whether another walk may meet the constraint at the same place. */
  readonly shares: (constraint: ConstraintModel) => boolean;
  readonly hasOtherPasses: boolean;
  readonly cascades: boolean;
}

/** `reader` takes the place of the property's own. */
export type PropertyPlanner = (
  frame: Frame,
  selection: Selection,
  reader?: (holder: unknown) => unknown,
) => Plan;

/** What planning needs of its validator. It knows neither back end. */
export interface PlanEnvironment extends TraversalEnvironment {
  /** The rules of a class, to stand in the function of the frame. */
  planBean(frame: Frame, model: ClassModel, pass: GroupPass): Plan;
  /** The plan of a class's own function, made once. */
  classPlan(model: ClassModel, pass: GroupPass): Plan;
  /** Set if the validator has a `traversableResolver`. */
  readonly planWithResolver:
    | ((
        frame: Frame,
        property: PropertyModel,
        selection: Selection,
        supplied: boolean,
        plan: PropertyPlanner,
      ) => Plan)
    | undefined;
  readonly foreign: ForeignRules | undefined;
  /** Has a back end make a plan runnable. `subject` names it in generated code. */
  task(plan: Plan, subject: string): PlannedTask;
}

/** Beyond this many properties, V8 would not optimise the generated function. */
export const INLINE_BUDGET = 120;

/** Where in a function a piece of a plan will stand. */
export class Frame {
  private constructor(
    readonly environment: PlanEnvironment,
    readonly subject: string,
    /** The function runs for an object that may be shared, at a depth that is not known. */
    readonly tracked: boolean,
    readonly inLoop: boolean,
    /** The classes that have been entered in place. */
    readonly entered: readonly ClassModel[],
    private readonly budget: { left: number },
  ) {}

  static entry(environment: PlanEnvironment, subject: string): Frame {
    return new Frame(environment, subject, false, false, [], { left: INLINE_BUDGET });
  }

  static tracked(environment: PlanEnvironment, subject: string): Frame {
    return new Frame(environment, subject, true, false, [], { left: INLINE_BUDGET });
  }

  /** The frame of a function that this one calls. */
  apart(): Frame {
    return Frame.tracked(this.environment, this.subject);
  }

  looping(): Frame {
    return new Frame(this.environment, this.subject, this.tracked, true, this.entered, this.budget);
  }

  /** The frame of a class's rules if there is room for them in this function. */
  entering(model: ClassModel): Frame | undefined {
    const size = model.properties.length;
    if (this.entered.includes(model) || size > this.budget.left) return undefined;
    this.budget.left -= size;
    const { environment, subject, tracked, inLoop, entered, budget } = this;
    return new Frame(environment, subject, tracked, inLoop, [...entered, model], budget);
  }

  task(plan: Plan): PlannedTask {
    return this.environment.task(plan, this.subject);
  }

  /** Plans something as a function of its own. */
  taskApart(plan: (frame: Frame) => Plan): PlannedTask {
    return this.task(plan(this.apart()));
  }
}
