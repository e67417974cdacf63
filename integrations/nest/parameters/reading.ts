import { isForPipe } from '../class-validator/arguments.js';
import type { ElementDescription, ExecutableDescription, Validator } from '../../../lib/index.js';
import type { ParameterInput } from '../../../lib/spi.js';
import { boundKeysOf, isInstance, isJsonText, isObject, offersKeys } from '../../http/origin.js';
import { inputOf, type ReadOptions } from '../../http/request-parts.js';
import { isStructured } from '../../http/shapes.js';
import type { Channel, Transport } from '../transports.js';
import { listsOurClass } from './nest-pipes.js';
import { isVague, type Parameter } from './parameter.js';

/**
 * What is done with an argument, which depends on where it came from.
 *
 * - `sent`: the client's, and bound as its part of the request is.
 * - `decoded`: the client's, but no longer the text that was sent, so that a blank in it stays.
 * - `asIs`: the server's. It is checked, by its class too, and handed on whole.
 * - `unbound`: only the parameter's own rules apply, if it has any.
 */
export type Reading = 'sent' | 'decoded' | 'asIs' | 'unbound';

/** A parameter, with what is known of it before any request. */
export interface Argument extends Parameter {
  readonly hasRules: boolean;
  /** The keys of its class, if that has rules. */
  readonly keys: readonly string[] | undefined;
  /** Whether binding knows a type for it, and so refuses any other. */
  readonly isTyped: boolean;
  /** Whether binding makes objects for it, or for its elements. */
  readonly hasShape: boolean;
  /** Its rules, or at least its class. */
  readonly shape: Partial<ElementDescription>;
  readonly settings: ReadOptions;
  /** How it is read unless a request shows otherwise. */
  readonly reading: Reading;
  /** Under `classValidator()`: it has no rule of ours, and fares as under Nest's `ValidationPipe`. */
  readonly isLeftToPipe: boolean;
}

const SCALARS: readonly unknown[] = [String, Number, Boolean, BigInt, Date];
const PART_NAMES = ['body', 'query', 'params', 'headers', 'cookies', 'signedCookies'];

/** Whether a parameter that has no rules is ours to convert by its type. */
function isBoundByType(
  { place, type, pipes, hasSchema }: Parameter,
  transport: Transport,
): boolean {
  if (place === undefined || hasSchema) return false;
  if (transport === 'graphql') return !isVague(type) && !SCALARS.includes(type);
  if (place.in === 'header' || place.in === 'cookie') {
    if (isVague(type) && place.key === undefined) return false;
  }
  if (pipes.length === 0) return true;
  // A pipe on one text value may turn it into anything, such as an entity.
  const isOneText = place.in !== 'body' && place.key !== undefined;
  return isOneText ? SCALARS.includes(type) : !isVague(type);
}

/** `parameter` lists only those of its pipes that are not ours. */
export function argumentOf(
  parameter: Parameter,
  method: ExecutableDescription | null,
  transport: Transport,
  settings: ReadOptions,
  validator: Validator,
): Argument {
  const described = method?.parameters[parameter.index];
  const hasRules =
    isStructured(described) ||
    (described?.hasConstraints || described?.json) === true ||
    described?.blankAs !== undefined;
  const type = described?.type ?? parameter.type;
  const hasType = !isVague(type) && type !== parameter.type;
  // Binding then warns that the class of the elements needs naming.
  const isOurList = parameter.pipes.some((pipe) => listsOurClass(pipe, validator));
  if (!hasRules && !hasType && !isOurList && isForPipe(parameter, transport, validator)) {
    const unbound = {
      keys: undefined,
      isTyped: false,
      hasShape: false,
      reading: 'unbound',
    } as const;
    return { ...parameter, ...unbound, hasRules, shape: { type }, settings, isLeftToPipe: true };
  }
  const keys = boundKeysOf(type, validator);
  const isScalar = SCALARS.includes(type);
  const hasShape = isStructured(described) || keys !== undefined;
  const isTyped = hasShape || isScalar || type === Array;
  let reading: Reading = 'unbound';
  if (parameter.isFile) reading = keys === undefined ? 'unbound' : 'asIs';
  else if (parameter.isCustom && (hasRules || hasType)) reading = isScalar ? 'decoded' : 'asIs';
  else if (
    parameter.place &&
    (hasRules || hasType || isOurList || isBoundByType(parameter, transport))
  )
    reading = 'sent';
  return {
    ...parameter,
    hasRules,
    keys,
    isTyped,
    hasShape,
    shape: described ?? { type },
    settings,
    reading,
    isLeftToPipe: false,
  };
}

/** Whether an object lies on the request as `user` or `session.user` does, beside what was sent. */
function isKeptOn(holder: unknown, value: object, depth: number): boolean {
  if (!isObject(holder) || ArrayBuffer.isView(holder)) return false;
  return Object.keys(holder).some((key) => {
    if (PART_NAMES.includes(key)) return false;
    const member: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
    return member === value || (depth > 1 && isKeptOn(member, value, depth - 1));
  });
}

/** A custom decorator may give anything: a part of the request, or the signed-in user. */
export function customReading(
  { reading }: Argument,
  value: unknown,
  carrier: unknown,
  isFormText: boolean,
): Reading {
  if (reading === 'unbound' || value === undefined || value === null) return reading;
  if (isFormText) return 'sent';
  if (!isObject(value)) return 'decoded';
  return [value].flat().some(isInstance) || isKeptOn(carrier, value, 2) ? 'asIs' : 'decoded';
}

/** Compares what the client sent with what the pipes have made of it. */
export function pipedReading(argument: Argument, value: unknown, sent: unknown): Reading {
  const { reading, hasRules, keys, place, hasSchema } = argument;
  const isOurs = reading === 'sent' || (keys !== undefined && !hasSchema);
  if (!isOurs || value === undefined) return reading;
  if (value === sent) return 'sent';
  const objects = [value].flat().filter((each) => isObject(each) && !(each instanceof Date));
  // A path has only the keys that the route has named, so an object for it has been looked up.
  const isChosen = offersKeys(place?.in === 'path' && isObject(sent) ? Object.values(sent) : sent);
  if (objects.length === 0) {
    const isMadeUp = sent === undefined && value === '';
    return isMadeUp || (isObject(value) && isJsonText(sent)) ? 'decoded' : 'sent';
  }
  if (isChosen) return isJsonText(sent) ? 'decoded' : 'sent';
  if (objects.some(isInstance)) return reading === 'sent' ? 'asIs' : reading;
  const isLookUp = place?.in === 'path' ? place.key !== undefined : !hasRules && sent !== undefined;
  return isLookUp ? 'asIs' : 'decoded';
}

export function inputFor(
  { place, settings, pipes }: Argument,
  reading: Reading,
  channel: Channel,
  bodyIsForm: boolean,
): ParameterInput | undefined {
  if (reading === 'unbound') return undefined;
  const input: ParameterInput = place
    ? inputOf(place, bodyIsForm, settings)
    : { source: 'text', unknownKeys: 'keep' };
  return {
    ...input,
    // A pipe may give a default, or refuse what is absent.
    ...((pipes.length > 0 || channel === 'graphql') && { mayBeAbsent: false }),
    ...(place && (channel === 'graphql' || channel === 'grpc') && { isTyped: true }),
    // The GraphQL schema has settled which fields there are, and which may be left out.
    ...(channel === 'graphql' && {
      required: false,
      unknownKeys: 'keep',
      presenceIsSettled: true,
    }),
    ...(reading === 'decoded' && { keepBlank: true }),
    ...(reading === 'asIs' && { asIs: true }),
  };
}
