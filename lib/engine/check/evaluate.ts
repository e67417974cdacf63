import type {
  ConstraintContext,
  ConstraintValidator,
  ValidatorClass,
} from '../../declare/constraint-types.js';
import { callbackError, messageOf, ValidationError } from '../../report/errors.js';
import { declarationError } from '../../report/faults.js';
import { isDate, isThenable, type Class } from '../../report/values.js';
import type { Drafts, ViolationDraft } from '../../report/violation.js';
import type { ConstraintModel, ValidatorModel } from '../../shape/constraints.js';
import { valueKindOf } from '../../shape/value-types.js';
import type { EngineSettings, RunOptions } from '../run/settings.js';
import {
  CheckContext,
  draftsOf,
  REMARKS,
  type PlannedConstraint,
  type Remarks,
} from './check-context.js';
import { draftOf } from './drafts.js';
import type { CheckEnvironment } from './environment.js';

/** `undefined` if the value is valid. */
export type Verdict = Drafts | undefined;

/** Gives a promise only if the constraint is asynchronous. */
export type Evaluator = (
  value: unknown,
  options: RunOptions | undefined,
  holder: unknown,
) => Verdict | Promise<Verdict>;

type Check = (value: unknown, context: ConstraintContext) => unknown;

function nameOf({ definition, label }: ConstraintModel): string {
  return `${definition.name} on ${label}`;
}

/** Reads the result of a synchronous check. A promise is truthy, and must not pass for that. */
export function isFailure(result: unknown, constraint: ConstraintModel): boolean {
  if (!isThenable(result)) return !result;
  result.then(undefined, () => undefined);
  const text = `${nameOf(constraint)} returned a promise. Define the constraint with async: true.`;
  throw new ValidationError('UNEXPECTED_PROMISE', text);
}

/** The instance of a validator class, which is made and initialised when first asked for. */
export function instanceOf(
  { settings, setup, instances }: CheckEnvironment,
  constraint: ConstraintModel,
  validator: Extract<ValidatorModel, { form: 'class' }>,
): ConstraintValidator {
  const { type } = validator;
  const known = instances.get(validator);
  if (known !== undefined) return known;
  try {
    const factory = settings.constraintValidatorFactory;
    const made = (factory === undefined ? new type() : factory(type)) as ConstraintValidator | null;
    if (typeof made?.isValid !== 'function')
      throw new TypeError('the instance has no isValid method');
    made.initialize?.(constraint.attributes, setup);
    instances.set(validator, made);
    return made;
  } catch (error) {
    const cause = explained(error, type, settings);
    throw callbackError(`Setting up ${type.name} for ${nameOf(constraint)}`, cause);
  }
}

/** A class that wants dependencies trips over `undefined` if `new` alone has made it. */
function explained(error: unknown, type: ValidatorClass, settings: EngineSettings): unknown {
  const { getMetadata } = Reflect as {
    getMetadata?: (key: string, of: object) => unknown[] | undefined;
  };
  const wanted = ['design:paramtypes', 'self:properties_metadata'].map((key) =>
    getMetadata?.(key, type),
  );
  const hasDependencies = type.length > 0 || wanted.some((list) => (list?.length ?? 0) > 0);
  const isTrip = (error as Error | undefined)?.name === 'TypeError';
  if (!isTrip || !hasDependencies || settings.constraintValidatorFactory) return error;
  return new TypeError(
    `${messageOf(error)}. ${type.name} was built without its dependencies. ` +
      'Import ValidateOnCallModule in a Nest application or test, or set constraintValidatorFactory.',
    { cause: error },
  );
}

function checkOf({ environment, constraint }: PlannedConstraint, validator: ValidatorModel): Check {
  if (validator.form === 'check') return validator.check;
  if (validator.form === 'function') return validator.isValid;
  const instance = instanceOf(environment, constraint, validator);
  return (value, context) => instance.isValid(value, context);
}

/** One validator of one use of a constraint, in the parts that a call of it is made of. */
export interface SingleValidator {
  readonly planned: PlannedConstraint;
  readonly check: Check;
  readonly rethrow: (error: unknown) => never;
  /** Reads the result of a synchronous check. */
  readonly verdictOf: (result: unknown, remarks: Remarks | undefined) => Verdict;
}

function singleValidator(planned: PlannedConstraint, validator: ValidatorModel): SingleValidator {
  const { constraint, environment } = planned;
  return {
    planned,
    check: checkOf(planned, validator),
    rethrow(error) {
      const cause =
        validator.form === 'class' ? explained(error, validator.type, environment.settings) : error;
      throw callbackError(nameOf(constraint), cause);
    },
    verdictOf: (result, remarks) =>
      isFailure(result, constraint) ? draftsOf(planned, remarks) : undefined,
  };
}

