import type { Engine } from '../engine/engine.js';
import { beanRoot } from '../engine/entry-points.js';
import { fitTest } from '../engine/plan/any-of.js';
import { Frame } from '../engine/plan/frame.js';
import { selectionOf } from '../engine/plan/selection.js';
import { planShape } from '../engine/plan/shape.js';
import { Refused } from '../engine/run/binding-marks.js';
import type { Mode } from '../engine/run/passes.js';
import { Run, type Task } from '../engine/run/run.js';
import { tryNow } from '../engine/run/trial.js';
import { ValidationError, ValidationLimitError } from '../report/errors.js';
import { memo } from '../report/memo.js';
import { isMap, isObject, isSet } from '../report/values.js';
import { classIn, hasCascade, shapesWithin } from '../shape/checks.js';
import type { GroupSet } from '../shape/groups.js';
import type { Element, Shape, UnionForm } from '../shape/shape.js';
import { converting, type ConversionCall } from './conversion-call.js';
import { unchanged, type Converter } from './converter.js';

// Chooses among the lists of an `AnyOf`, for binding and for `serialize`.

/** A test of whether a value passes a list in these groups, its asynchronous constraints aside. */
export function passTest(
  engine: Engine,
  list: Shape,
  groups: GroupSet,
  mode: Mode,
): (value: unknown, holder: unknown) => boolean {
  let task: Task | undefined;
  return (value, holder) => {
    const call = converting.call as ConversionCall;
    task ??= Frame.tracked(engine, list.label).taskApart((frame) =>
      planShape(frame, list, selectionOf(engine.passes.alone(groups, mode))),
    );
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
export function unionConverter(
  engine: Engine,
  union: Element & UnionForm,
  convertBy: (option: Shape) => Converter | undefined,
  groups: GroupSet,
  mode: Mode,
): Converter {
  const { anyOf, options, label } = union;
  const choices = options.map(({ index, shape }) => {
    const list = anyOf.lists[index] as Shape;
    const passes = (each: Shape, within = groups): ReturnType<typeof passTest> =>
      passTest(engine, each, within, mode);
    return {
      index,
      convert: convertBy(shape) ?? unchanged,
      fits: fitTest(engine, shape, true),
      // Where no list passes beside the element's other rules, the nearest miss explains it best.
      tests: [passes(shape), shape === list ? undefined : passes(list), passes(shape, new Set())],
    };
  });
  const seemsBound = fitTest(engine, union, true);

  const choose: Converter = (input, depth, holder) => {
    const fitting: { choice: (typeof choices)[number]; value: unknown }[] = [];
    const passing = (rank: number): (typeof fitting)[number] | undefined =>
      fitting.find(({ choice, value }) => choice.tests[rank]?.(value, holder));
    let found: (typeof fitting)[number] | undefined;
    for (const choice of choices) {
      // An object may be costly to convert, so that is spared once an earlier list has passed.
      if (isObject(input) && choice.fits(input) && (found = passing(0))) break;
      const value = choice.convert(input, depth, holder);
      if (value === undefined || value === null || choice.fits(value))
        fitting.push({ choice, value });
    }
    found ??= (fitting[1] && (passing(0) ?? passing(1) ?? passing(2))) ?? fitting[0];
    if (found === undefined) return seemsBound(input) ? new Refused(input, 'transform') : input;
    if (isObject(found.value)) anyOf.chosen.set(found.value, found.choice.index);
    return found.value;
  };
  const recurs = options
    .flatMap(({ shape }) => shapesWithin(shape))
    .some((each) => hasCascade(each) || classIn(each));

  return (input, depth, holder) => {
    if (input === null || input instanceof Refused) return input;
    if (!recurs || !isObject(input)) return choose(input, depth, holder);
    const call = converting.call as ConversionCall;
    const converted = (call.converted ??= new Map() as NonNullable<ConversionCall['converted']>);
    const results = memo(converted, choose, () => new Map());
    const known = results.get(input);
    if (known !== undefined && known.holder === holder) return known.value;
    const outer = call.root;
    spend((call.root ??= { input, choices: 0 }), converted.size, label);
    const value = choose(input, depth, holder);
    call.root = outer;
    results.set(input, { holder, value });
    return value;
  };
}

const FREE_CHOICES = 4096;

/**
 * Each converter needs to meet each part of the input once. But a `Transform` that copies its value
 * hides that a part has been met, and the work would double at each level.
 */
function spend(root: NonNullable<ConversionCall['root']>, converters: number, label: string): void {
  const excess = ++root.choices - FREE_CHOICES;
  if (excess <= 0 || excess <= 2 * converters * (root.size ??= sizeOf(root.input))) return;
  const text = `${label} nests too deeply to try each list of its AnyOf. Use a tagged union, or a Transform that makes no copy.`;
  throw new ValidationLimitError('DEPTH_LIMIT', text);
}

/** At most how many objects the input holds, counting those that a text may spell. */
function sizeOf(input: object): number {
  const objects = new Set([input]);
  let spelled = 0;
  for (const object of objects) {
    for (const part of isMap(object) || isSet(object) ? object.values() : Object.values(object)) {
      if (isObject(part)) objects.add(part);
      else if (typeof part === 'string') spelled += part.split(/[[{]/).length - 1;
    }
  }
  return objects.size + spelled;
}
