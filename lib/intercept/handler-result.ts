// What becomes of a handler's result, in whichever form it comes.
import type { RunOptions } from '../engine/run/settings.js';
import {
  isPipeable,
  isStream,
  mappedPipeable,
  mappedStream,
  type ItemStep,
} from '../engine/streams.js';
import { memo } from '../report/memo.js';
import { classOf, isObject, isPromise, isThenable } from '../report/values.js';
import { serializeOnArrival, type SerializeFunction } from '../serialize/arrival.js';
import { declaresClass, namesClass } from '../serialize/classes.js';
import { Serializer } from '../serialize/serializer.js';
import { holdsUndeclared } from '../serialize/undeclared.js';
import { warnOfResultClasses, warnOfWriteOnly } from '../serialize/warnings.js';
import { classesOf, classIn, hasCascade, shapesWithin } from '../shape/checks.js';
import type { Groups } from '../shape/groups.js';
import type { ExecutableModel } from '../shape/members.js';
import type { Internals } from '../validator/internals.js';
import type { CheckedCall } from './checked-call.js';
import { keepClass } from './keep-class.js';

/** How an adapter sends results. */
export interface Sending {
  /** Names the route in a warning. Default: the method. */
  readonly nameOf?: ((call: RunOptions | undefined) => string) | undefined;
  /** The transport sends only the fields of its own schema, so what is undeclared draws no warning. */
  readonly picksFields?: boolean | undefined;
  /** Others see the result before it is sent, so a stripped object stays an instance of its class. */
  readonly keepsClasses?: boolean | undefined;
  /** For an item that wraps its `data`, as a server-sent event does: its other fields. */
  readonly envelopeOf?: ((item: object) => object | undefined) | undefined;
}

export interface ResultPlan {
  readonly internals: Internals;
  /** As `strip` sees it, if it strips. */
  readonly method: ExecutableModel;
  readonly groups: Groups;
  readonly checks: CheckedCall;
  readonly strips: boolean;
  readonly sending: Sending | undefined;
}

export type ResultStep = (receiver: object | null, result: unknown, call?: RunOptions) => unknown;

const serializers = /* @__PURE__ */ new WeakMap<Internals, Serializer[]>();

function serializerOf({ internals, method, groups, sending }: ResultPlan): SerializeFunction {
  const { engine, models } = internals;
  const finish = sending?.keepsClasses ? keepClass : undefined;
  const known = memo(serializers, internals, () => []);
  const serializer = (known[finish ? 1 : 0] ??= new Serializer(engine, { finish }));
  const serialize = serializer.of(method, groups, () => method.returnValue);
  if (internals.options.strict) warnOfResultClasses(models, method.returnValue);
  return serialize;
}

