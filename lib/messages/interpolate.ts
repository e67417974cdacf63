import { labelAt, type Link } from '../report/path-link.js';
import type { Attributes } from '../report/values.js';
import type { LanguageBundle } from './catalog.js';
import { display } from './display.js';
import { compileExpression, type Expression } from './expression/compile.js';
import { JAVASCRIPT } from './expression/javascript.js';
import { SYNTAX, type ExpressionLanguage } from './expression/language.js';
import { format, formatDuration } from './formatter.js';
import { pluralRules } from './intl.js';
import { shortKey } from './java-keys.js';
import { parseTemplate, type Token } from './template.js';
import type { MessageSubject } from './types.js';

/** A finished message, or what finishes it once the value, its place and the exact locale are known. */
export type Prepared = string | ((value: unknown, locale: string, link: Link) => string);

/** The key of a template in a message parameter that is itself to be worded in the message's locale. */
export const TEMPLATE = Symbol.for('validate-on-call.template');

export function finish(prepared: Prepared, value: unknown, locale: string, link: Link): string {
  return typeof prepared === 'string' ? prepared : prepared(value, locale, link);
}

type Placeholder = Exclude<Token, string>;

const KEY_DEPTH = 32;

/** Resolves all that can be known of a template beforehand. What it inserts is never rescanned. */
export function prepare(
  template: string,
  subject: MessageSubject,
  language: string,
  ranked: readonly LanguageBundle[],
): Prepared {
  const parts = new Expansion(subject, ranked).expand(template, language, subject.syntax);
  if (parts.every((part) => typeof part === 'string')) return parts.join('');
  return (value, locale, link) => parts.map((part) => finish(part, value, locale, link)).join('');
}

class Expansion {
  /** The bundle entries being expanded. One that names itself gets the entry that it overrides. */
  private readonly open: string[] = [];

  constructor(
    private readonly subject: MessageSubject,
    private readonly ranked: readonly LanguageBundle[],
  ) {}

  expand(template: string, language: string, syntax = JAVASCRIPT): Prepared[] {
    return (parseTemplate(template) ?? [template]).flatMap((token) => {
      if (typeof token === 'string') return token;
      const parts = this.entry(token.content) ?? this.parameter(token.content, language);
      if (!token.hasDollar) return parts ?? token.written;
      return parts === undefined ? this.expression(token, language, syntax) : ['$', ...parts];
    });
  }

  private entry(name: string): Prepared[] | undefined {
    if (this.open.length === KEY_DEPTH) return undefined;
    const { variant } = this.subject;
    const keys = [...new Set([name, shortKey(name)])].flatMap((key) =>
      variant === undefined ? key : [`${key}.${variant}`, key],
    );
    for (const [rank, { bundle, language }] of this.ranked.entries()) {
      for (const key of keys) {
        const template = Object.hasOwn(bundle, key) ? bundle[key] : undefined;
        if (typeof template !== 'string' || this.open.includes(`${rank} ${key}`)) continue;
        this.open.push(`${rank} ${key}`);
        const syntax = Reflect.get(bundle, SYNTAX) as ExpressionLanguage | undefined;
        const parts = this.expand(template, language, syntax);
        this.open.pop();
        return parts;
      }
    }
    return undefined;
  }

  /** `{min}`, or a plural: `{min|one=item|other=items}`. */
  private parameter(content: string, language: string): Prepared[] | undefined {
    const [name = '', ...forms] = content.split('|');
    const holder = holderOf(name, this.subject.parameters, this.subject.attributes);
    if (holder === undefined)
      return content === 'label' ? [(_, locale, link) => labelAt(link, locale) ?? ''] : undefined;
    const template = (holder[name] as { [TEMPLATE]?: string } | undefined)?.[TEMPLATE];
    if (template !== undefined)
      return new Expansion({ ...this.subject, parameters: {} }, this.ranked).expand(
        template,
        language,
      );
    const text = display(holder[name]);
    if (forms.length === 0) return [text];
    const formFor = (category: string): string | undefined =>
      forms.find((form) => form.startsWith(`${category}=`))?.slice(category.length + 1);
    const form = formFor(pluralRules(language, {}).select(Number(text))) ?? formFor('other');
    return form === undefined ? undefined : [form];
  }

  private expression(
    { content, written }: Placeholder,
    language: string,
    syntax: ExpressionLanguage,
  ): Prepared {
    const { expressions, variables, attributes } = this.subject;
    if (expressions === 'none') return written;
    let expression: Expression;
    try {
      expression = compileExpression(content, expressions, syntax);
    } catch {
      return written;
    }
    const render = (validatedValue: unknown, locale: string): string => {
      const given = {
        validatedValue,
        'formatter.format': ([pattern, ...values]: unknown[]) => format(locale, pattern, values),
        'formatter.duration': (amounts: unknown[]) => formatDuration(language, amounts),
      };
      const scope = (name: string): unknown => {
        const holder = holderOf(name, given, variables, attributes);
        if (holder === undefined) throw new ReferenceError(name);
        return holder[name];
      };
      try {
        return syntax.display(expression.evaluate(scope));
      } catch {
        return written;
      }
    };
    const { names } = expression;
    const varies = names.has('validatedValue') || names.has('formatter.format');
    return varies ? render : render(undefined, language);
  }
}

function holderOf(name: string, ...holders: (Attributes | undefined)[]): Attributes | undefined {
  return holders.find((holder) => holder !== undefined && Object.hasOwn(holder, name));
}
