import type { Group } from '../declare/groups.js';
import { memo } from '../report/memo.js';
import type { Groups } from '../shape/groups.js';

const FLAG_SPACE = 64;

type Maker<Subject, Made, Given> = (
  subject: Subject,
  groups: Groups | undefined,
  flags: number,
  given: Given,
) => Made;

/** Caches what is made for a subject, a list of groups and some flags, whatever objects carry them. */
export class Variants<Subject extends object, Made, Given = void> {
  /** For calls that name no groups, by their flags. */
  readonly #usual: (WeakMap<Subject, Made> | undefined)[] = [];
  readonly #withGroups = new WeakMap<Subject, Map<number | string, Made>>();
  /** A loop asks for the same again and again. */
  #lastSubject: Subject | undefined;
  #lastKey: number | string = NaN;
  #last: Made | undefined;

  /** `given` is what else the maker needs. It is no closure, which each call would have to make. */
  constructor(private readonly make: Maker<Subject, Made, Given>) {}

  of(subject: Subject, groups: Groups | undefined, flags: number, given: Given): Made {
    const key = groups === undefined ? flags : keyOf(groups, flags);
    if (this.#lastSubject === subject && this.#lastKey === key) return this.#last as Made;
    let made =
      groups === undefined
        ? this.#usual[flags]?.get(subject)
        : this.#withGroups.get(subject)?.get(key);
    if (made === undefined) {
      made = this.make(subject, groups, flags, given);
      if (groups === undefined) (this.#usual[flags] ??= new WeakMap()).set(subject, made);
      else memo(this.#withGroups, subject, () => new Map()).set(key, made);
    }
    this.#lastSubject = subject;
    this.#lastKey = key;
    return (this.#last = made);
  }
}

/** Bad groups give a key that is never stored, since making the variant throws. */
function keyOf(groups: Groups, flags: number): number | string {
  if (!Array.isArray(groups)) return NaN;
  const list = groups as readonly (Group | undefined)[];
  if (list.length === 1) return ((list[0]?.id ?? NaN) + 1) * FLAG_SPACE + flags;
  return `${flags}:${list.map((group) => group?.id ?? '?').join()}`;
}
