import type { Engine } from '../engine/engine.js';
import type { EntryPlan } from '../engine/plan/ops.js';
import { withAllFaults } from '../report/faults.js';
import { memo } from '../report/memo.js';
import { idsOf } from '../shape/groups.js';
import { interpretBinding, type BindFunction } from './bind-function.js';
import { Binder, type BinderFamily, type BindSettings } from './binder.js';
import { choosing } from './conversion-call.js';
import type { Converter } from './converter.js';

/** The binders of one validator, one for each set of settings. */
export class Binders {
  /** Whether any of them has met an `AnyOf`. */
  mayChoose = false;
  readonly #known = new Map<string, Binder>();

  constructor(
    readonly engine: Engine,
    readonly parts: BinderFamily['parts'],
  ) {}

  of(settings: BindSettings): Binder {
    const { groups, ...flags } = settings;
    const key = JSON.stringify([Object.entries(flags).sort(), idsOf(groups).sort()]);
    return memo(this.#known, key, () => new Binder(this, settings));
  }

  /** Makes converters, and throws for all that is wrong with them. Faulty ones are not kept. */
  make<Result>(work: () => Result): Result {
    try {
      return withAllFaults(this.engine.models.settings.strictness, work);
    } catch (error) {
      this.#known.clear();
      throw error;
    }
  }

  /** The function that converts, and then checks. Converters that may have to choose get what they need for that. */
  bindFunction<Value>(convert: Converter | undefined, entry: EntryPlan): BindFunction<Value> {
    const { engine, parts } = this;
    const bind =
      parts?.compileBinding<Value>(engine, convert, entry) ??
      interpretBinding<Value>(engine, convert, entry);
    if (!this.mayChoose) return bind;
    return (input, bean, options, async) =>
      choosing(options, () => bind(input, bean, options, async));
  }
}
