import type { Engine } from '../engine/engine.js';
import { beanRoot } from '../engine/entry-points.js';
import { planProperty, propertyStep } from '../engine/plan/bean.js';
import { Frame } from '../engine/plan/frame.js';
import { taskOp, type Plan } from '../engine/plan/ops.js';
import { planOrder, planPass, type MemberPlanner } from '../engine/plan/selection.js';
import { entriesOf, LIST_STEP } from '../engine/run/extraction.js';
import { checkRequest, PLAIN } from '../engine/run/passes.js';
import { ownError, Run, type Task } from '../engine/run/run.js';
import { cascadeClass } from '../engine/traverse/cascade.js';
import { propertyReader } from '../engine/traverse/read-property.js';
import { Variants } from '../engine/variants.js';
import { ValidationError } from '../report/errors.js';
import { memo } from '../report/memo.js';
import { PathLink, type Link } from '../report/path-link.js';
import { argumentError, isObject, textOf, type Class } from '../report/values.js';
import { warnOfClassValidator } from '../resolve/unchecked.js';
import { checksOf } from '../shape/checks.js';
import type { ClassModel } from '../shape/members.js';
import type { ContentsCheck, Shape } from '../shape/shape.js';
import type { Found } from './arguments.js';
import type { CallOptions } from './options.js';

/** Where a property path has led. `holder` is null if there is no instance. */
interface Stop {
  readonly model: ClassModel;
  readonly holder: object | null;
  readonly link: Link;
}

const HOP = /^([^.[\]]+)((?:\[[^[\]]*\])*)\./;

/** `validateProperty` and `validateValue`. */
export class Properties {
  readonly #tasks = new Variants<ClassModel, Map<string, Task>>(() => new Map());

  constructor(private readonly engine: Engine) {}

  /** Checks the property of `root`, or without a root, `value` in its place. */
  validate(
    type: Class,
    root: object | null,
    path: string,
    value: unknown,
    options: CallOptions | undefined,
    async: boolean,
  ): Found {
    if (typeof path !== 'string' || path === '') throw argumentError('A property needs its name.');
    const { engine } = this;
    let stop: Stop = { model: engine.models.of(type), holder: root, link: undefined };
    let name = path;
    for (
      let hop;
      !this.#declares(stop.model, name) && (hop = HOP.exec(name));
      name = name.slice(hop[0].length)
    ) {
      const keys = (hop[2] as string).split(/[[\]]/).filter((_, index) => index % 2 === 1);
      stop = this.#follow(stop, hop[1] as string, keys);
    }
    const { model, holder, link } = stop;
    if (!this.#declares(model, name)) {
      warnOfClassValidator(engine.models, model.type);
      if (isKnown(model.type, holder, name)) return [];
      throw argumentError(`${model.type.name} has no property ${name}.`);
    }
    const task = this.#task(model, name, holder === null, options);
    const run = new Run(engine.settings, beanRoot(root, type), options, async);
    return run.complete(() => task.execute(run, link, holder ?? value, holder));
  }

  #declares({ type, properties }: ClassModel, name: string): boolean {
    const theirs = this.engine.models.settings.ruleSource?.propertiesOf(type) ?? [];
    return theirs.includes(name) || properties.some((property) => property.name === name);
  }

  #task(model: ClassModel, name: string, supplied: boolean, options?: CallOptions): Task {
    const { groups, partial = false } = options ?? {};
    const tasks = this.#tasks.of(model, groups, (partial ? 1 : 0) + (supplied ? 2 : 0));
    return memo(tasks, name, () => {
      warnOfClassValidator(this.engine.models, model.type);
      const properties = model.properties.filter((property) => property.name === name);
      const frame = Frame.tracked(this.engine, `${model.type.name}.${name}`);
      const order = this.engine.passes.request(checkRequest(groups), { ...PLAIN, partial });
      const planOwn: MemberPlanner = (within, selection) =>
        properties.flatMap((each) =>
          planProperty(within, each, { ...selection, cascades: false }, supplied),
        );
      const plan = planOrder(frame, order, (outer, pass) => {
        const foreign = this.engine.foreign?.plan(model, pass, name) ?? [];
        const theirs = supplied ? withHolder(outer, foreign, name) : foreign;
        return [...theirs, ...planPass(outer, model, pass, planOwn)];
      });
      return frame.task(plan);
    });
  }

  #follow({ model, holder, link: above }: Stop, name: string, keys: readonly string[]): Stop {
    const label = `${model.type.name}.${name}`;
    const property = model.properties.find((each) => each.name === name);
    if (property === undefined)
      throw argumentError(`${label} is no property with Valid, so a path cannot go through it.`);
    let shape: Shape = property.shape;
    const held = holder && propertyReader(property)(holder);
    let link = new PathLink(above, propertyStep(this.engine, property), held);
    for (const key of keys) {
      const container = checksOf(shape, 'contents').find(({ slot }) => slot !== 'keys');
      if (container === undefined)
        throw argumentError(`${label} has no elements with Valid at [${key}].`);
      link = this.#elementAt(link, shape, container, key, holder === null);
      shape = container.item;
    }
    const [cascade] = checksOf(shape, 'cascade');
    if (cascade === undefined || cascade.containerOnly)
      throw argumentError(`${label} has no Valid there, so a path cannot go through it.`);
    const { value } = link;
    if (holder !== null && !isObject(value)) {
      const text = `${label} leads to no object, so the path cannot go on.`;
      throw new ValidationError('INVALID_ARGUMENT', text);
    }
    const type = isObject(value) ? cascadeClass(cascade, value) : cascade.target;
    if (type === undefined)
      throw argumentError(`${label} has no known class. Write Valid(() => Class).`);
    return { model: this.engine.models.of(type), holder: isObject(value) ? value : null, link };
  }

  #elementAt(
    link: PathLink,
    { label }: Shape,
    { slot }: ContentsCheck,
    key: string,
    isDetached: boolean,
  ): PathLink {
    const { accepts, extract } = this.engine.containers.reader(slot, label);
    if (isDetached) {
      return slot === 'each'
        ? new PathLink(link, LIST_STEP, null, Number(key))
        : entriesOf({ [key]: null }, 1).link(link, 0);
    }
    try {
      const extraction = accepts(link.value) ? extract(link.value) : undefined;
      for (let index = 0; extraction !== undefined && index < extraction.values.length; index++) {
        const found = extraction.link(link, index);
        if (textOf(found.key) === key) return found;
      }
    } catch (error) {
      throw ownError(error);
    }
    return new PathLink(link, LIST_STEP, undefined);
  }
}

/** A rule source reads a value from its holder, so one that is supplied for `name` gets a holder. */
function withHolder(frame: Frame, plan: Plan, name: string): Plan {
  if (plan.length === 0) return plan;
  const task = frame.task(plan);
  return [taskOp((run, link, value) => task.execute(run, link, { [name]: value }, null))];
}

/** A field without rules shows only on an instance. */
function isKnown(type: Class, holder: object | null, name: string): boolean {
  if (holder !== null && name in holder && !(name in Object.prototype)) return true;
  try {
    return name in (Reflect.construct(type, []) as object) && !(name in Object.prototype);
  } catch {
    return name in (type.prototype as object);
  }
}
