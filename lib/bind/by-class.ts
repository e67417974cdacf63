import { memo } from '../report/memo.js';
import { Worklist } from '../report/worklist.js';
import type { ClassModel } from '../shape/members.js';
import type { Converter } from './converter.js';

const building = /* @__PURE__ */ new Worklist();

/** Keeps one converter for each class and tag, and lets classes contain themselves. */
export class ClassConverters {
  readonly #byTag = new Map<string, WeakMap<ClassModel, Converter>>();

  /** `recurring` wraps the converter that a class gets where it is met within itself. */
  of(
    model: ClassModel,
    tag: string | undefined,
    make: () => Converter,
    recurring = (convert: Converter): Converter => convert,
  ): Converter {
    const known = memo(this.#byTag, tag ?? '', () => new WeakMap<ClassModel, Converter>());
    if (!known.has(model)) {
      let finished: Converter | undefined;
      const build = (): Converter => (finished ??= make());
      const later: Converter = (input, depth) => build()(input, depth);
      known.set(model, recurring(later));
      try {
        building.run(() => known.set(model, build()));
      } catch (error) {
        known.delete(model);
        throw error;
      }
    }
    return known.get(model) as Converter;
  }
}
