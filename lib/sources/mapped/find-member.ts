import type { Declarations } from '../../declare/declarations.js';
import type { MappedMember, Placed } from '../../declare/mapping-data.js';
import type { Warn } from '../../report/errors.js';
import { argumentError, asWritten } from '../../report/values.js';
import { emitted } from '../../shape/value-types.js';
import type { Level, Levels } from '../level.js';
import {
  GETTER_NAME,
  memberKind,
  ownDescriptor,
  propertyOfGetter,
  type Side,
} from '../member-lookup.js';
import { signatureOf } from '../signature.js';
import { visibleFields, type VisibleFields } from '../visible-fields.js';
import { mappingError, nearestName, placed, suggestion } from './faults.js';

/** No call has more arguments, and rules are kept in a list as long as the highest index. */
const MOST_PARAMETERS = 255;

export interface FoundMember {
  readonly side: Side | 'own';
  readonly name: string;
  readonly kind: 'field' | 'accessor' | 'method';
}

/** Finds, on one class, the members that a mapping names. */
export class MemberFinder {
  readonly #own: Level;
  #fields: VisibleFields[] | undefined;

  constructor(
    private readonly levels: Levels,
    private readonly warn: Warn,
  ) {
    this.#own = levels.at(-1) as Level;
  }

  find(member: MappedMember): FoundMember {
    const { kind, name } = member;
    if (kind === 'constructor') return { side: 'own', name, kind: 'method' };
    if (kind === 'field') return this.#field(member);
    const side = kind === 'static method' ? 'statics' : 'members';
    const isGetter = kind === 'getter' || kind === 'property';
    const capitalized = name.replace(/^./u, (first) => first.toUpperCase());
    const names = isGetter ? [name, `get${capitalized}`, `is${capitalized}`] : [name];
    const fits = (level: Level, each: string): boolean =>
      isGetter ? hasGetter(level, each) : memberKind([level], side, each) !== 'field';
    const found = names.find((each) => fits(this.#own, each));
    if (found !== undefined) {
      return { side, name: found, kind: memberKind([this.#own], side, found) };
    }
    const ancestor = this.levels.findLast((level) => names.some((each) => fits(level, each)));
    if (ancestor !== undefined) throw this.#inherited(member, ancestor, '');
    if (kind === 'property') return this.#field(member);
    const holder = side === 'statics' ? asWritten(this.#own.type) : this.#own.prototype;
    const known = Object.getOwnPropertyNames(holder).filter((each) => fits(this.#own, each));
    const cure = isGetter
      ? 'A getter is a get accessor, or a method getX or isX without parameters'
      : 'A function that is kept in a field is not a method';
    const text = `${this.#own.type.name} has no ${kind} ${name}. ${suggestion(name, known, cure)}`;
    throw mappingError(member, text);
  }

  /** The index of a parameter. `mapped` are the mapping's rules on the executable itself. */
  parameter(
    { side, name }: FoundMember,
    key: number | string,
    mapped: Declarations,
    where: Placed,
  ): number {
    const { type, prototype, declarations } = this.#own;
    const decorated = side === 'own' ? declarations.own : declarations[side].get(name);
    const descriptor = side === 'own' ? { value: type } : ownDescriptor(this.#own, side, name);
    const written = decorated?.written ?? descriptor?.value ?? descriptor?.set;
    const signature = typeof written === 'function' ? signatureOf(asWritten(written)) : [];
    const names = signature.map((parameter, index) => parameter.name ?? `arg${index}`);
    for (const rule of [...(decorated?.rules ?? []), ...mapped]) {
      if (rule.kind === 'params') rule.parameters.forEach(([each], index) => (names[index] = each));
    }
    const label = side === 'own' ? `new ${type.name}` : `${type.name}.${name}`;
    const listed = names.length === 0 ? 'It has none' : `It has ${names.join(', ')}`;
    if (typeof key === 'string') {
      if (names.includes(key)) return names.indexOf(key);
      const text = `${label} has no parameter ${key}. ${suggestion(key, names, listed)}`;
      throw mappingError(where, text);
    }
    // A lone rest parameter may belong to another decorator's wrapper.
    const types = emitted('paramtypes', prototype, name) as unknown[] | undefined;
    const count = signature[0]?.rest ? (types?.length ?? MOST_PARAMETERS) : 0;
    if (key < Math.max(names.length, count)) return key;
    const text = `${label} has no parameter at index ${key}. ${listed}`;
    throw where.place === undefined ? argumentError(`${text}.`) : mappingError(where, text);
  }

  #field(member: MappedMember): FoundMember {
    const { name } = member;
    const kind = memberKind(this.levels, 'members', name);
    const { type } = this.#own;
    if (kind === 'method') {
      throw mappingError(member, `${type.name}.${name} is a method. Describe it as one`);
    }
    const found = { side: 'members', name, kind } as const;
    const fields = (this.#fields ??= this.levels.map(visibleFields));
    const own = fields.at(-1) as VisibleFields;
    if (member.undeclared || own.names.has(name)) return found;
    const ancestor = this.levels[fields.findIndex(({ names }) => names.has(name))];
    if (ancestor !== undefined) throw this.#inherited(member, ancestor, ', or mark it undeclared');
    const getters = member.kind === 'property' ? this.#getterNames() : [];
    const known = [
      ...getters,
      ...[...own.names].filter((each) => memberKind(this.levels, 'members', each) !== 'method'),
    ];
    if (own.isListed && this.levels[0]?.declarations.derivation === undefined) {
      const cure = suggestion(name, known, 'Declare it in the class, or mark it undeclared');
      throw mappingError(member, `${type.name} has no field ${name}. ${cure}`);
    }
    const nearest = nearestName(name, known);
    if (getters.length > 0) {
      const cure = suggestion(name, known, `Its getters are ${getters.join(', ')}`);
      const text = `${type.name} shows no getter or field ${name}. ${cure}`;
      this.warn('UNKNOWN_FIELD', placed(member, text));
    } else if (nearest !== undefined) {
      const text = `${type.name} shows no field ${name}. Did you mean ${nearest}? If not, mark it undeclared`;
      this.warn('UNKNOWN_FIELD', placed(member, text));
    }
    return found;
  }

  /** The properties that the class and its ancestors have a method `getX` or `isX` for. */
  #getterNames(): string[] {
    return this.levels.flatMap((level) =>
      Object.getOwnPropertyNames(level.prototype)
        .filter(
          (each) => memberKind([level], 'members', each) === 'method' && hasGetter(level, each),
        )
        .map(propertyOfGetter),
    );
  }

  #inherited(member: MappedMember, { type }: Level, otherwise: string): Error {
    const text = `${this.#own.type.name} inherits ${member.name}. Describe it on ${type.name}, which declares it${otherwise}`;
    return mappingError(member, text);
  }
}

function hasGetter(level: Level, name: string): boolean {
  const { get, value } = ownDescriptor(level, 'members', name) ?? {};
  if (typeof value !== 'function') return get !== undefined;
  const written = level.declarations.members.get(name)?.written ?? value;
  return GETTER_NAME.test(name) && signatureOf(asWritten(written)).length === 0;
}
