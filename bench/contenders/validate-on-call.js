import { configure } from 'validate-on-call';
import { Account, Order, Person, Shop, Submission, Tree } from '../support/model.js';
import { callsOn, verdicts } from '../support/shared.js';

const classes = {
  person: Person,
  order: Order,
  account: Account,
  submission: Submission,
  tree: Tree,
};

export default function (variant) {
  const validator = configure({ jit: variant !== 'interpreted' });
  if (variant === 'validate') {
    return verdicts((type) => {
      const options = { as: type };
      return (input) => validator.validate(input, options).length === 0;
    }, classes);
  }
  return {
    ...verdicts((type) => {
      const check = validator.compile(type);
      return (input) => check(input).length === 0;
    }, classes),
    invalid() {
      const check = validator.compile(Order);
      return (input) => check(input).map((violation) => violation.message);
    },
    bind: () => (input) => {
      const { value, violations } = validator.bind(Order, input);
      return violations.length === 0 ? value : undefined;
    },
    ...callsOn(() => new Shop()),
  };
}
