import type { Class } from '../../../lib/index.js';
import { patch } from '../internals/patch.js';
import {
  distinct,
  graphqlStorage,
  inputRecordOf,
  lineOf,
  type Field,
  type Storage,
} from './metadata.js';

/** What `PartialOf`, `PickOf`, `OmitOf` and `IntersectionOf` leave on a class. */
const DERIVATION = Symbol.for('validate-on-call.derivation');

interface Derivation {
  readonly bases: readonly Class[];
  readonly keeps: (name: string) => boolean;
  readonly partial: boolean;
}

function optional(field: Field): Field {
  // It is this call that notes in the options that the type is a list.
  field.typeFn();
  const hasNullItems = String(field.options.nullable).startsWith('items');
  const change = { nullable: hasNullItems ? 'itemsAndList' : true, defaultValue: undefined };
  return { ...field, options: { ...field.options, ...change } };
}

function derivedFields(storage: Storage, type: Class): Field[] {
  const {
    bases = [],
    keeps,
    partial,
  } = (Reflect.get(type, DERIVATION) ?? {}) as Partial<Derivation>;
  const all = bases.flatMap((base) => [
    ...derivedFields(storage, base),
    ...lineOf(base).flatMap(
      (level) =>
        (inputRecordOf(storage, level) ?? storage.getObjectTypeMetadataByTarget(level))
          ?.properties ?? [],
    ),
  ]);
  const kept = distinct(all).filter(({ name }) => keeps?.(name));
  return partial ? kept.map(optional) : kept;
}

/** Gives an input type that is derived by `PartialOf` or its kin the fields of its bases. */
export function inheritGraphqlFields(): void {
  const storage = graphqlStorage();
  if (storage === undefined) return;
  patch(
    storage,
    'compile',
    (compile) =>
      function (...args) {
        const compiled = compile.apply(this, args);
        for (const record of [
          ...storage.getInputTypesMetadata(),
          ...storage.getArgumentsMetadata(),
        ]) {
          const { target, properties = [] } = record;
          const fields = derivedFields(storage, target);
          const stated = lineOf(target).flatMap(
            (level) => inputRecordOf(storage, level)?.properties ?? [],
          );
          // A class that repeats a field of its base has picked those that it wants in the schema.
          if (fields.some(({ name }) => stated.some((each) => each.name === name))) continue;
          record.properties = [...fields.map((field) => ({ ...field, target })), ...properties];
        }
        return compiled;
      },
  );
}
