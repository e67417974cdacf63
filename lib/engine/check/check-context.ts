import type { ConstraintContext, ViolationBuilder } from '../../declare/constraint-types.js';
import { ValidationError } from '../../report/errors.js';
import { sharedState } from '../../report/shared-state.js';
import type { Attributes } from '../../report/values.js';
import type { Drafts, ViolationDraft } from '../../report/violation.js';
import type { ConstraintModel } from '../../shape/constraints.js';
import type { RunOptions } from '../run/settings.js';
import { draftOf, type Wording } from './drafts.js';
import type { CheckEnvironment } from './environment.js';
import { PathBuilder } from './violation-builder.js';

/** One use of a constraint in a plan. */
export interface PlannedConstraint {
  readonly environment: CheckEnvironment;
  readonly constraint: ConstraintModel;
  readonly parameterNames: readonly string[];
  /** The default violation. */
  readonly drafts: readonly [ViolationDraft];
  hasReadHolder?: true;
}

/** The constraints that have looked at a holder, so that their verdict on a value may not hold twice. */
export const holderReaders = sharedState('holderReaders', () => new WeakSet<ConstraintModel>());

/** What a validator has said beyond true or false. */
export interface Remarks {
  custom: ViolationDraft[];
  withDefault: boolean;
  wording: Wording;
}

/** The key under which a context has its remarks, for generated code to read. */
export const REMARKS = Symbol('remarks');

export class CheckContext implements ConstraintContext {
  readonly #planned: PlannedConstraint;
  readonly #options: RunOptions | undefined;
  readonly #holder: unknown;
  [REMARKS]: Remarks | undefined;

  constructor(planned: PlannedConstraint, options: RunOptions | undefined, holder: unknown) {
    this.#holder = holder;
    this.#planned = planned;
    this.#options = options;
  }

  get attributes(): Attributes {
    return this.#planned.constraint.attributes;
  }

  get parameterNames(): readonly string[] {
    return this.#planned.parameterNames;
  }

  get clock(): () => Date {
    return this.#planned.environment.setup.clock;
  }

  get validatorPayload(): unknown {
    return this.#planned.environment.settings.validatorPayload ?? null;
  }

  get context(): unknown {
    return this.#options?.context ?? this.#planned.environment.settings.ambient?.()?.context;
  }

  get holder(): unknown {
    const planned = this.#planned;
    planned.hasReadHolder ??= holderReaders.add(planned.constraint) && true;
    return this.#holder ?? null;
  }

  get locale(): string {
    const { settings, messages } = this.#planned.environment;
    return this.#options?.locale ?? settings.ambient?.()?.locale ?? (messages.locales[0] as string);
  }

  buildViolation(template?: string): ViolationBuilder {
    const { environment, constraint, parameterNames } = this.#planned;
    const names = constraint.target === 'parameters' ? parameterNames : undefined;
    return new PathBuilder(environment, names, (relocate, readsVariables) => {
      const { custom, wording } = this.#remarked();
      const expressions = readsVariables ? 'variables' : 'none';
      const own: Wording = template === undefined ? {} : { message: template, expressions };
      custom.push({ ...draftOf(environment, constraint, { ...wording, ...own }), relocate });
    });
  }

  disableDefaultViolation(): void {
    this.#remarked().withDefault = false;
  }

  addMessageParameter(name: string, value: unknown): this {
    return this.#reword({ parameters: { ...this[REMARKS]?.wording.parameters, [name]: value } });
  }

  addExpressionVariable(name: string, value: unknown): this {
    return this.#reword({ variables: { ...this[REMARKS]?.wording.variables, [name]: value } });
  }

  withDynamicPayload(dynamicPayload: unknown): this {
    return this.#reword({ dynamicPayload });
  }

  #remarked(): Remarks {
    return (this[REMARKS] ??= { custom: [], withDefault: true, wording: {} });
  }

  #reword(change: Wording): this {
    const remarks = this.#remarked();
    remarks.wording = { ...remarks.wording, ...change };
    return this;
  }
}

/** The violations of a check that has returned false. */
export function draftsOf(planned: PlannedConstraint, remarks: Remarks | undefined): Drafts {
  const { environment, constraint, drafts } = planned;
  if (remarks === undefined) return drafts;
  const { custom, withDefault, wording } = remarks;
  if (withDefault) return [draftOf(environment, constraint, wording), ...custom];
  if (custom.length > 0) return custom;
  throw new ValidationError(
    'INVALID_DEFINITION',
    `${constraint.label}: ${constraint.definition.name} disabled its default violation and added ` +
      'none. End each buildViolation() with addViolation().',
  );
}
