import { INTERCEPTORS_METADATA, PIPES_METADATA } from '@nestjs/common/constants.js';
import type { ApplicationConfig } from '@nestjs/core';
import {
  ConstraintDeclarationError,
  createHandler,
  type Class,
  type ParameterInput,
  type Validator,
} from '../../lib/index.js';
import type { Place } from '../http/request-parts.js';
import { enhancerOf, enhancersIn } from './marks.js';
import type { Module } from './instances.js';
import { stepAside } from './nest-pipe.js';
import { nearest, type InputSettings } from './options.js';
import { inputFor, parametersOf, type Parameter } from './parameters.js';
import type { Binding, RoutePlan, Site } from './route.js';
import { inputSettingsOf } from './validate-input.js';

/** The pipes and interceptors that Nest applies to a handler, by where they were put. */
export interface Surroundings {
  readonly parameters: readonly Parameter[];
  readonly onMethod: readonly unknown[];
  readonly onClass: readonly unknown[];
  readonly global: readonly unknown[];
}

export function surroundingsOf(
  { type, name, method, transport }: Site,
  module: Module,
  config: ApplicationConfig,
): Surroundings {
  const made = (each: unknown): unknown =>
    typeof each === 'function' ? module.injectables.get(each)?.instance : each;
  const on = (holder: object): unknown[] =>
    [PIPES_METADATA, INTERCEPTORS_METADATA]
      .flatMap((key) => (Reflect.getMetadata(key, holder) ?? []) as unknown[])
      .map(made);
  return {
    parameters: parametersOf(type, name, transport).map((parameter) => ({
      ...parameter,
      pipes: parameter.pipes.map(made),
    })),
    onMethod: on(method),
    onClass: on(type),
    global: [...config.getGlobalPipes(), ...config.getGlobalInterceptors()],
  };
}

/** Everything around a handler, the nearest first. */
export function allOf({ parameters, onMethod, onClass, global }: Surroundings): unknown[] {
  return [...parameters.flatMap(({ pipes }) => pipes), ...onMethod, ...onClass, ...global];
}

function settingsIn(list: readonly unknown[]): InputSettings[] {
  return enhancersIn(list).map(({ settings }) => settings);
}

function settingsOfParameter({ type, name }: Site, { pipes }: Parameter): InputSettings {
  const settings = nearest(settingsIn(pipes));
  if (settings.groups === undefined) return settings;
  throw new ConstraintDeclarationError(
    'INVALID_DECLARATION',
    `${type.name}.${name}: a pipe on one parameter cannot set groups. ` +
      'Put Valid() and ConvertGroup({ to }) on the parameter, or ValidateInput({ groups }) on the handler.',
  );
}

/** Bracketed keys can stand for one key of a query or a form. */
function keyOf(place: Place | undefined, bodyIsForm: boolean): string | undefined {
  return place?.in === 'query' || (place?.in === 'body' && bodyIsForm) ? place.key : undefined;
}

export function planRoute(
  site: Site,
  surroundings: Surroundings,
  moduleClass: Class,
  validator: Validator,
  rootSettings: InputSettings,
): RoutePlan {
  const { type, name, method, transport } = site;
  const { parameters, onMethod, onClass, global } = surroundings;
  const ofHandler = nearest([inputSettingsOf(method), ...settingsIn(onMethod)]);
  const within = nearest([
    inputSettingsOf(type),
    ...settingsIn(onClass),
    inputSettingsOf(moduleClass),
  ]);
  const outside = nearest([...settingsIn(global), rootSettings]);
  const common = nearest([ofHandler, within, outside]);
  const groupsOf = ({ groups }: InputSettings): object => (groups ? { groups } : {});
  const defaults = [groupsOf(within), moduleClass, groupsOf(outside)];
  const described = validator.describe(type).method(name);

  const bindingFor = (bodyIsForm: boolean): Binding => {
    const inputs: (ParameterInput | undefined)[] = [];
    for (const parameter of parameters) {
      const pipes = parameter.pipes.filter((each) => enhancerOf(each) === undefined);
      const settings = nearest([settingsOfParameter(site, parameter), common]);
      const input = inputFor({ ...parameter, pipes }, described, transport, bodyIsForm, settings);
      if (input) inputs[parameter.index] = { ...input, key: keyOf(parameter.place, bodyIsForm) };
    }
    const options = { validator, defaults, groups: ofHandler.groups, inputs: [...inputs] };
    return { handler: createHandler(type, name, options), inputs };
  };

  const places: (Place | undefined)[] = [];
  for (const { index, place } of parameters) if (place) places[index] = place;
  const json = bindingFor(false);
  for (const parameter of parameters) {
    if (json.inputs[parameter.index]) stepAside(allOf(surroundings), parameter.type, validator);
  }
  let form: Binding | undefined;
  const takesForms = transport === 'http' && places.some((place) => place?.in === 'body');
  return {
    settings: nearest([...parameters.flatMap(({ pipes }) => settingsIn(pipes)), common]),
    places,
    json,
    form: takesForms ? () => (form ??= bindingFor(true)) : undefined,
    caller: createHandler(type, name, { validator, defaults: [moduleClass], inputs: [] }),
  };
}
