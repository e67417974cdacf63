import type { ClassModel } from '../../model/base/types.js';
import type { CheckEnvironment } from '../check/environment.js';
import type { Containers } from '../run/containers.js';
import type { GroupPass, GroupPasses } from '../run/passes.js';
import type { BeanCheck } from './bean-check.js';

/** What following an object graph needs of its validator. */
export interface TraversalEnvironment extends CheckEnvironment {
  readonly containers: Containers;
  readonly passes: GroupPasses;
  beanCheck(model: ClassModel, pass: GroupPass): BeanCheck;
}
