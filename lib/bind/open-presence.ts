// Under `strict`, rules must say whether a value may be left out.
import type { Models } from '../resolve/models.js';
import { classesOf, heldShapes } from '../shape/checks.js';
import { conjunctsOf } from '../shape/constraints.js';
import { isBound, type ClassModel, type PropertyModel } from '../shape/members.js';
import { mayBe, statesPresence } from '../shape/presence.js';
import type { Shape } from '../shape/shape.js';

/** For the properties of a class that is bound. */
export function refuseOpenPresence(
  { settings: { strictness, warn } }: Models,
  sample: object,
  properties: readonly PropertyModel[],
): void {
  if (!strictness.isOn) return;
  for (const { name, shape } of properties) {
    if (statesPresence(shape) || hasDefault(sample, name)) continue;
    const text =
      `${shape.label} does not say whether it is required. Put Required() on it or on its class, ` +
      'or IfPresent() on it if it may be left out.';
    // An application with a namesake of such a built-in starts under `strict`, and must go on starting.
    const hasNamesake = conjunctsOf(shape.constraints).some(({ definition }) =>
      /^(?:Null|Not(?:Null|Empty|Blank))$/.test(definition.name),
    );
    if (hasNamesake) warn('OPEN_PRESENCE', text);
    else strictness.refuse(text);
  }
}

/** For an argument that the client may leave out. */
export function warnOfOpenArgument({ settings: { strictness, warn } }: Models, shape: Shape): void {
  if (!strictness.isOn || statesPresence(shape)) return;
  warn(
    'OPEN_PRESENCE',
    `${shape.label} does not say whether it is required. Put Required() on it, or IfPresent() if it may be left out.`,
  );
}

const asked = /* @__PURE__ */ new WeakSet<ClassModel>();

/** JSON may have null among the items of a container, at any depth of an argument. */
export function warnOfOpenItems(models: Models, argument: Shape): void {
  const { strictness, warn } = models.settings;
  const shapes = strictness.isOn ? [argument] : [];
  for (const shape of shapes) {
    for (const item of heldShapes(shape)) {
      shapes.push(item);
      if (shape.kind === 'union' || statesPresence(item) || !mayBe(null, item, () => true))
        continue;
      warn(
        'OPEN_PRESENCE',
        `${item.label} does not say whether it may be null. Put Required() on its container, or Nullable() among its own rules.`,
      );
    }
    for (const model of classesOf(shape).map((type) => models.withFaults(type))) {
      if (!asked.has(model))
        shapes.push(...model.properties.filter(isBound).map((each) => each.shape));
      asked.add(model);
    }
  }
}

function hasDefault(sample: object, name: string): boolean {
  try {
    return (
      (Object.hasOwn(sample, name) || !(name in Object.prototype)) &&
      Reflect.get(sample, name) !== undefined
    );
  } catch {
    // A getter that needs a value has no default.
    return false;
  }
}
