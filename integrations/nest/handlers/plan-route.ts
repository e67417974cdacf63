import type { NestInterceptor } from '@nestjs/common';
import { warnOfUnchecked } from '../class-validator/arguments.js';
import { pipeDefaults } from '../class-validator/validation-pipe.js';
import { ConstraintDeclarationError, type Class, type Validator } from '../../../lib/index.js';
import {
  createHandler,
  resultSchemaOf,
  type Handler,
  type ParameterInput,
} from '../../../lib/spi.js';
import { isFormText, type Place } from '../../http/request-parts.js';
import { sharedKeyTest } from '../../http/shared-keys.js';
import type { Endpoint } from '../discovery/endpoints.js';
import { asStream, isWholePayload } from '../grpc/stream-argument.js';
import { fileReadingOf, type FileReading } from '../internals/file-fields.js';
import { markOf, marksIn } from '../marks.js';
import { nearest, type InputSettings } from '../options.js';
import type { Parameter } from '../parameters/parameter.js';
import { argumentOf, inputFor, type Argument, type Reading } from '../parameters/reading.js';
import { interceptorWatcher } from '../results/other-interceptors.js';
import { ownAnswerWatcher, type Watcher } from '../results/own-answers.js';
import { hasOtherInterceptors, ownAnswerOf, sendingOf } from '../results/sending.js';
import { channelOf, requestStreamOf, type Channel } from '../transports.js';
import { inputSettingsOf } from '../validate-input.js';
import type { Surroundings } from './surroundings.js';

export interface BoundHandler {
  readonly handler: Handler;
  readonly inputs: readonly (ParameterInput | undefined)[];
}

/** All that a route needs to serve, worked out once. */
export interface RoutePlan {
  readonly settings: InputSettings;
  readonly channel: Channel;
  readonly args: readonly Argument[];
  /** The argument that is a stream of gRPC messages. */
  readonly stream: Argument | undefined;
  readonly places: readonly (Place | undefined)[];
  /** Whether a body that cannot be read is a loss to the handler. */
  readonly bindsBody: boolean;
  /** For JSON, with each argument read as it usually is. */
  readonly usual: BoundHandler;
  /** `readings` has one entry for each of `args`. */
  readonly handlerFor: (bodyIsForm: boolean, readings: readonly Reading[]) => BoundHandler;
  /** The same method with other inputs. */
  readonly handlerWith: (inputs: BoundHandler['inputs']) => Handler;
  /** What its file interceptor reads, if it has one. */
  readonly files: FileReading | undefined;
  /** Calls the method. Its groups are those of the result. */
  readonly caller: Handler;
  /** Looks at what the method sends by itself. */
  readonly watchAnswer: Watcher | undefined;
  /** Looks at what other interceptors have made of a stripped result. */
  readonly watchInterceptors: NestInterceptor | undefined;
}

function settingsIn(list: readonly unknown[]): InputSettings[] {
  return marksIn(list).map(({ settings }) => settings);
}

function withoutOurPipes(parameter: Parameter): Parameter {
  return { ...parameter, pipes: parameter.pipes.filter((each) => markOf(each) === undefined) };
}

function settingsOfParameter({ type, name }: Endpoint, { pipes }: Parameter): InputSettings {
  const settings = nearest(settingsIn(pipes));
  if (settings.groups === undefined) return settings;
  throw new ConstraintDeclarationError(
    'INVALID_DECLARATION',
    `${type.name}.${name}: a pipe on one parameter cannot set groups. ` +
      'Put Valid() and ConvertGroup({ to }) on the parameter, or ValidateInput({ groups }) on the handler.',
  );
}

/** Equal for the handlers of a class that one plan serves, whichever instances their pipes are. */
export function planKeyOf(
  { name, transport, module }: Endpoint,
  surroundings: Surroundings,
): string {
  const { parameters, onMethod, onClass, global } = surroundings;
  const described = (list: readonly unknown[]): unknown =>
    settingsIn(list).map((each) => ({ ...each, groups: each.groups?.map(({ id }) => id) }));
  return JSON.stringify([
    [name, transport, module?.token, hasOtherInterceptors(surroundings)],
    [onMethod, onClass, global].map(described),
    parameters.map((each) => ({ ...each, pipes: [each.pipes.length, described(each.pipes)] })),
  ]);
}

