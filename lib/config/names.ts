import * as forms from '../constraints/forms/index.js';
import * as ids from '../constraints/ids/index.js';
import * as builtIns from '../constraints/index.js';
import type { ValidatorClass } from '../declare/constraint-types.js';
import type { ConstraintDefinition } from '../declare/declarations.js';
import { definitionOf, type AnyConstraint } from '../declare/define-constraint.js';
import { Skip, Unwrap, type ValueExtractor } from '../declare/extractors.js';
import { Default, isGroup, Self, type Group } from '../declare/groups.js';
import { isObject, type Class } from '../report/values.js';
import { suggestion } from '../sources/mapped/faults.js';
import { simpleName, standardName } from './jakarta/names.js';
import { fail, textIn, type FilePosition, type Node } from './nodes.js';

/** What the names in a file stand for. A key is a simple name, or a full Java name. */
export interface Tables {
  /** The classes that files describe or cascade to, and validator classes. */
  readonly types?: Readonly<Record<string, Class>>;
  readonly groups?: Readonly<Record<string, Group>>;
  /** Your own constraints. The built-in ones are known. */
  readonly constraints?: Readonly<Record<string, AnyConstraint>>;
  readonly valueExtractors?: Readonly<Record<string, ValueExtractor>>;
  /** Any values, for the `payload` of a constraint. */
  readonly payloads?: Readonly<Record<string, unknown>>;
}

interface Kind {
  readonly noun: string;
  readonly builtIn: Readonly<Record<string, unknown>>;
  readonly fits: (value: unknown) => boolean;
}

export const KINDS: Record<keyof Tables, Kind> = {
  types: {
    noun: 'class',
    builtIn: { String, Number, Boolean, BigInt, Date, Array, Set, Map, Object },
    fits: (value) => typeof value === 'function' && isObject(value.prototype),
  },
  groups: { noun: 'group', builtIn: { Default, Self }, fits: isGroup },
  constraints: {
    noun: 'constraint',
    builtIn: { ...builtIns, ...forms, ...ids },
    fits: (value) => definitionOf(value) !== undefined,
  },
  valueExtractors: {
    noun: 'value extractor',
    builtIn: {},
    fits: (value) => isObject(value) && typeof value.extract === 'function',
  },
  payloads: { noun: 'payload', builtIn: { Unwrap, Skip }, fits: () => true },
};

/** Resolves the names in one file, through the tables alone. */
export class Names {
  constructor(
    private readonly tables: Tables,
    private readonly defaultPackage?: string,
  ) {}

  type(where: FilePosition, name: string): Class {
    return this.#resolve('types', where, name) as Class;
  }

  /** Whether the name stands for one of the application's own classes. */
  hasType(name: string): boolean {
    return this.#find('types', name) !== undefined && !Object.hasOwn(KINDS.types.builtIn, name);
  }

  constraint(where: FilePosition, name: string): AnyConstraint {
    return this.#resolve('constraints', where, name) as AnyConstraint;
  }

  validator(node: Node): ValidatorClass {
    const name = textIn(node, 'A validator');
    const type = this.type(node, name);
    // `isValid` may be a field, which only the source shows.
    if ('isValid' in type.prototype || String(type).includes('isValid'))
      return type as ValidatorClass;
    return fail(node, `${name} is not a validator, since it has no isValid`);
  }

  group(node: Node): Group {
    return this.#resolve('groups', node, textIn(node, 'A group')) as Group;
  }

  /** A step of a default sequence, in which Java writes the class itself for `Self`. */
  step(node: Node, owner: Class): Group {
    return this.#find('types', textIn(node, 'A group')) === owner ? Self : this.group(node);
  }

  extractor(node: Node): ValueExtractor {
    const name = textIn(node, 'A value extractor');
    return this.#resolve('valueExtractors', node, name) as ValueExtractor;
  }

  payload(node: Node): unknown {
    return this.#resolve('payloads', node, textIn(node, 'A payload'));
  }

  /** The built-in constraint of a name, unless the application has its own. */
  builtInDefinition(name: string): ConstraintDefinition | undefined {
    const builtIn = own(KINDS.constraints.builtIn, name);
    return this.#find('constraints', name) === builtIn ? definitionOf(builtIn) : undefined;
  }

  /** The name of the application's constraint that a Java class name stands for, if any. */
  ownConstraintName(name: string): string | undefined {
    return definitionOf(this.#find('constraints', name))?.name;
  }

  #find(table: keyof Tables, name: string): unknown {
    const given = this.tables[table] ?? {};
    const { builtIn } = KINDS[table];
    const isQualified = name.includes('.');
    const full = isQualified || !this.defaultPackage ? name : `${this.defaultPackage}.${name}`;
    // Another package's Email is not ours, however alike the two are named.
    return (
      own(given, full) ??
      own(builtIn, standardName(full)) ??
      own(given, simpleName(name)) ??
      own(builtIn, name)
    );
  }

  #resolve(table: keyof Tables, where: FilePosition, name: string): unknown {
    const { noun, builtIn, fits } = KINDS[table];
    const found = this.#find(table, name);
    if (found !== undefined) {
      return fits(found) ? found : fail(where, `${name} in the table ${table} is not a ${noun}`);
    }
    const simple = simpleName(name);
    const known = [...Object.keys(this.tables[table] ?? {}), ...Object.keys(builtIn)];
    const cure = `Add it to the table ${table} that loadConfig is given`;
    const others = known.filter((each) => each !== simple);
    const hint = suggestion(name, others, suggestion(simple, others, cure));
    return fail(where, `There is no ${noun} ${name}. ${known.includes(simple) ? cure : hint}`);
  }
}

function own(table: Readonly<Record<string, unknown>>, name: string | undefined): unknown {
  return name !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}
