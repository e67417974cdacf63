import type { Group } from '../declare/groups.js';

const FLAG_SPACE = 64;

/** Caches what is made for a subject, a list of groups and some flags, whatever objects carry them. */
export class Variants<Subject extends object, Made> {
  /** For calls that name no groups, by their flags. */
  readonly #usual: (WeakMap<Subject, Made> | undefined)[] = [];
  readonly #withGroups = new WeakMap<Subject, Map<number | string, Made>>();
  /** A loop asks for the same again and again. */
  readonly #last: { subject: unknown; key: unknown; made: Made | undefined } = {
    subject: undefined,
    key: undefined,
    made: undefined,
  };

  get(subject: Subject, groups: readonly Group[] | undefined, flags: number): Made | undefined {
    const key = groups === undefined ? flags : keyOf(groups, flags);
    const last = this.#last;
    if (last.subject === subject && last.key === key && last.made !== undefined) return last.made;
    last.subject = subject;
    last.key = key;
    return (last.made =
      groups === undefined
        ? this.#usual[flags]?.get(subject)
        : this.#withGroups.get(subject)?.get(key));
  }

  set(subject: Subject, groups: readonly Group[] | undefined, flags: number, made: Made): Made {
    if (groups === undefined) (this.#usual[flags] ??= new WeakMap()).set(subject, made);
    else {
      const variants = this.#withGroups.get(subject) ?? new Map<number | string, Made>();
      this.#withGroups.set(subject, variants.set(keyOf(groups, flags), made));
    }
    return made;
  }
}

/** Bad groups give a key that is never stored, since making the variant throws. */
function keyOf(groups: readonly Group[], flags: number): number | string {
  if (!Array.isArray(groups)) return NaN;
  const list = groups as readonly (Group | undefined)[];
  if (list.length === 1) return ((list[0]?.id ?? NaN) + 1) * FLAG_SPACE + flags;
  return `${flags}:${list.map((group) => group?.id ?? '?').join()}`;
}
