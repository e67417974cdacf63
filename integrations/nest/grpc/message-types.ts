// Reads the descriptors that @grpc/proto-loader gives with each message.
import { isDeepStrictEqual } from 'node:util';
import { isObject } from '../../http/origin.js';

interface Descriptor {
  readonly name: string;
  readonly field?: readonly { name: string; type: string; label: string; typeName: string }[];
  readonly oneofDecl?: readonly { name: string }[];
  readonly nestedType?: readonly Descriptor[];
  readonly enumType?: readonly Descriptor[];
  readonly value?: readonly { name: string; number: number }[];
  readonly options?: { mapEntry?: boolean } | null;
}

export interface MessageField {
  /** What the field has when it is not on the wire; `undefined` if it is then absent. */
  readonly zero: () => unknown;
  /** For a message, or the messages of a list or a map. */
  readonly message: () => MessageType | undefined;
  /** For an enum, the name of each number. */
  readonly names: ReadonlyMap<unknown, string> | undefined;
}

export type MessageType = ReadonlyMap<string, MessageField>;

const ZEROS: Partial<Record<string, () => unknown>> = {
  TYPE_STRING: () => '',
  TYPE_BOOL: () => false,
  TYPE_BYTES: () => Buffer.alloc(0),
  TYPE_MESSAGE: () => undefined,
  TYPE_GROUP: () => undefined,
};

class Descriptors {
  readonly #byName = new Map<string, Descriptor>();
  readonly #types = new Map<string, MessageType>();

  add(name: string, descriptor: Descriptor): void {
    this.#byName.set(name, descriptor);
    for (const inner of [...(descriptor.nestedType ?? []), ...(descriptor.enumType ?? [])])
      this.add(`${name}.${inner.name}`, inner);
  }

  /** A method has a copy of its request's descriptor, without the package. */
  typeLike(descriptor: Descriptor, scope: string): MessageType | undefined {
    const name = [this.#resolve(descriptor.name, scope), ...this.#byName.keys()].find((each = '') =>
      isDeepStrictEqual(this.#byName.get(each), descriptor),
    );
    return name === undefined ? undefined : this.#typeOf(name);
  }

  /** A name is looked up from the innermost scope outwards. */
  #resolve(name: string, scope: string): string | undefined {
    const full = name.startsWith('.') ? name : `${scope}.${name}`;
    if (this.#byName.has(full)) return full;
    return scope === '' ? undefined : this.#resolve(name, scope.slice(0, scope.lastIndexOf('.')));
  }

  #typeOf(name: string): MessageType {
    const { field: fields = [], oneofDecl = [] } = this.#byName.get(name) as Descriptor;
    const entryOf = (field: (typeof fields)[number]): [string, MessageField] => {
      const typeName = field.typeName ? this.#resolve(field.typeName, name) : undefined;
      const { options, value: values } = this.#byName.get(typeName ?? '') ?? {};
      const message = (): MessageType | undefined =>
        typeName && !values ? this.#typeOf(typeName) : undefined;
      if (options?.mapEntry)
        return [field.name, { ...(message()?.get('value') as MessageField), zero: () => ({}) }];
      // `optional` is a oneof of one field, under this name.
      const isOptional = oneofDecl.some((each) => each.name === `_${field.name}`);
      const zero = field.label === 'LABEL_REPEATED' ? () => [] : (ZEROS[field.type] ?? (() => 0));
      const names = values && new Map(values.toReversed().map((each) => [each.number, each.name]));
      return [field.name, { zero: isOptional ? () => undefined : zero, message, names }];
    };
    if (!this.#types.has(name)) this.#types.set(name, new Map(fields.map(entryOf)));
    return this.#types.get(name) as MessageType;
  }
}

/** `packages` is the tree of packages, messages and services that gRPC makes of a definition. */
export function addRequestTypes(requests: Map<string, MessageType>, packages: object): void {
  const descriptors = new Descriptors();
  const methods: [scope: string, { path: string; requestType?: { type: Descriptor } }][] = [];
  const visit = (node: object, scope: string): void => {
    for (const [name, member] of Object.entries(node) as [string, Record<string, unknown>][]) {
      if (isObject(member.service) && typeof member === 'function')
        for (const method of Object.values((member as { service: object }).service))
          methods.push([scope, method as never]);
      else if (typeof member.format === 'string')
        descriptors.add(`${scope}.${name}`, member.type as Descriptor);
      else if (isObject(member)) visit(member, `${scope}.${name}`);
    }
  };
  visit(packages, '');
  for (const [scope, { path, requestType }] of methods) {
    const type = requestType && descriptors.typeLike(requestType.type, scope);
    if (type !== undefined) requests.set(path, type);
  }
}
