import { instanceOf } from '../engine/check/evaluate.js';
import type { Engine } from '../engine/engine.js';
import { throwFaults } from '../report/faults.js';
import type { Class } from '../report/values.js';
import { Build } from '../resolve/context.js';
import { executablesOf } from '../resolve/models.js';
import { warnOfIdleRules } from '../resolve/unchecked.js';
import { checksOf, shapesWithin } from '../shape/checks.js';
import type { ConstraintModel } from '../shape/constraints.js';

/** Throws the faults of these classes and of all that they cascade to. */
export function verifyClasses(engine: Engine, roots: readonly Class[]): void {
  const { strictness } = engine.models.settings;
  const build = new Build(engine.models.settings);
  const setUp = (constraint: ConstraintModel): void => {
    for (const validator of constraint.validators) {
      if (validator.form === 'class')
        build.attempt(() => instanceOf(engine, constraint, validator));
    }
    constraint.parts.forEach(setUp);
  };
  const types = new Set(roots);
  for (const type of types) {
    const model = engine.models.withFaults(type);
    build.faults.push(...model.faults);
    const shapes = [
      model.classLevel,
      ...model.properties.map(({ shape }) => shape),
      ...executablesOf(model).flatMap(({ parameters, crossParameter, returnValue }) => [
        ...parameters.map(({ shape }) => shape),
        crossParameter,
        returnValue,
      ]),
    ];
    for (const shape of shapes.flatMap(shapesWithin)) {
      shape.constraints.forEach(setUp);
      for (const target of checksOf(shape, 'cascade').flatMap(({ union, target }) =>
        union ? [...union.types.values()] : (target ?? []),
      )) {
        types.add(target);
        strictness.collect(build.faults, () => warnOfIdleRules(engine.models, target, true));
      }
      for (const { type } of checksOf(shape, 'type'))
        if (type.kind === 'class') types.add(type.type);
    }
  }
  throwFaults(build.faults);
}