/** `undefined` if results are handed on untouched. */
export function resultStep(plan: ResultPlan): ResultStep | undefined {
  const { internals, method, checks, strips, sending } = plan;
  const { models } = internals;
  const shape = method.returnValue;
  // Under `keep`, a class that is only emitted asks nothing, and may still be loading.
  const hasClass = strips ? declaresClass(models, shape) : shapesWithin(shape).some(hasCascade);
  const serialize = strips && hasClass ? serializerOf(plan) : undefined;
  const isOpen = sending !== undefined && !sending.picksFields;
  const watches = isOpen && strips && !hasClass && !shape.allowsAny;
  let asksOfWriteOnly = isOpen && !strips && (hasClass || classIn(shape) !== undefined);
  if (!method.hasReturnRules && !watches && !asksOfWriteOnly) return undefined;
  const nameOf = sending?.nameOf ?? ((): string => method.label);

  const sendValue: ResultStep = (receiver, value, call) => {
    if (watches && holdsUndeclared(shape, value)) warnOfUnstripped(internals, nameOf(call));
    if (asksOfWriteOnly) warnOfWriteOnly(models, shape, nameOf(call));
    asksOfWriteOnly = false;
    const checked = checks.result(value, receiver, call, true);
    return serialize ? serializeOnArrival(serialize, checked, call, true) : checked;
  };

  /** Rules that name no class are about the envelope, and so is a class that has `data` itself. */
  const isAboutData = (item: object): boolean => {
    const named = namesClass(models, shape) ? classesOf(shape) : [classOf(item)];
    return !named.some((type) => models.of(type).properties.some(({ name }) => name === 'data'));
  };

  const sendEnvelope = (
    receiver: object | null,
    item: object,
    rest: object,
    call?: RunOptions,
  ): unknown => {
    const { data } = item as { data?: unknown };
    if (watches && holdsUndeclared(shape, data)) warnOfUnstripped(internals, nameOf(call));
    if (!hasClass) return checks.result(item, receiver, call, true);
    if (!isAboutData(item)) return sendValue(receiver, item, call);
    const wrapped = (sent: unknown): unknown => (serialize ? { ...rest, data: sent } : item);
    const sent = data === undefined ? data : sendValue(receiver, data, call);
    return isThenable(sent) ? Promise.resolve(sent).then(wrapped) : wrapped(sent);
  };

  const send: ResultStep = (receiver, result, call) => {
    if (!isObject(result)) return sendValue(receiver, result, call);
    if (isThenable(result))
      return Promise.resolve(result).then((value) => send(receiver, value, call));
    const step: ItemStep = (each) => {
      const item = send(receiver, each, call);
      return isPromise(item) ? item.then((later) => ({ item: later })) : { item };
    };
    if (isStream(result)) return mappedStream(result, step);
    const isBody = isPipeable(result) || isFile(result) || isResponse(result);
    if (!isBody) {
      const rest = sending?.envelopeOf?.(result);
      return rest ? sendEnvelope(receiver, result, rest, call) : sendValue(receiver, result, call);
    }
    if (isOpen && (hasClass || watches) && isJsonResponse(result))
      warnOfBypass(plan, 'it returns a Response with JSON. Return the data itself', call);
    if (hasClass && (serialize ?? checks.returnValue))
      return isPipeable(result) ? mappedPipeable(result, step) : result;
    // Without a class, the rules are about the stream or the file itself.
    const watch: ItemStep = (item) => {
      if (holdsUndeclared(undefined, item)) warnOfUnstripped(internals, nameOf(call));
      return { item };
    };
    const watched = (body: unknown): unknown =>
      watches && isPipeable(body) ? mappedPipeable(body, watch) : body;
    const checked = checks.result(result, receiver, call, true);
    return isPromise(checked) ? checked.then(watched) : watched(checked);
  };
  return send;
}

/** Nest's `StreamableFile`. */
function isFile(value: Record<PropertyKey, unknown>): boolean {
  return typeof value.getStream === 'function' && typeof value.getHeaders === 'function';
}

function isResponse(value: Record<PropertyKey, unknown>): boolean {
  return value[Symbol.toStringTag] === 'Response';
}

function isJsonResponse(value: Record<PropertyKey, unknown>): boolean {
  const headers = value.headers as { get(name: string): string | null };
  return isResponse(value) && /json/i.test(headers.get('content-type') ?? '');
}

function warnOfUnstripped(internals: Internals, route: string): void {
  internals.warn({
    code: 'UNDECLARED_RESULT',
    message:
      `${route} has sent an object whole, since it declares no class for responses: 'strip' to go by. ` +
      "Add Returns(Valid(() => Class)) or Returns(Each(Valid(() => Class))), or validate's response option. " +
      'If that is on purpose, give its result the rule Allow().',
  });
}

/** Nothing is said of a handler that asks nothing of its result, or allows any. */
export function warnOfBypass(plan: ResultPlan, cause: string, call?: RunOptions): void {
  const { internals, method, strips, sending } = plan;
  if (method.returnValue.allowsAny || !(strips || method.hasReturnRules)) return;
  internals.warn({
    code: 'UNCHECKED_RESULT',
    message:
      `What ${sending?.nameOf?.(call) ?? method.label} sends is neither checked nor stripped: ${cause}. ` +
      'If that is on purpose, give its result the rule Allow().',
  });
}
