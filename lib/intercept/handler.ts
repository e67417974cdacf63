import type { Group } from '../declare/groups.js';
import { checkRequest } from '../engine/run/passes.js';
import type { RunOptions } from '../engine/run/settings.js';
import { sharedState } from '../report/shared-state.js';
import {
  argumentError,
  classOf,
  isObject,
  isThenable,
  textOf,
  type AnyFunction,
  type Class,
} from '../report/values.js';
import { impliedCascade } from '../resolve/models.js';
import { declaresClass } from '../serialize/classes.js';
import type { ExecutableModel } from '../shape/members.js';
import { classArgument } from '../validator/arguments.js';
import { beforeConfigure, endEarlySetUp } from '../validator/early-set-up.js';
import { internalsOf, type Internals } from '../validator/internals.js';
import type { ParameterInput } from '../validator/options.js';
import type { BindResult, Validator } from '../validator/types.js';
import { defaultValidator } from '../validator/validator.js';
import { attachmentOf, coverageFor, type InterceptOptions } from './attachment.js';
import { CheckedCall } from './checked-call.js';
import { resultStep, warnOfBypass, type Sending } from './handler-result.js';
import { isDecorated } from './install.js';
import { checkDefaults } from './intercept.js';
import { revoke, validatedCalls } from './validated-calls.js';

/** The options of `createHandler`. */
export interface HandlerOptions extends InterceptOptions {
  /** How each argument is read. One without an entry is checked but not converted. */
  readonly inputs: readonly (ParameterInput | undefined)[];
  /** Replaces the groups of the method's settings, for the arguments. */
  readonly groups?: readonly Group[] | undefined;
  /** Checks arguments and result even where settings or the global switch turn interception off. */
  readonly always?: boolean | undefined;
  /** With `strip`, a result that has a declared class is checked and then serialized. Default: `keep`. */
  readonly responses?: 'keep' | 'strip' | undefined;
  /** How the result is sent. With it, what leaves unchecked or unstripped draws a warning. */
  readonly sending?: Sending | undefined;
  /**
   * The handler is made while modules load. Without a `validator`, its warnings wait a moment for
   * `configure`, which looks at it again.
   */
  readonly isEarly?: boolean | undefined;
}

/** A method that takes untrusted input. Framework adapters are built on it. */
export interface Handler {
  readonly validator: Validator;
  /** Converts and checks all arguments. It gives a promise only if an async constraint is met. */
  bind(
    receiver: object | null,
    inputs: readonly unknown[],
    options?: RunOptions,
  ): BindResult<unknown[]> | Promise<BindResult<unknown[]>>;
  /** Calls the method, or `through` in its place, without checking `args` again; checks the result. */
  invoke(
    receiver: object,
    args: unknown[],
    options?: RunOptions,
    through?: (...args: never[]) => unknown,
  ): unknown;
  /** Checks a result, or its content as that arrives, and returns what is to be sent. Violations are thrown. */
  checkResult(receiver: object | null, result: unknown, options?: RunOptions): unknown;
  /** Warns that a result leaves past `checkResult`, if that has work to do. `cause` says how, and the cure. */
  warnOfBypass(cause: string, options?: RunOptions): void;
}

/** What a handler was made from, for its schemas. */
interface HandlerParts extends Pick<HandlerOptions, 'inputs'> {
  readonly internals: Internals;
  readonly method: ExecutableModel;
  readonly groups: readonly Group[];
  readonly result: { method: ExecutableModel; groups: readonly Group[]; side: 'keep' | 'strip' };
}

export const handlerParts = sharedState('handlers', () => new WeakMap<Handler, HandlerParts>());

/** The method as `strip` sees it, where an emitted class counts as `Valid`; `undefined` if it strips nothing. */
function strippedResult(
  { models }: Internals,
  method: ExecutableModel,
  responses: unknown = 'keep',
): ExecutableModel | undefined {
  if (responses !== 'keep' && responses !== 'strip')
    throw argumentError("responses must be 'keep' or 'strip'.");
  const { returnValue } = method;
  if (responses === 'keep' || !declaresClass(models, returnValue)) return undefined;
  const checks = [returnValue.checks, impliedCascade(models, returnValue) ?? []].flat();
  return { ...method, returnValue: { ...returnValue, checks }, hasReturnRules: true };
}

/**
 * Prepares a method for bound input, and throws at once for a faulty declaration. Where its
 * settings leave the parameters unchecked, their types are still enforced. Given an intercepted
 * instance rather than a class, it uses that instance's validator.
 */
export function createHandler(
  owner: Class | object,
  name: string,
  options: HandlerOptions,
): Handler {
  const type = isObject(owner) ? classOf(owner) : classArgument(owner);
  const attached = attachmentOf(owner);
  if (options.isEarly && !(options.validator ?? attached?.validator))
    return beforeConfigure(() => createHandler(owner, name, { ...options, isEarly: false }));
  const validator = options.validator ?? attached?.validator ?? defaultValidator();
  const internals = internalsOf(validator);
  checkDefaults(options);
  const host = internals.models.of(type);
  const method = internals.models.method(host, 'members', name);
  if (method === undefined) throw argumentError(`${type.name} has no method ${textOf(name)}.`);
  const defaults = options.defaults ?? attached?.defaults;
  const covered = coverageFor(internals, type, 'members', method, defaults);
  const coverage = options.always
    ? { ...covered, parameters: true, returnValue: true, isExcludedGetter: false }
    : covered;
  const groups = coverage.parameters ? checkRequest(options.groups ?? coverage.groups) : [];
  const binding = internals.bindArguments(host, method, groups, options.inputs);
  const stripped = strippedResult(internals, method, options.responses);
  const checks = new CheckedCall(internals, host, stripped ?? method, {
    ...coverage,
    parameters: false,
  });
  const plan = {
    internals,
    method: stripped ?? method,
    groups: coverage.groups,
    checks,
    strips: options.responses === 'strip',
    sending: options.sending,
  };
  const checkResult: Handler['checkResult'] = resultStep(plan) ?? ((_, result) => result);

  let isUnused = true;
  const handler: Handler = {
    validator,
    checkResult,
    warnOfBypass: (cause, call) => warnOfBypass(plan, cause, call),
    bind(receiver, inputs, call) {
      if (isUnused) endEarlySetUp();
      isUnused = false;
      return binding(inputs, receiver, call, true);
    },
    invoke(receiver, args, call, through) {
      const target = (through ?? Reflect.get(receiver, name)) as AnyFunction;
      if (!method.hasParameterRules && !method.hasReturnRules)
        return checkResult(receiver, target.apply(receiver, args), call);
      const validated = { receiver, name, args };
      let result: unknown;
      validatedCalls.push(validated);
      try {
        result = target.apply(receiver, args);
      } finally {
        // Another decorator's wrapper may wait before it reaches ours.
        const isOnItsWay =
          isThenable(result) &&
          validatedCalls.includes(validated) &&
          (attachmentOf(receiver) !== undefined || isDecorated(receiver, name));
        if (isOnItsWay) result = Promise.resolve(result).finally(() => revoke(validated));
        else revoke(validated);
      }
      return checkResult(receiver, result, call);
    },
  };
  const result = {
    method: stripped ?? method,
    groups: coverage.groups,
    side: stripped ? 'strip' : 'keep',
  } as const;
  handlerParts.set(handler, { internals, method, groups, inputs: options.inputs, result });
  return handler;
}
