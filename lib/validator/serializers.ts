import type { Group } from '../declare/groups.js';
import type { Engine } from '../engine/engine.js';
import { checkRequest } from '../engine/run/passes.js';
import type { SerializeFunction } from '../serialize/arrival.js';
import { Serializer } from '../serialize/serializer.js';
import type { ElementModel } from '../shape/types.js';
import { Variants } from './variants.js';

/** The serializers of one validator, each made when it is first needed. */
export class Serializers {
  readonly #made = new Variants<object, SerializeFunction>();
  readonly #serializer: Serializer;

  constructor(engine: Engine) {
    this.#serializer = new Serializer(engine);
  }

  known(target: object, groups: readonly Group[] | undefined): SerializeFunction | undefined {
    return this.#made.get(target, groups, 0);
  }

  make(
    target: object,
    element: ElementModel,
    groups: readonly Group[] | undefined,
  ): SerializeFunction {
    return this.#made.set(target, groups, 0, this.#serializer.of(element, checkRequest(groups)));
  }
}
