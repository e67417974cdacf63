import type { SchemaObject } from './document.js';

/** What a schema describes: JSON input, text input, a result that is or is not stripped, or an answer of ours. */
export type Role = 'json' | 'text' | 'strip' | 'keep' | 'fixed';

/** One use of a class in a document. */
export interface Definition {
  readonly owner: object;
  readonly base: string;
  readonly variant: string;
  readonly role: Role;
  schema: SchemaObject;
}

/** What tells a use of a class from another that has its name, in the order of their right to it. */
const SUFFIXES: Record<Role, string> = {
  json: '',
  text: 'Form',
  strip: 'Response',
  keep: 'Response',
  fixed: '',
};
const ROLES = Object.keys(SUFFIXES);

/** Gives the same number to the uses of one class that say the same, however they refer to each other. */
function numbered(
  definitions: readonly Definition[],
  follow: (reference: SchemaObject) => Definition | undefined,
): Map<Definition, number> {
  const owners = definitions.map(({ owner }) => owner);
  let numbers = new Map(definitions.map((each) => [each, owners.indexOf(each.owner)]));
  for (let count = 0; ;) {
    const signatures = new Map<string, number>();
    const before = numbers;
    const byNumber = (key: string, value: unknown): unknown => {
      const target =
        key === '$ref' && typeof value === 'string' ? follow({ $ref: value }) : undefined;
      return target ? before.get(target) : value;
    };
    numbers = new Map(
      definitions.map((each) => {
        const signature = JSON.stringify([before.get(each), each.variant, each.schema], byNumber);
        if (!signatures.has(signature)) signatures.set(signature, signatures.size);
        return [each, signatures.get(signature) as number];
      }),
    );
    if (signatures.size === count) return numbers;
    count = signatures.size;
  }
}

/** No two schemas that differ get one name. A class has the better right to its name than another's variant. */
export function namesOf(
  definitions: readonly Definition[],
  follow: (reference: SchemaObject) => Definition | undefined,
  isFree: (name: string, definition: Definition) => boolean,
): Map<Definition, string> {
  const numbers = numbered(definitions, follow);
  const rank = ({ variant, role }: Definition): number =>
    (variant === '' ? 0 : ROLES.length) + ROLES.indexOf(role);
  const ranked = definitions.toSorted((one, other) => rank(one) - rank(other));
  const byNumber = new Map<number | undefined, string>();
  const taken = new Set<string>();
  const claim = (definition: Definition, suffix: string): boolean => {
    if (byNumber.has(numbers.get(definition))) return true;
    const name = `${definition.base || 'Object'}${definition.variant}${suffix}`.replace(
      /[^\w.-]/g,
      '_',
    );
    if (taken.has(name) || !isFree(name, definition)) return false;
    taken.add(name);
    byNumber.set(numbers.get(definition), name);
    return true;
  };
  for (const definition of ranked.filter((each) => !claim(each, ''))) {
    const suffix = SUFFIXES[definition.role];
    for (let number = 1; !claim(definition, number > 1 ? `${suffix}_${number}` : suffix); number++);
  }
  return new Map(definitions.map((each) => [each, byNumber.get(numbers.get(each)) as string]));
}
