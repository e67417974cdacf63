import type { Group } from '../declare/groups.js';
import type { Engine } from '../engine/engine.js';
import { beanRoot } from '../engine/entry-points.js';
import { planElement } from '../engine/plan/element.js';
import { Frame } from '../engine/plan/frame.js';
import { selectionOf } from '../engine/plan/selection.js';
import { fitTest } from '../engine/plan/type-guards.js';
import { boundLists, Refused } from '../engine/run/binding-marks.js';
import type { Mode } from '../engine/run/passes.js';
import { Run, type Task } from '../engine/run/run.js';
import type { RunOptions } from '../engine/run/settings.js';
import { tryNow } from '../engine/run/trial.js';
import { ValidationError } from '../report/errors.js';
import { isObject } from '../report/values.js';
import { boundTypeOf } from '../shape/bound-type.js';
import { elementsWithin } from '../shape/elements.js';
import type { ElementModel, ListsModel } from '../shape/types.js';
import { unchanged, type Converter } from './converter.js';

// Chooses among the lists of an `AnyOf`, for binding and for `serialize`.

type Converted = Map<unknown, { holder: unknown; value: unknown }>;

interface Call {
  readonly options: RunOptions | undefined;
  run?: Run;
  /** By converter and input. Lists that recur would otherwise double the work at each level. */
  converted?: Map<Converter, Converted>;
}

/** Converters are synchronous, so the call that is converting needs no argument of its own. */
let current: Call | undefined;

/** Runs a conversion that may have to choose. Validators that it asks get these options. */
export function choosing<Result>(options: RunOptions | undefined, convert: () => Result): Result {
  const outer = current;
  current = { options };
  try {
    return convert();
  } finally {
    current = outer;
  }
}

/** A test of whether a value passes a list in these groups, its asynchronous constraints aside. */
export function passTest(
  engine: Engine,
  list: ElementModel,
  groups: ReadonlySet<Group>,
  mode: Mode,
): (value: unknown, holder: unknown) => boolean {
  let task: Task | undefined;
  return (value, holder) => {
    const call = current as Call;
    task ??= Frame.tracked(engine, list.label).taskApart((frame) => {
      const pass = engine.passes.intern({ groups, others: new Set(), sequence: undefined, mode });
      return planElement(frame, list, selectionOf(pass));
    });
    call.run ??= new Run(engine.settings, beanRoot(null, undefined), call.options, true);
    try {
      return tryNow(call.run, task, [undefined, value, holder]) !== 'fails';
    } catch (error) {
      // The holder is not bound yet. If the callback still throws once it is, validation says so.
      if (error instanceof ValidationError && error.code === 'CALLBACK_FAILED') return true;
      throw error;
    }
  };
}

/** Converts by the first list that the result passes. If it passes none, validation will say why. */
export function anyOfConverter(
  engine: Engine,
  anyOf: ListsModel,
  converters: readonly (Converter | undefined)[],
  groups: ReadonlySet<Group>,
  mode: Mode,
): Converter {
  const choices = anyOf.lists.map((list, index) => ({
    list,
    convert: converters[index] ?? unchanged,
    fits: fitTest(engine, list, true),
    passes: passTest(engine, list, groups, mode),
    hasTypes: passTest(engine, list, new Set(), mode),
  }));
  const bound = boundLists(anyOf);

  const choose: Converter = (input, depth, holder) => {
    const fitting = choices
      .map((choice) => ({ choice, value: choice.convert(input, depth, holder) }))
      .filter(({ choice, value }) => value === undefined || value === null || choice.fits(value));
    const [first, second] = fitting;
    if (first === undefined)
      return choices.some(({ fits }) => fits(input)) ? new Refused(input, 'transform') : input;
    const { choice, value } =
      (second &&
        (fitting.find((each) => each.choice.passes(each.value, holder)) ??
          fitting.find((each) => each.choice.hasTypes(each.value, holder)))) ??
      first;
    if (isObject(value)) bound.set(value, choice.list);
    return value;
  };
  const recurs = anyOf.lists
    .flatMap(elementsWithin)
    .some((each) => each.cascade ?? boundTypeOf(each)?.kind === 'class');

  return (input, depth, holder) => {
    if (input === null || input instanceof Refused) return input;
    if (!recurs || !isObject(input)) return choose(input, depth, holder);
    const converted = ((current as Call).converted ??= new Map<Converter, Converted>());
    if (!converted.has(choose)) converted.set(choose, new Map());
    const known = converted.get(choose)?.get(input);
    if (known !== undefined && known.holder === holder) return known.value;
    const value = choose(input, depth, holder);
    converted.get(choose)?.set(input, { holder, value });
    return value;
  };
}
