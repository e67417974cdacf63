import type { ExecutionContext } from '@nestjs/common';
import {
  ValidationError,
  type Group,
  type Validator,
  type ValidatorOptions,
} from '../../lib/index.js';
import type { StatusOptions } from '../http/answer.js';
import type { ReadOptions, ResultOptions } from '../http/request-parts.js';

/** How a handler's input is read and refused. The nearest setting of each name wins. */
export interface InputSettings extends ReadOptions, ResultOptions, StatusOptions {
  /** The groups for the arguments. Those for the result stay as they are. */
  readonly groups?: readonly Group[] | undefined;
  /** `problem` (the default) is RFC 9457; `nest` is the body of Nest's own pipe. */
  readonly format?: 'problem' | 'nest' | undefined;
}

/** The options that hold for a whole application. */
export interface SetupOptions extends ValidatorOptions {
  /** The validator that the other options go on top of. Default: the one set by `configure`. */
  readonly validator?: Validator | undefined;
  /** Runs after the guards, and gives what validators read as `context.context`. */
  readonly context?: ((execution: ExecutionContext) => unknown) | undefined;
}

/** The options of the module, the pipe, the interceptor and the filter. */
export interface ValidateOnCallOptions extends InputSettings, SetupOptions {}

type Rule = readonly [wanted: string, holds: (value: unknown) => boolean];

const oneOf = (...values: unknown[]): Rule => [
  `one of ${values.join(', ')}`,
  (value) => values.includes(value),
];
const STATUS: Rule = [
  'a status from 400 to 599',
  (value) => typeof value === 'number' && Number.isInteger(value) && value >= 400 && value < 600,
];
const SETTINGS: Record<keyof InputSettings, Rule> = {
  groups: ['a list of groups', Array.isArray],
  partial: oneOf(true, false),
  unknownKeys: oneOf('strip', 'reject', 'keep'),
  responses: oneOf('keep', 'strip'),
  status: STATUS,
  serviceStatus: STATUS,
  format: oneOf('problem', 'nest'),
};

export function optionError(text: string): ValidationError {
  return new ValidationError('INVALID_OPTION', text);
}

export interface SplitOptions {
  readonly settings: InputSettings;
  readonly setup: SetupOptions;
}

/** Sorts options by their reach, leaving out those that are `undefined`. */
export function splitOptions(options: ValidateOnCallOptions, receiver: string): SplitOptions {
  if (typeof options !== 'object' || options === null) {
    throw optionError(`${receiver} takes an object of options.`);
  }
  if ('then' in options) throw optionError(`${receiver} got a promise. Await its options first.`);
  const settings: Record<string, unknown> = {};
  const setup: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const rule = Object.hasOwn(SETTINGS, name) ? SETTINGS[name as keyof InputSettings] : undefined;
    if (rule?.[1](value) === false) throw optionError(`${receiver}: ${name} must be ${rule[0]}.`);
    (rule ? settings : setup)[name] = value;
  }
  return { settings, setup };
}

export function checkedSettings(given: InputSettings, receiver: string): InputSettings {
  const { settings, setup } = splitOptions(given, receiver);
  const [stray] = Object.keys(setup);
  if (stray === undefined) return settings;
  throw optionError(
    `${receiver} has no option ${stray}. It takes ${Object.keys(SETTINGS).join(', ')}.`,
  );
}

/** Merges settings that are listed with the nearest first. */
export function nearest(layers: readonly InputSettings[]): InputSettings {
  return Object.assign({}, ...layers.toReversed()) as InputSettings;
}
