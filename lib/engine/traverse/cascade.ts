import { declarationError } from '../../report/faults.js';
import { PathLink, type Link } from '../../report/path-link.js';
import { classOf, isPlainObject, type Class } from '../../report/values.js';
import { declaresData, tagKeyOf } from '../../resolve/models.js';
import {
  warnOfIdleCascade,
  warnOfIdleRules,
  warnOfLegacyCascade,
} from '../../resolve/unchecked.js';
import type { ClassModel } from '../../shape/members.js';
import type { CascadeCheck, Shape, TaggedClasses } from '../../shape/shape.js';
import { builtInDraft } from '../check/drafts.js';
import { refusal } from '../check/refusal.js';
import type { ValidationOrder } from '../run/passes.js';
import type { Run, Task } from '../run/run.js';
import type { Predicate } from '../run/scan.js';
import { sequencesTask } from '../run/sequences.js';
import type { BeanCheck, TraversalEnvironment } from './bean-check.js';

/** The class that a union's tag names. A tag is text, or a number or boolean written as text. */
export function taggedClass(
  { discriminator, types }: TaggedClasses,
  value: object,
): Class | undefined {
  const tag: unknown = Reflect.get(value, discriminator);
  const isTag = typeof tag === 'string' || typeof tag === 'number' || typeof tag === 'boolean';
  return isTag ? types.get(String(tag)) : undefined;
}

/** An instance that has no tag is known by its class. */
export function memberClass(union: TaggedClasses, value: object): Class | undefined {
  if (Reflect.get(value, union.discriminator) !== undefined) return taggedClass(union, value);
  return [...union.types.values()].find((type) => value instanceof type);
}

/** The class whose rules apply to an object; `undefined` for a bad tag or an unknown class. */
export function cascadeClass({ target, union }: CascadeCheck, value: object): Class | undefined {
  const named = union ? memberClass(union, value) : target;
  if (union && !named) return undefined;
  if (isPlainObject(value)) return named;
  return named === undefined || value instanceof named ? classOf(value) : named;
}

/** All passes of a cascade over one class. */
interface ClassChecks {
  readonly beanChecks: readonly BeanCheck[];
  readonly task: Task;
  predicate?: Predicate;
}

function both(first: Predicate, second: Predicate): Predicate {
  return (value, depth, scan) => first(value, depth, scan) && second(value, depth, scan);
}

/** Follows `Valid` to whatever class the value turns out to have. */
export class Cascade implements Task {
  readonly #byClass = new WeakMap<Class, ClassChecks>();
  #forTarget: Task | undefined;
  #contents: Task | undefined;
  #badTag: Task | undefined;

  constructor(
    private readonly environment: TraversalEnvironment,
    private readonly shape: Shape,
    private readonly model: CascadeCheck,
    private readonly order: ValidationOrder,
    /** Plans the legacy cascade to the elements of a container. */
    private readonly planContents: (target: Class | undefined) => Task,
  ) {}

  execute(run: Run, link: Link, value: unknown, bean: unknown): void {
    if (value === null || value === undefined) return;
    const { target, union, containers } = this.model;
    if (target !== undefined && this.#isUsual(value)) {
      (this.#forTarget ??= this.#checksOf(target).task).execute(run, link, value, value);
      return;
    }
    if (this.#isContainer(value)) {
      const own = this.#containerClass(value);
      if (own) this.#checksOf(own).task.execute(run, link, value, value);
      if (containers === 'descend') this.#descend(run, link, value, bean);
      return;
    }
    const type = cascadeClass(this.model, value);
    if (type === undefined && union !== undefined) {
      this.#refuseTag(run, link, value, union);
      return;
    }
    if (type === undefined) {
      const text = 'Valid() met a plain object and knows no class for it. Write Valid(() => Class)';
      throw declarationError('UNKNOWN_CLASS', this.shape.label, text);
    }
    this.#checksOf(type).task.execute(run, link, value, value);
  }

  /** Chooses the class as `execute` does, for a value that is not null. */
  readonly predicate: Predicate = (given, depth, scan) => {
    const value = given as object;
    const { target, containers } = this.model;
    let type = target;
    if (target === undefined || !this.#isUsual(value)) {
      if (!this.#isContainer(value)) type = cascadeClass(this.model, value);
      else if (containers === 'descend') return false;
      else if ((type = this.#containerClass(value)) === undefined) return true;
    }
    return type !== undefined && this.predicateOf(type)(value, depth, scan);
  };

  predicateOf(type: Class): Predicate {
    const checks = this.#checksOf(type);
    return (checks.predicate ??= checks.beanChecks
      .map((beanCheck) => beanCheck.predicate())
      .reduce(both));
  }

  #isUsual({ constructor: made }: object): boolean {
    const { target, containers } = this.model;
    return made === Object || (made === target && containers === 'refuse');
  }

  #isContainer(value: object): boolean {
    const { containers, containerOnly } = this.model;
    if (containerOnly || containers === 'refuse') return containerOnly === true;
    return !isPlainObject(value) && this.environment.containers.isContainer(value);
  }

  /** The class of a container, if that has rules of its own. */
  #containerClass(value: object): Class | undefined {
    const own = isPlainObject(value) ? undefined : classOf(value);
    return own && declaresData(this.environment.models.of(own)) ? own : undefined;
  }

  #checksOf(type: Class): ClassChecks {
    return this.#byClass.get(type) ?? this.#planChecks(type);
  }

  #planChecks(type: Class): ClassChecks {
    const { environment, order } = this;
    const model = environment.models.of(type);
    this.#warnIfIdle(model);
    const sequences = order.map((passes) =>
      passes.map((pass) => environment.beanCheck(model, pass)),
    );
    const checks = { beanChecks: sequences.flat(), task: sequencesTask(sequences) };
    this.#byClass.set(type, checks);
    return checks;
  }

  #warnIfIdle(model: ClassModel): void {
    const { isWritten, union } = this.model;
    const { models } = this.environment;
    if (!isWritten || warnOfIdleRules(models, model.type, true)) return;
    // A member of a union may have nothing but its tag.
    if (union === undefined && !declaresData(model))
      warnOfIdleCascade(models, this.shape.label, model.type);
  }

  #refuseTag(run: Run, link: Link, value: object, union: TaggedClasses): void {
    const { discriminator, types } = union;
    const wireName = tagKeyOf(this.environment.models, union, this.shape.label);
    if (this.#badTag === undefined) {
      const draft = builtInDraft(this.environment, 'OneOf', { value: [...types.keys()] });
      this.#badTag = refusal(this.shape, true, () => draft);
    }
    const tag: unknown = Reflect.get(value, discriminator);
    const here = new PathLink(link, { kind: 'property', name: discriminator, wireName }, tag);
    this.#badTag.execute(run, here, tag, value);
  }

  #descend(run: Run, link: Link, value: object, bean: unknown): void {
    const { target } = this.model;
    const { settings } = this.environment.models;
    warnOfLegacyCascade(settings, this.shape.label);
    // An emitted class that is itself the container says nothing about the elements.
    this.#contents ??= this.planContents(
      target && settings.extractors.isContainerClass(target) ? undefined : target,
    );
    this.#contents.execute(run, link, value, bean);
  }
}
