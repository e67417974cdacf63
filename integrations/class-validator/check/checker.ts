import { ValidationTypes } from 'class-validator';
import type { Class } from '../../../lib/index.js';
import type { CheckingHost, SourceCheck, SourceOutcome } from '../../../lib/spi.js';
import { Finding } from '../finding.js';
import type { ClassValidatorOptions } from '../options.js';
import { keysAreSettled, unreadable } from '../read/marks.js';
import { Tables, type Snapshot } from '../tables.js';
import { compileCheck, type Steps } from './compile.js';
import { addFailures } from './failures.js';
import { metadataOf, noteMetadata, type Metadata, type Selection } from './metadata.js';
import { Nesting, type ObjectCheck, type Table } from './nesting.js';
import { propertyRules, type PropertyRules } from './rules.js';
import { Walk, type Settings } from './walk.js';

const UNKNOWN_VALUE = {
  constraint: 'unknownValue',
  message: 'an unknown value was passed to the validate function',
};

/** `undefined` for a walk that checks types alone. */
function selectionOf(
  { groups, hasDefault }: CheckingHost,
  options: ClassValidatorOptions,
): Selection | undefined {
  if (groups.length === 0) return hasDefault ? options : undefined;
  if (!hasDefault) return { ...options, groups: [...groups] };
  const byDefault = options.groups ?? [];
  return { groups: [...byDefault, ...groups], always: options.always || byDefault.length === 0 };
}

/** Checks objects as class-validator's `validate` does, with the validators of its decorators. */
export class Checker {
  readonly #settings: Settings;
  readonly #nesting: Nesting;
  readonly #tables = new Tables((type, snapshot) => this.#tableOf(type, snapshot));

  constructor(
    private readonly host: CheckingHost,
    private readonly options: ClassValidatorOptions,
  ) {
    const {
      skipMissingProperties: skipsBoth,
      skipNullProperties,
      skipUndefinedProperties,
    } = options;
    this.#nesting = new Nesting(host, options, this.#tables);
    this.#settings = {
      host,
      options,
      skipsUndefined: skipsBoth || skipUndefinedProperties || host.partial,
      skipsNull: (skipsBoth || skipNullProperties) === true,
    };
  }

  checkOf(type: Class, only?: string): SourceCheck {
    const { isBound } = this.host;
    return (object, depth) => {
      const walk = new Walk(this.#settings);
      const table = this.#tables.of(type, walk.id);
      const chosen = (): PropertyRules[] =>
        table.properties
          .filter(({ name }) => name === only)
          .map((each) => ({ ...each, nested: [] }));
      walk.ancestors.push(object);
      const findings =
        only === undefined
          ? table.check(walk, object, depth)
          : this.#properties(chosen(), walk, object, depth);
      const failures = isBound ? unreadable.get(object) : undefined;
      if (failures !== undefined) return this.#withFailures(walk, findings ?? [], failures, object);
      if (findings === undefined && walk.held.length === 0) return undefined;
      return { findings: findings ?? [], pending: walk.pending, held: walk.held };
    };
  }

  /** What an asynchronous rule finds is known only once it has settled. */
  #withFailures(
    walk: Walk,
    findings: Finding[],
    failures: readonly Finding[],
    object: object,
  ): SourceOutcome {
    const add = (): void =>
      addFailures(findings, failures, object, this.options.stopAtFirstError === true);
    const pending = walk.pending?.then(add);
    if (pending === undefined) add();
    else pending.catch(() => undefined);
    return { findings, pending, held: walk.held };
  }

  #tableOf(type: Class, snapshot: Snapshot): Table {
    const { host, options } = this;
    noteMetadata(snapshot, type);
    const selection = selectionOf(host, options);
    const selected = selection ? metadataOf(type, selection) : new Map<string, Metadata[]>();
    const properties = Array.from(selected, ([name, all]) => propertyRules(type, name, all));
    const hasOwnRules = type !== Object && host.hasOwnRules(type);
    const known = selection && host.isOnlyWalk ? selected : metadataOf(type);
    const limitsKeys = host.isBound && !hasOwnRules && (host.unknownKeys ?? 'keep') !== 'keep';
    const allowed = limitsKeys ? new Set(known.keys()) : undefined;
    const steps: Steps = {
      limitKeys: (walk, object) => allowed && this.#limitKeys(walk, allowed, object),
      property: this.#property.bind(this),
      nested: this.#nesting.check.bind(this.#nesting),
    };
    const interpreted: ObjectCheck = (walk, object, depth) => {
      const refused = steps.limitKeys(walk, object) ?? [];
      const findings = [...refused, ...(this.#properties(properties, walk, object, depth) ?? [])];
      return findings.length > 0 ? findings : undefined;
    };
    const isUnknown = options.forbidUnknownValues === true && known.size === 0 && !hasOwnRules;
    return {
      type,
      hasOwnRules,
      isLeaf: properties.every(({ nested }) => nested.length === 0),
      properties,
      check: isUnknown
        ? (walk, object) => [walk.fail(new Finding(undefined, object), UNKNOWN_VALUE)]
        : (compileCheck(this.#settings, type, properties, allowed, steps) ?? interpreted),
    };
  }

  #limitKeys(walk: Walk, allowed: ReadonlySet<string>, object: object): Finding[] | undefined {
    let refused: Finding[] | undefined;
    for (const key in object) {
      if (allowed.has(key) || !Object.hasOwn(object, key) || keysAreSettled.has(object)) continue;
      if (this.host.unknownKeys === 'strip') Reflect.deleteProperty(object, key);
      else if (!walk.isFull) {
        const fault = {
          constraint: ValidationTypes.WHITELIST,
          message: `property ${key} should not exist`,
        };
        (refused ??= []).push(
          walk.fail(new Finding({ property: key }, Reflect.get(object, key)), fault),
        );
      }
    }
    return refused;
  }

  #properties(
    properties: readonly PropertyRules[],
    walk: Walk,
    object: object,
    depth: number,
  ): Finding[] | undefined {
    const findings = properties.flatMap((each) => this.#property(walk, each, object, depth) ?? []);
    return findings.length > 0 ? findings : undefined;
  }

  #property(
    walk: Walk,
    property: PropertyRules,
    object: object,
    depth: number,
  ): Finding | undefined {
    try {
      const value: unknown = Reflect.get(object, property.name);
      if (!property.awaits || !(value instanceof Promise))
        return this.#value(walk, property, object, value, depth, undefined);
      const finding = new Finding(property.place, value);
      const proceed = (settled: unknown): void => {
        walk.ancestors = [];
        this.#value(walk, property, object, (finding.value = settled), depth, finding);
      };
      walk.waitFor(value.then(proceed));
      return finding;
    } catch (error) {
      return void walk.hold(error);
    }
  }

  #value(
    walk: Walk,
    property: PropertyRules,
    object: object,
    value: unknown,
    depth: number,
    given: Finding | undefined,
  ): Finding | undefined {
    let found = given;
    if (!property.conditions.map((holds) => holds(object, value)).every(Boolean)) return found;
    for (const rule of property.presence) found = walk.apply(rule, object, value, found);
    if (walk.skips(value)) return found;
    for (const rule of property.rules) found = walk.apply(rule, object, value, found);
    return property.nested.length > 0
      ? this.#nesting.check(walk, property, object, value, depth, found)
      : found;
  }
}