/** The validator of a constraint that has only one, for values of any class. */
function onlyValidator(planned: PlannedConstraint): SingleValidator | undefined {
  const [only, second] = planned.constraint.validators;
  if (only === undefined || only.accepts !== undefined || second !== undefined) return undefined;
  return singleValidator(planned, only);
}

function fits(value: unknown, type: Class | BigIntConstructor): boolean {
  if (type === Array) return Array.isArray(value);
  return type === Date ? isDate(value) : Object(value) instanceof type;
}

/** Picks the most specific validator for a value; `undefined` if the value is of no known kind. */
function chooser(planned: PlannedConstraint): (value: unknown) => SingleValidator | undefined {
  const { constraint } = planned;
  const choices = constraint.validators.map((each) => ({
    type: each.accepts,
    validator: singleValidator(planned, each),
  }));
  const general = choices.find(({ type }) => type === undefined);
  if (general !== undefined && choices.length === 1) return () => general.validator;
  const typed = choices.filter(
    (choice): choice is { type: Class; validator: SingleValidator } => choice !== general,
  );
  return (value) => {
    if (value === null || value === undefined) return (general ?? typed[0])?.validator;
    const fitting = typed.filter(({ type }) => fits(value, type));
    const [best, rival] = fitting.filter(
      (one) => !fitting.some((other) => other !== one && other.type.prototype instanceof one.type),
    );
    if (best === undefined || rival === undefined) return (best ?? general)?.validator;
    const text =
      `the validators of ${constraint.definition.name} for ${best.type.name} and ${rival.type.name} ` +
      "fit equally well. Add one for the value's own class";
    throw declarationError('AMBIGUOUS_VALIDATOR', constraint.label, text);
  };
}

/** Evaluates a constraint's own validator, leaving out its parts. */
function ownEvaluator(planned: PlannedConstraint): Evaluator {
  const { constraint } = planned;
  const { acceptsNull = false, async = false } = constraint.definition;
  const choose = chooser(planned);
  return (value, options, holder) => {
    if (!acceptsNull && (value === null || value === undefined)) return undefined;
    const validator = choose(value);
    if (validator === undefined) return planned.drafts;
    const { check, rethrow, verdictOf } = validator;
    const context = new CheckContext(planned, options, holder);
    let result: unknown;
    try {
      result = check(value, context);
    } catch (error) {
      rethrow(error);
    }
    if (result === true) return undefined;
    if (!async) return verdictOf(result, context[REMARKS]);
    return Promise.resolve(result).then((valid) => verdictOf(valid, context[REMARKS]), rethrow);
  };
}

/** A part that fails because of the value's kind has not shown what `ALL_FALSE` asks. */
function isForeign({ definition: { kinds } }: ConstraintModel, value: unknown): boolean {
  return value !== null && value !== undefined && kinds?.includes(valueKindOf(value)) === false;
}

/** Evaluates a constraint with all its parts. */
function evaluator(planned: PlannedConstraint): Evaluator {
  const { environment, constraint, parameterNames } = planned;
  const { parts, validators, composition, reportAsSingleViolation: single } = constraint;
  const operands = parts.map((part) => ({
    async: part.async,
    own: false,
    evaluate: evaluator(plannedOf(environment, part, parameterNames)),
  }));
  if (validators.length > 0) {
    const async = constraint.definition.async === true;
    operands.push({ async, own: true, evaluate: ownEvaluator(planned) });
  }
  operands.sort((one, other) => Number(one.async) - Number(other.async));
  const firstAsync = operands.findIndex(({ async }) => async);

  return (value, options, holder) => {
    const from = (index: number, found: ViolationDraft[]): ReturnType<Evaluator> => {
      const operand = operands[index];
      const isDecided = composition === 'AND' && index === firstAsync && found.length > 0;
      if (operand === undefined || isDecided) {
        if (composition === 'OR') return single ? planned.drafts : found;
        if (composition === 'AND') return found.length > 0 ? found : undefined;
        return parts.some((part) => isForeign(part, value)) ? planned.drafts : undefined;
      }
      const proceed = (verdict: Verdict): ReturnType<Evaluator> => {
        if (verdict === undefined && composition !== 'AND')
          return composition === 'OR' ? undefined : planned.drafts;
        if (verdict !== undefined && composition === 'AND' && single)
          return operand.own ? verdict : planned.drafts;
        return from(index + 1, verdict === undefined ? found : [...found, ...verdict]);
      };
      const verdict = operand.evaluate(value, options, holder);
      return isThenable(verdict) ? verdict.then(proceed) : proceed(verdict);
    };
    return from(0, []);
  };
}

function plannedOf(
  environment: CheckEnvironment,
  constraint: ConstraintModel,
  parameterNames: readonly string[],
): PlannedConstraint {
  return { environment, constraint, parameterNames, drafts: [draftOf(environment, constraint)] };
}

/** What a constraint brings unless it is one `createCheck`. */
export const EVALUATION = { plannedOf, evaluator, ownEvaluator, onlyValidator };
