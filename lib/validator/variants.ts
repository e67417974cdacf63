import type { Group } from '../declare/groups.js';

const FLAG_SPACE = 64;

interface Known<Subject, Made> {
  readonly subject: Subject;
  /** For calls that name no groups, by their flags. */
  readonly usual: (Made | undefined)[];
  readonly byKey: Map<number | string, Made>;
}

/** Caches what is made for a subject, a list of groups and some flags, whatever objects carry them. */
export class Variants<Subject extends object, Made> {
  readonly #known = new WeakMap<Subject, Known<Subject, Made>>();
  /** A loop asks for the same again and again. */
  #last: Known<Subject, Made> | undefined;

  get(subject: Subject, groups: readonly Group[] | undefined, flags: number): Made | undefined {
    let known = this.#last;
    if (known?.subject !== subject) known = this.#last = this.#known.get(subject);
    return groups === undefined ? known?.usual[flags] : known?.byKey.get(keyOf(groups, flags));
  }

  set(subject: Subject, groups: readonly Group[] | undefined, flags: number, made: Made): Made {
    const known = this.#known.get(subject) ?? { subject, usual: [], byKey: new Map() };
    if (groups === undefined) known.usual[flags] = made;
    else known.byKey.set(keyOf(groups, flags), made);
    this.#known.set(subject, known);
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
