import { labelAt, type Link } from './path-link.js';
import { LinkedPath, type Path } from './path.js';
import { INSPECT, isDate, isPlainObject, isRegExp, type Attributes, type Class } from './values.js';

/** A violation as it is serialised and logged: without any validated value. */
export interface ViolationJson {
  constraint: string;
  path: string;
  message: string;
  /** Those that JSON can carry; a bigint, date or pattern becomes text. */
  attributes: Record<string, unknown>;
}

/** One failed constraint. */
export interface Violation {
  /** The constraint's name, such as `NotNull`. */
  readonly constraint: string;
  /** The text for people, in the locale of the call. */
  readonly message: string;
  readonly messageTemplate: string;
  readonly attributes: Attributes;
  readonly payload: readonly unknown[];
  readonly dynamicPayload: unknown;
  /** Where the invalid value is. */
  readonly path: Path;
  /** The `Label` of its property or parameter, or else the wire name; `null` if it has neither. */
  readonly label: string | null;
  /** The value that failed. It is left out of JSON and logs. */
  readonly invalidValue: unknown;
  readonly rootBean: unknown;
  readonly rootBeanClass: Class | null;
  /** The object that holds the failed property, or that failed a class-level constraint. */
  readonly leafBean: unknown;
  readonly executableParameters: readonly unknown[] | null;
  readonly executableReturnValue: unknown;
  /** The message in another locale. */
  messageIn(locale: string): string;
  toJSON(): ViolationJson;
}

/** What a failed constraint says, wherever it fails. */
export interface ViolationDraft {
  readonly constraint: string;
  readonly template: string;
  readonly attributes: Attributes;
  readonly payload: readonly unknown[];
  readonly dynamicPayload?: unknown;
  readonly render: (value: unknown, locale: string | undefined, link: Link) => string;
  /** Moves the violation away from the constrained element. */
  readonly relocate?: (link: Link) => Link;
}

export type Drafts = readonly ViolationDraft[];

/** What all violations of one call share. */
export interface Origin {
  readonly rootBean: unknown;
  readonly rootBeanClass: Class | null;
  readonly executableParameters: readonly unknown[] | null;
  readonly executableReturnValue: unknown;
}

/** Validated values are private fields, which no serialiser or logger walks. */
export class FoundViolation implements Violation {
  readonly constraint: string;
  readonly message: string;
  readonly messageTemplate: string;
  readonly attributes: Attributes;
  readonly payload: readonly unknown[];
  readonly path: Path;
  readonly #draft: ViolationDraft;
  readonly #origin: Origin;
  readonly #locale: string | undefined;
  readonly #link: Link;
  readonly #value: unknown;
  readonly #leafBean: unknown;

  constructor(
    draft: ViolationDraft,
    origin: Origin,
    locale: string | undefined,
    link: Link,
    value: unknown,
    leafBean: unknown,
  ) {
    const place = draft.relocate === undefined ? link : draft.relocate(link);
    this.constraint = draft.constraint;
    this.message = draft.render(value, locale, place);
    this.messageTemplate = draft.template;
    this.attributes = draft.attributes;
    this.payload = draft.payload;
    this.path = new LinkedPath(place);
    this.#draft = draft;
    this.#origin = origin;
    this.#locale = locale;
    this.#link = place;
    this.#value = value;
    this.#leafBean = leafBean;
  }

  get label(): string | null {
    return labelAt(this.#link, this.#locale);
  }

  get dynamicPayload(): unknown {
    return this.#draft.dynamicPayload ?? null;
  }

  get invalidValue(): unknown {
    return this.#value;
  }

  get leafBean(): unknown {
    return this.#leafBean;
  }

  get rootBean(): unknown {
    return this.#origin.rootBean;
  }

  get rootBeanClass(): Class | null {
    return this.#origin.rootBeanClass;
  }

  get executableParameters(): readonly unknown[] | null {
    return this.#origin.executableParameters;
  }

  get executableReturnValue(): unknown {
    return this.#origin.executableReturnValue;
  }

  messageIn(locale: string): string {
    return this.#draft.render(this.#value, locale, this.#link);
  }

  toJSON(): ViolationJson {
    return {
      constraint: this.constraint,
      path: String(this.path),
      message: this.message,
      attributes: toJsonValue(this.attributes, 0) as Record<string, unknown>,
    };
  }

  [INSPECT](): ViolationJson {
    return this.toJSON();
  }
}

const ATTRIBUTE_DEPTH = 4;

function toJsonValue(value: unknown, depth: number): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') return String(value);
  if (isRegExp(value)) return value.source;
  if (isDate(value)) return value.toJSON();
  if (depth === ATTRIBUTE_DEPTH) return undefined;
  if (Array.isArray(value)) return value.map((item) => toJsonValue(item, depth + 1) ?? null);
  // A schema object is code rather than data.
  if (!isPlainObject(value) || '~standard' in value) return undefined;
  return Object.fromEntries(
    Object.entries(value)
      .map(([name, item]) => [name, toJsonValue(item, depth + 1)] as const)
      .filter(([, item]) => item !== undefined),
  );
}
