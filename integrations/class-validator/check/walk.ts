import type { ValidationArguments } from 'class-validator';
import { ValidationUtils } from 'class-validator/cjs/validation/ValidationUtils.js';
import type { CheckingHost, SourceFault } from '../../../lib/spi.js';
import { isLanguageError } from '../../http/pipe-source.js';
import { Finding } from '../finding.js';
import type { ClassValidatorOptions } from '../options.js';
import { nextWalk } from '../tables.js';
import { contextOf, mergedContext, type Rule } from './rules.js';

/** The options of `classValidator`, as they hold for one walk of a validation. */
export interface Settings {
  readonly host: CheckingHost;
  readonly options: ClassValidatorOptions;
  readonly skipsUndefined: boolean;
  readonly skipsNull: boolean;
}

export function isCollection(
  value: unknown,
): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && typeof (value as PromiseLike<unknown> | null)?.then === 'function'
  );
}

function argumentsOf(
  { property, metadata }: Rule,
  object: object,
  value: unknown,
): ValidationArguments {
  const { constraints } = metadata;
  return { targetName: property.holder.name, property: property.name, object, value, constraints };
}

export function messageOf(template: unknown, args: ValidationArguments): string {
  return ValidationUtils.replaceMessageSpecialTokens(template, args) ?? '';
}

/**
 * The state of one check, and what a single rule does in it. Valid values get no `Finding`, so each
 * method takes that of the property, if it has one by now, and gives it back.
 */
export class Walk {
  readonly id = nextWalk();
  faults = 0;
  objects = 0;
  /** The objects above the value. */
  ancestors: unknown[] = [];
  passed: Set<unknown> | undefined;
  readonly held: unknown[] = [];
  readonly #waiting: PromiseLike<unknown>[] = [];

  constructor(readonly settings: Settings) {}

  get isFull(): boolean {
    return this.faults >= this.settings.host.limits.violations;
  }

  /** Settles when all asynchronous validators have; `undefined` if there are none. */
  get pending(): Promise<void> | undefined {
    if (this.#waiting.length === 0) return undefined;
    const drain = async (): Promise<void> => {
      while (this.#waiting.length > 0) await Promise.all(this.#waiting.splice(0));
    };
    const all = drain();
    all.catch(() => undefined);
    return all;
  }

  waitFor(work: PromiseLike<unknown>): void {
    const guarded = Promise.resolve(work).catch((error) => this.hold(error));
    // A check that throws first is not waited for.
    guarded.catch(() => undefined);
    this.#waiting.push(guarded);
  }

  /** Code that trusts the declared types may throw on bad input, which other rules then explain. */
  hold(error: unknown): void {
    if (!this.settings.host.isBound || !isLanguageError(error)) throw error;
    if (this.held.length === 0) this.held.push(error);
  }

  fail(finding: Finding, fault: SourceFault): Finding {
    const { length } = finding.faults;
    this.faults += finding.add(fault).faults.length - length;
    return finding;
  }

  skips(value: unknown): boolean {
    const { skipsUndefined, skipsNull } = this.settings;
    return value === undefined ? skipsUndefined : value === null && skipsNull;
  }

  hasStopped(found: Finding | undefined): boolean {
    return (
      found !== undefined &&
      found.faults.length > 0 &&
      this.settings.options.stopAtFirstError === true
    );
  }

  apply(
    rule: Rule,
    object: object,
    value: unknown,
    found: Finding | undefined,
  ): Finding | undefined {
    const { each, validateIf } = rule.metadata;
    let verdict: unknown;
    try {
      if ((validateIf && !validateIf(object, value)) || this.hasStopped(found)) return found;
      const validator = rule.fixed ?? rule.constraint.instance;
      const args = argumentsOf(rule, object, value);
      if (!each || !isCollection(value)) verdict = validator.validate(value, args);
      else {
        const items = Array.isArray(value) ? value : [...value.values()];
        const verdicts: unknown[] = items.map((item) => validator.validate(item, args));
        verdict = verdicts.some(isThenable)
          ? Promise.all(verdicts.filter(() => true)).then((settled) => settled.every(Boolean))
          : verdicts.every(Boolean);
      }
    } catch (error) {
      return this.threw(error, rule, object, value, found);
    }
    return this.conclude(verdict, rule, object, value, found);
  }

  /** A `URIError` says that a text is not well-formed, and the text validators let it escape. */
  threw(
    error: unknown,
    rule: Rule,
    object: object,
    value: unknown,
    found: Finding | undefined,
  ): Finding | undefined {
    if (isLanguageError(error) && error.name === 'URIError')
      return this.conclude(false, rule, object, value, found);
    this.hold(error);
    return found;
  }

  conclude(
    verdict: unknown,
    rule: Rule,
    object: object,
    value: unknown,
    found: Finding | undefined,
  ): Finding | undefined {
    if (verdict && !isThenable(verdict)) return found;
    const finding = found ?? new Finding(rule.property.place, value);
    const { name: constraint, property, metadata } = rule;
    if (!isThenable(verdict)) {
      const message = this.#messageOf(rule, object, value);
      const context = contextOf(property, constraint, message);
      return this.fail(finding, { constraint, message, context });
    }
    // A verdict that comes later brings only the context of its own decorator.
    const refuse = (): Finding => {
      const earlier = finding.faults.find((each) => each.constraint === constraint);
      const context = mergedContext([earlier?.context, metadata.context]);
      const message = this.#messageOf(rule, object, value);
      return this.fail(finding, { constraint, message, context });
    };
    this.waitFor(verdict.then((isValid) => isValid || refuse()));
    return finding;
  }

  #messageOf(rule: Rule, object: object, value: unknown): string {
    const args = argumentsOf(rule, object, value);
    const byDefault = (): unknown =>
      this.settings.options.dismissDefaultMessages
        ? ''
        : (rule.fixed ?? rule.constraint.instance).defaultMessage?.(args);
    return messageOf(rule.metadata.message || byDefault(), args);
  }
}
