import type { Link } from '../report/path-link.js';
import type { Path } from '../report/path.js';
import type { Attributes } from '../report/values.js';
import type { ExpressionLanguage } from './expression/language.js';

/** Message templates by key, for one locale. */
export type MessageBundle = Readonly<Record<string, string>>;

/** What a message function or a custom interpolator is told about a violation. */
export interface MessageContext {
  readonly constraint: string;
  readonly attributes: Attributes;
  readonly payload: readonly unknown[];
  readonly validatedValue: unknown;
  readonly locale: string;
  /** As on the violation. */
  readonly label: string | null;
  readonly path: Path;
  /** The validator's `validatorPayload` option. */
  readonly validatorPayload: unknown;
  /** Runs the built-in interpolation on a template. */
  readonly interpolate: (template: string) => string;
}

/** A template, or a function whose result is the finished message. */
export type Message = string | ((context: MessageContext) => string);

/** Replaces the built-in interpolation. It is called once for each violation. */
export type MessageInterpolator = (template: string, context: MessageContext) => string;

/** The options of a validator that concern messages. */
export interface MessageOptions {
  /** Bundles by locale. Of several for one locale, the last wins. */
  readonly messages?: Readonly<Record<string, MessageBundle | readonly MessageBundle[]>>;
  /** The locale of calls that name none. Default: `en`. */
  readonly locale?: string;
  readonly messageInterpolator?: MessageInterpolator;
  /** Any value, handed to constraint validators and to the interpolator. */
  readonly validatorPayload?: unknown;
}

export interface MessageSubject {
  readonly constraint: string;
  readonly message: Message;
  /** With variant `min`, each bundle is asked for `Size.message.min` before `Size.message`. */
  readonly variant?: string | undefined;
  readonly attributes: Attributes;
  readonly payload: readonly unknown[];
  /** The definition's own bundles by locale, which rank between the user's and the built-in one. */
  readonly bundles?: Readonly<Record<string, MessageBundle>> | undefined;
  /** Set by a validator for `{name}`; they beat attributes. */
  readonly parameters?: Attributes | undefined;
  /** Set by a validator for `${name}`. */
  readonly variables?: Attributes;
  /** The language of the expressions in `message` itself. Default: JavaScript. */
  readonly syntax?: ExpressionLanguage | undefined;
  /** How much `${...}` may do: nothing, read variables, or read their properties too. */
  readonly expressions: 'none' | 'variables' | 'properties';
}

export interface Messages {
  /** The locales that have messages, the default one first. */
  readonly locales: readonly string[];
  readonly nearestLocale: (locale: string) => string | undefined;
  /** Cheap to call. The function that it returns does its work once per locale where it can. */
  renderer(
    subject: MessageSubject,
  ): (value: unknown, locale: string | undefined, link?: Link) => string;
  /** The same for a text that belongs to no violation. */
  phrase(
    template: string,
    given?: Pick<MessageSubject, 'parameters' | 'bundles'>,
  ): (locale?: string) => string;
}
