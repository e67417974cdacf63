import { ValidationTypes } from 'class-validator';
import type { Class } from '../../../lib/index.js';
import type { CheckingHost } from '../../../lib/spi.js';
import { isObject } from '../../http/origin.js';
import { classOf } from '../classes.js';
import { Finding } from '../finding.js';
import type { ClassValidatorOptions } from '../options.js';
import { declaredTypeOf } from '../read/metadata.js';
import type { Tables } from '../tables.js';
import { untypedNesting } from '../warnings.js';
import type { Metadata } from './metadata.js';
import { contextOf, type PropertyRules } from './rules.js';
import { isCollection, messageOf, type Walk } from './walk.js';

export type ObjectCheck = (walk: Walk, object: object, depth: number) => Finding[] | undefined;

/** The rules of one class in one walk of a validation. */
export interface Table {
  readonly type: Class;
  readonly hasOwnRules: boolean;
  /** It leads to no other object, and so closes no cycle. */
  readonly isLeaf: boolean;
  readonly properties: readonly PropertyRules[];
  readonly check: ObjectCheck;
}

/** The findings within a value; or its class, if that has our rules; or false, if it is no object. */
type Inner = Finding[] | Class | false;

/** Past so many objects, those that have passed are remembered, since a program may share them. */
const UNREMEMBERED_OBJECTS = 1000;

/** What `ValidateNested` does. */
export class Nesting {
  constructor(
    private readonly host: CheckingHost,
    private readonly options: ClassValidatorOptions,
    private readonly tables: Tables<Table>,
  ) {}

  check(
    walk: Walk,
    property: PropertyRules,
    holder: object,
    value: unknown,
    depth: number,
    found: Finding | undefined,
  ): Finding | undefined {
    if (walk.hasStopped(found) || walk.isFull) return found;
    const inner = this.#within(walk, property, holder, value, depth + 1);
    if (inner === undefined) return found;
    return this.#attach(walk, property, inner, found ?? new Finding(property.place, value));
  }

  #within(
    walk: Walk,
    property: PropertyRules,
    holder: object,
    value: unknown,
    depth: number,
  ): Inner | undefined {
    if (value === undefined) return undefined;
    if (Array.isArray(value)) return this.#elements(walk, property, holder, value, depth);
    const table = this.#tableOf(walk, property, holder, value);
    if (table) return this.#enter(walk, table, value as object, depth);
    return isCollection(value) && this.#elements(walk, property, holder, value, depth);
  }

  /** `undefined` for a collection, and for what is no object. */
  #tableOf(walk: Walk, property: PropertyRules, holder: object, value: unknown): Table | undefined {
    const { host, tables } = this;
    const made = value?.constructor as Class | undefined;
    const known = made && made !== Object ? tables.known(made, walk.id) : undefined;
    if (known !== undefined) return known;
    // To the library, an object without a prototype is none.
    const canEnter = host.isBound ? value instanceof Object : isObject(value);
    if (
      !canEnter ||
      isCollection(value) ||
      ArrayBuffer.isView(value) ||
      value instanceof ArrayBuffer
    )
      return undefined;
    return tables.of(
      classOf(value as object) ?? this.#classOfPlain(property, holder, value as object),
      walk.id,
    );
  }

  /** Binding has made instances of all that it could. Elsewhere, plain data goes by its `Type`. */
  #classOfPlain({ holder: type, name }: PropertyRules, holder: object, value: object): Class {
    if (this.host.isBound) return Object;
    const declared = declaredTypeOf(type, name, holder, value, this.options.transformOptions);
    if (declared === undefined) this.host.warn(untypedNesting(type, name));
    return declared ?? Object;
  }

  #enter(walk: Walk, table: Table, object: object, depth: number): Inner | undefined {
    const { host } = this;
    if (!table.isLeaf && (walk.ancestors.includes(object) || walk.passed?.has(object)))
      return undefined;
    if (depth >= host.limits.depth) throw host.depthError();
    if (table.hasOwnRules) return table.type;
    if (table.isLeaf) return table.check(walk, object, depth);
    const { faults } = walk;
    walk.ancestors.push(object);
    const findings = table.check(walk, object, depth);
    walk.ancestors.pop();
    if (!host.isBound && ++walk.objects > UNREMEMBERED_OBJECTS && walk.faults === faults)
      (walk.passed ??= new Set()).add(object);
    return findings;
  }

  #elements(
    walk: Walk,
    property: PropertyRules,
    holder: object,
    collection: unknown[] | Set<unknown> | Map<unknown, unknown>,
    depth: number,
  ): Finding[] | undefined {
    const items = Array.isArray(collection) ? collection : [...collection.values()];
    const keys =
      items !== collection && collection instanceof Map ? [...collection.keys()] : undefined;
    let findings: Finding[] | undefined;
    let table: Table | undefined;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      let inner: Inner | undefined;
      if (table !== undefined && item?.constructor === table.type)
        inner = this.#enter(walk, table, item, depth);
      else if (!walk.skips(item)) {
        // Lists in lists nest as objects do.
        const level = isCollection(item) ? depth + 1 : depth;
        if (level > depth && level >= this.host.limits.depth) throw this.host.depthError();
        inner = this.#within(walk, property, holder, item, level);
        const made = item?.constructor as Class | undefined;
        table = made && made !== Object ? this.tables.known(made, walk.id) : undefined;
      }
      if (inner === undefined) continue;
      const place = keys
        ? ({ container: 'map', key: keys[index] } as const)
        : ({ container: 'list', key: index } as const);
      (findings ??= []).push(this.#attach(walk, property, inner, new Finding(place, item)));
      if (walk.isFull) break;
    }
    return findings;
  }

  /** The library reports what lies within once for each `ValidateNested` on the property. */
  #attach(walk: Walk, property: PropertyRules, inner: Inner, finding: Finding): Finding {
    const { name, nested } = property;
    if (typeof inner === 'function') finding.checkAs = inner;
    else if (inner !== false) finding.within = nested.flatMap(() => inner);
    else {
      const rule = nested.at(this.options.stopAtFirstError ? 0 : -1) as Metadata;
      const args = {
        targetName: 'Function',
        property: name,
        object: rule.target as object,
        value: finding.value,
        constraints: [],
      };
      const constraint = ValidationTypes.NESTED_VALIDATION;
      const message = messageOf(rule.message, args);
      walk.fail(finding, {
        constraint,
        message,
        context: contextOf(property, constraint, message),
      });
    }
    return finding;
  }
}
