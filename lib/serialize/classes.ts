import type { Class } from '../report/values.js';
import { hasOwnRules, type Models } from '../resolve/models.js';
import { checksOf, classIn, hasCascade, shapesWithin } from '../shape/checks.js';
import type { CascadeCheck, Form, Shape } from '../shape/shape.js';

/** The class of an object, if that has properties to go by. */
export function declaredClass(models: Models, form: Form): Class | undefined {
  const type = classIn(form);
  return type && hasOwnRules(models.of(type)) ? type : undefined;
}

/** Whether the element, or what it holds, is of a class by which it can be serialized. */
export function declaresClass(models: Models, shape: Shape): boolean {
  return shapesWithin(shape).some((each) => hasCascade(each) || declaredClass(models, each));
}

/** As `declaresClass`, but a bare `Valid()` does not count: it fixes no form. */
export function namesClass(models: Models, shape: Shape): boolean {
  const names = ({ union, target }: CascadeCheck): unknown =>
    union ?? (target && hasOwnRules(models.of(target)));
  return shapesWithin(shape).some(
    (each) => declaredClass(models, each) ?? checksOf(each, 'cascade').some(names),
  );
}
