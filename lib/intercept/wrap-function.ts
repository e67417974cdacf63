import type { Declaration, ValidateOnCallSettings } from '../declare/declarations.js';
import type { AnyRule } from '../declare/rule-types.js';
import { declarationsOf } from '../declare/rule.js';
import type { MemberDeclarations } from '../declare/store.js';
import { argumentError, type AnyFunction } from '../report/values.js';
import { CrossParameter, Params, Returns } from '../rules/executable.js';
import type { Internals } from '../validator/internals.js';
import { checkSettings, coverageOf } from '../validator/settings.js';
import type { Validator } from '../validator/types.js';
import { internalsOrDefault } from '../validator/validator.js';
import { CheckedCall, failUnplanned } from './checked-call.js';
import { disguiseFunction } from './disguise.js';
import { compileShortcut, wrapperOf, type Dispatch } from './shortcut.js';

/** The rules of a plain function. */
export interface FunctionRules extends Omit<ValidateOnCallSettings, 'types'> {
  /** The rules of each parameter, in order: by name, or as a list that keeps the source's names. */
  readonly params?: Readonly<Record<string, readonly AnyRule[]>> | readonly (readonly AnyRule[])[];
  readonly crossParameter?: AnyRule | readonly AnyRule[];
  readonly returns?: AnyRule | readonly AnyRule[];
  /** Default: the one set by `configure`. */
  readonly validator?: Validator;
}

const OPTIONS = ['params', 'crossParameter', 'returns', 'mode', 'groups', 'validator'];

/**
 * Wraps a plain function so that each call is validated.
 *
 * @example
 * ```ts
 * const half = validateOnCall((count: number) => count / 2, { params: [[Min(0)]] });
 * ```
 */
export function validateOnCall<Fn extends (...args: never[]) => unknown>(
  fn: Fn,
  rules: FunctionRules,
): Fn {
  if (typeof fn !== 'function')
    throw argumentError('validateOnCall takes a function. The decorator is ValidateOnCall.');
  checkSettings(rules, 'validateOnCall', OPTIONS);
  const { params = [], crossParameter = [], returns = [], validator, ...settings } = rules;
  const isListed = Array.isArray(params);
  const named = isListed ? [] : [Params(params as Record<string, AnyRule[]>)];
  const member: MemberDeclarations = {
    rules: declarationsOf(
      [...named, CrossParameter(...[crossParameter].flat()), Returns(...[returns].flat())],
      'validateOnCall',
    ),
    parameters: isListed ? params.map((each): Declaration[] => declarationsOf(each, 'params')) : [],
  };
  const written = fn as unknown as AnyFunction;
  let current: { internals: Internals; checks: CheckedCall } | undefined;
  const general = function (this: unknown, ...args: unknown[]): unknown {
    const internals = internalsOrDefault(validator);
    if (current?.internals !== internals) {
      try {
        const model = internals.models.ofFunction(written, member);
        const coverage = coverageOf(model, settings, [], internals.options.executableValidation);
        const checks = new CheckedCall(internals, undefined, model, coverage);
        const isDefault = validator === undefined;
        const shortcut = { internals, isDefault, checks, method: written, general };
        dispatch.target = compileShortcut({ ...shortcut, conditions: () => [] });
        current = { internals, checks };
      } catch (error) {
        return failUnplanned(written, error);
      }
    }
    return current.checks.call(written, this, args);
  };
  const dispatch: Dispatch = { target: general };
  return disguiseFunction(wrapperOf(dispatch), fn) as unknown as Fn;
}
