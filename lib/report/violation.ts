import { TrailPath, type Path } from './path.js';
import type { Trail } from './trail.js';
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
  readonly message: string;
  readonly messageTemplate: string;
  readonly attributes: Attributes;
  readonly payload: readonly unknown[];
  readonly dynamicPayload: unknown;
  readonly path: Path;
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
export interface Finding {
  readonly constraint: string;
  readonly template: string;
  readonly attributes: Attributes;
  readonly payload: readonly unknown[];
  readonly dynamicPayload?: unknown;
  readonly render: (value: unknown, locale: string | undefined) => string;
  /** Moves the violation away from the constrained element. */
  readonly relocate?: (trail: Trail | undefined) => Trail | undefined;
}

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
  readonly #finding: Finding;
  readonly #origin: Origin;
  readonly #value: unknown;
  readonly #leafBean: unknown;

  constructor(
    finding: Finding,
    origin: Origin,
    locale: string | undefined,
    trail: Trail | undefined,
    value: unknown,
    leafBean: unknown,
  ) {
    this.constraint = finding.constraint;
    this.message = finding.render(value, locale);
    this.messageTemplate = finding.template;
    this.attributes = finding.attributes;
    this.payload = finding.payload;
    this.path = new TrailPath(finding.relocate === undefined ? trail : finding.relocate(trail));
    this.#finding = finding;
    this.#origin = origin;
    this.#value = value;
    this.#leafBean = leafBean;
  }

  get dynamicPayload(): unknown {
    return this.#finding.dynamicPayload ?? null;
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
    return this.#finding.render(this.#value, locale);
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
