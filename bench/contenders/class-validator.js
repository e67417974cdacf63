import { instanceToPlain, plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import {
  Account,
  addOtherClasses,
  Order,
  Person,
  Submission,
  Tree,
} from '../support/class-validator-model.js';
import { verdicts } from '../support/shared.js';

/** It checks only instances, so they are made before the clock starts, except to bind. */
const onInstances = (type, run) =>
  Object.assign(run, { prepare: (input) => plainToInstance(type, input) });

const faultsOf = (errors, above = '') =>
  errors.flatMap(({ property, constraints = {}, children }) => {
    const place = `${above}/${property}`;
    return [
      ...Object.values(constraints).map((message) => ({ message, place })),
      ...faultsOf(children, place),
    ];
  });

export default function (variant) {
  if (variant === 'crowded')
    addOtherClasses((type, input) => validateSync(plainToInstance(type, input)));
  return {
    ...verdicts((type) => onInstances(type, (input) => validateSync(input).length === 0), {
      person: Person,
      order: Order,
      account: Account,
      submission: Submission,
      tree: Tree,
    }),
    invalid: () => onInstances(Order, (input) => faultsOf(validateSync(input))),
    serialize: () => onInstances(Order, (order) => instanceToPlain(order)),
    bind: () => (input) => {
      const order = plainToInstance(Order, input);
      return validateSync(order, { whitelist: true }).length === 0 ? order : undefined;
    },
  };
}
