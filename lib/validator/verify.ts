import { instanceOf } from '../engine/check/evaluate.js';
import type { Engine } from '../engine/engine.js';
import { throwFaults } from '../report/faults.js';
import type { Class } from '../report/values.js';
import { Build } from '../resolve/context.js';
import { cascadeTargets, elementsOf } from '../resolve/models.js';
import { warnOfIdleRules } from '../resolve/unchecked.js';
import { elementsWithin } from '../shape/elements.js';
import type { ConstraintModel } from '../shape/types.js';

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
    for (const element of elementsOf(model).flatMap(elementsWithin)) {
      element.constraints.forEach(setUp);
      for (const target of cascadeTargets(element)) {
        types.add(target);
        strictness.collect(build.faults, () => warnOfIdleRules(engine.models, target, true));
      }
      if (element.declaredType?.kind === 'class') types.add(element.declaredType.type);
    }
  }
  throwFaults(build.faults);
}
