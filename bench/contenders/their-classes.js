import { createValidator } from 'validate-on-call';
import { classValidator } from 'validate-on-call/class-validator';
import { addOtherClasses, Order } from '../support/class-validator-model.js';

export default function (variant) {
  const validator = createValidator(classValidator({ whitelist: true }));
  if (variant === 'crowded') addOtherClasses((type, input) => validator.bind(type, input));
  return {
    bind: () => (input) => {
      const { value, violations } = validator.bind(Order, input);
      return violations.length === 0 ? value : undefined;
    },
  };
}