export function planRoute(
  endpoint: Endpoint,
  surroundings: Surroundings,
  validator: Validator,
  rootSettings: InputSettings,
): RoutePlan {
  const { type, name, method, transport, module } = endpoint;
  const { parameters, onMethod, onClass, global } = surroundings;
  const moduleClass = module === undefined ? [] : [module.metatype];
  const ofHandler = nearest([inputSettingsOf(method), ...settingsIn(onMethod)]);
  const within = nearest([
    // The two differ where a decorator has put a Proxy around the class.
    ...[type, (type.prototype as object).constructor].map(inputSettingsOf),
    ...settingsIn(onClass),
    ...moduleClass.map(inputSettingsOf),
  ]);
  const outside = nearest([...settingsIn(global), rootSettings, pipeDefaults(validator)]);
  const common = nearest([ofHandler, within, outside]);
  const groupsOf = ({ groups }: InputSettings): object => (groups ? { groups } : {});
  const defaults = [groupsOf(within), ...moduleClass, groupsOf(outside)];
  const described = validator.describe(type).method(name);
  const channel = channelOf(transport, method);
  const streamKind = channel === 'grpc' ? requestStreamOf(method) : undefined;
  const args = parameters.map((parameter) => {
    const settings = nearest([settingsOfParameter(endpoint, parameter), common]);
    const argument = argumentOf(
      withoutOurPipes(parameter),
      described,
      transport,
      settings,
      validator,
    );
    return streamKind && isWholePayload(argument)
      ? asStream(endpoint, argument, streamKind, validator)
      : argument;
  });

  for (const argument of args)
    if (argument.isLeftToPipe) warnOfUnchecked(endpoint, argument, validator);

  const handlerWith: RoutePlan['handlerWith'] = (inputs) =>
    createHandler(type, name, { validator, defaults, groups: ofHandler.groups, inputs });
  const bindings = new Map<string, BoundHandler>();
  const handlerFor: RoutePlan['handlerFor'] = (bodyIsForm, readings) => {
    const id = `${bodyIsForm} ${readings.join()}`;
    if (bindings.has(id)) return bindings.get(id) as BoundHandler;
    const inputs: (ParameterInput | undefined)[] = [];
    args.forEach((argument, position) => {
      const { index, place } = argument;
      const input = inputFor(argument, readings[position] as Reading, channel, bodyIsForm);
      // Bracketed keys can stand for one key of a query or a form.
      const key = place && isFormText(place.in, bodyIsForm) ? place.key : undefined;
      if (input) inputs[index] = { ...input, key, isSharedKey: sharedKeyTest(argument, args) };
    });
    const binding = { handler: handlerWith([...inputs]), inputs };
    bindings.set(id, binding);
    return binding;
  };

  const places: (Place | undefined)[] = [];
  const file = args.find(({ isFile }) => isFile);
  const files = [...onMethod, ...onClass]
    .map((each) =>
      fileReadingOf(
        each,
        file && { isOne: file.isOneFile === true, hasKeys: file.keys !== undefined },
      ),
    )
    .find((reading) => reading !== undefined);
  for (const { index, place, isFile } of parameters) {
    if (isFile)
      places[index] = { in: 'body', key: files?.isKeyed ? undefined : files?.fields[0]?.name };
    else if (place) places[index] = place;
  }
  // A GraphQL schema picks the fields itself, and its field resolvers need the whole object.
  const responses = transport === 'graphql' ? 'keep' : common.responses;
  const ownAnswer = ownAnswerOf(endpoint);
  const sending = sendingOf(endpoint, surroundings, ownAnswer);
  const caller = createHandler(type, name, {
    validator,
    defaults: moduleClass,
    inputs: [],
    responses,
    sending,
  });
  return {
    settings: nearest([...parameters.flatMap(({ pipes }) => settingsIn(pipes)), common]),
    channel,
    args,
    stream: streamKind && args.find(isWholePayload),
    places,
    bindsBody: args.some(
      ({ place, isTyped, reading }) => place?.in === 'body' && isTyped && reading === 'sent',
    ),
    usual: handlerFor(
      false,
      args.map(({ reading }) => reading),
    ),
    handlerFor,
    handlerWith,
    files,
    caller,
    watchAnswer: ownAnswer && ownAnswerWatcher(ownAnswer, caller, responses === 'strip'),
    watchInterceptors:
      responses === 'strip' &&
      sending?.keepsClasses &&
      !sending.picksFields &&
      resultSchemaOf(caller)
        ? interceptorWatcher(endpoint, validator, sending.envelopeOf)
        : undefined,
  };
}

/** On another library's transport, only `Valid` leads to the class of an argument that is not bound. */
export function warnOfUnboundParameters(
  { type, name, transport }: Endpoint,
  { parameters }: Surroundings,
  validator: Validator,
  isServed: boolean,
): void {
  const method = validator.describe(type).method(name);
  for (const parameter of parameters) {
    const { keys, reading } = argumentOf(parameter, method, transport, {}, validator);
    const isChecked =
      method?.parameters[parameter.index]?.cascaded || (isServed && reading !== 'unbound');
    if (keys === undefined || isChecked) continue;
    validator.warn({
      code: 'MISSING_VALID',
      message:
        `${type.name}.${name} takes a ${(parameter.type as Class | undefined)?.name ?? 'class'}, whose constraints ` +
        'are not checked on this transport. Add Valid(() => Class) to the parameter.',
    });
  }
}
