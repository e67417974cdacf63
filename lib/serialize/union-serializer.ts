import type { Converter } from '../bind/converter.js';
import { passTest } from '../bind/list-choice.js';
import type { Engine } from '../engine/engine.js';
import { fitTest } from '../engine/plan/any-of.js';
import { isStructure } from '../engine/plan/type-guards.js';
import { PLAIN } from '../engine/run/passes.js';
import { memberClass } from '../engine/traverse/cascade.js';
import { classOf, isObject, type Class } from '../report/values.js';
import type { GroupSet } from '../shape/groups.js';
import type { Shape, UnionForm } from '../shape/shape.js';
import { declaredClass, declaresClass } from './classes.js';

/** One form that an object may be sent in. Unions within unions are taken apart, so that all compete. */
interface Choice {
  readonly convert: Converter;
  readonly classes: readonly (Class | undefined)[];
  readonly fits: (value: object) => boolean;
  readonly hasBound: (value: object) => boolean;
  readonly hasTypes: Choice['passes'];
  readonly passes: (value: unknown, holder: unknown) => boolean;
}

/** Of the lists that fit, it takes the one that has bound the value, that of its class, or the first that it passes. */
export function unionSerializer(
  engine: Engine,
  union: UnionForm,
  groups: GroupSet,
  convertBy: (shape: Shape) => Converter,
  otherwise: Converter,
): Converter {
  const choicesOf = ({ anyOf, options }: UnionForm): Choice[] =>
    options.flatMap(({ index, shape }) => {
      // A list without a class sends all, and so must not take what binding would leave to another.
      const mode = {
        ...PLAIN,
        bound: !declaresClass(engine.models, shape),
        half: 'returnValue',
      } as const;
      const passes = passTest(engine, shape, groups, mode);
      const hasBound = (value: object): boolean => anyOf.chosen.get(value) === index;
      if (shape.kind !== 'union') {
        const classes =
          shape.kind === 'tagged'
            ? [...shape.types.values()]
            : [declaredClass(engine.models, shape)];
        const hasTypes = passTest(engine, shape, new Set(), { ...mode, isPure: true });
        const fits = formTest(engine, shape);
        return { convert: convertBy(shape), classes, fits, hasBound, hasTypes, passes };
      }
      return choicesOf(shape).map((inner) => ({
        ...inner,
        hasBound: (value) => hasBound(value) && inner.hasBound(value),
        passes: (value, holder) => inner.passes(value, holder) && passes(value, holder),
      }));
    });
  const choices = choicesOf(union);
  return (value, depth, holder) => {
    const fitting = isObject(value) ? choices.filter(({ fits }) => fits(value)) : [];
    const [first, second] = fitting;
    const chosen =
      second &&
      (fitting.find(({ hasBound }) => hasBound(value as object)) ??
        fitting.find(({ classes }) => classes.includes(classOf(value as object))) ??
        fitting.find(({ hasTypes, passes }) => hasTypes(value, holder) && passes(value, holder)) ??
        fitting.find(({ hasTypes }) => hasTypes(value, holder)));
    return ((chosen ?? first)?.convert ?? otherwise)(value, depth, holder);
  };
}

/** Whether an object is of the kind that a list is about, whatever `When` says. */
function formTest(engine: Engine, shape: Shape): Choice['fits'] {
  if (shape.kind === 'tagged')
    return (value) => isStructure(value) && memberClass(shape, value) !== undefined;
  const checks = shape.checks.map((check) => ({ ...check, condition: undefined }));
  return fitTest(engine, { ...shape, checks }, false);
}
