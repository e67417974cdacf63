import { calling, ValidationError } from '../report/errors.js';
import { labelAt } from '../report/path-link.js';
import { LinkedPath } from '../report/path.js';
import { Catalog } from './catalog.js';
import { finish, prepare, type Prepared } from './interpolate.js';
import type { MessageContext, MessageOptions, Messages, MessageSubject } from './types.js';

type Renderer = ReturnType<Messages['renderer']>;
type Writer = (context: MessageContext) => unknown;

const CACHED_LOCALES = 32;
const LONGEST_CACHED_TAG = 35;

export function createMessages(options: MessageOptions): Messages {
  const catalog = new Catalog(options);
  const { messageInterpolator, validatorPayload } = options;

  // A locale may come straight from a query string, and so be a list.
  const localeOf = (asked: unknown): string =>
    typeof asked === 'string' && asked !== '' ? asked : catalog.defaultLocale;

  function prepareIn(locale: string, template: string, subject: MessageSubject): Prepared {
    const language = catalog.languageFor(locale, subject.bundles);
    return prepare(template, subject, language, catalog.bundlesFor(language, subject.bundles));
  }

  function fromTemplate(template: string, subject: MessageSubject): Renderer {
    let byLocale: Map<string, Prepared> | undefined;
    let inDefaultLocale: Prepared | undefined;
    const preparedFor = (locale: string): Prepared => {
      let prepared = (byLocale ??= new Map<string, Prepared>()).get(locale);
      if (prepared === undefined) {
        prepared = prepareIn(locale, template, subject);
        if (byLocale.size === CACHED_LOCALES) byLocale.clear();
        if (locale.length <= LONGEST_CACHED_TAG) byLocale.set(locale, prepared);
      }
      return prepared;
    };
    return (value, asked, link) => {
      const locale = localeOf(asked);
      const prepared =
        locale === catalog.defaultLocale
          ? (inDefaultLocale ??= prepareIn(locale, template, subject))
          : preparedFor(locale);
      return finish(prepared, value, locale, link);
    };
  }

  function fromCallback(who: string, write: Writer, subject: MessageSubject): Renderer {
    const { constraint, attributes, payload } = subject;
    const caller = `${who} for ${constraint}`;
    return (validatedValue, asked, link) => {
      const locale = localeOf(asked);
      const interpolate = (template: string): string =>
        finish(prepareIn(locale, template, subject), validatedValue, locale, link);
      const context = { constraint, attributes, payload, validatedValue, locale, validatorPayload };
      const place = { label: labelAt(link, locale), path: new LinkedPath(link) };
      const message = calling(caller, () => write({ ...context, ...place, interpolate }));
      if (typeof message === 'string') return message;
      const text = `${caller} must return text, but returned ${typeof message}.`;
      throw new ValidationError('CALLBACK_FAILED', text);
    };
  }

  return {
    locales: catalog.locales,
    nearestLocale: (locale) => catalog.nearest(locale),
    phrase(message, given) {
      const subject = { constraint: '', message, attributes: {}, payload: [], ...given };
      const render = fromTemplate(message, { ...subject, expressions: 'none' });
      return (locale) => render(undefined, locale);
    },
    renderer(subject) {
      const { message } = subject;
      if (typeof message === 'function') {
        return fromCallback('The message function', message, subject);
      }
      if (messageInterpolator === undefined) return fromTemplate(message, subject);
      const write: Writer = (context) => messageInterpolator(message, context);
      return fromCallback('The messageInterpolator', write, subject);
    },
  };
}
