import { configure } from 'validate-on-call';
import * as conventional from '../support/conventional-model.js';
import * as model from '../support/model.js';
import { callsOn, verdicts } from '../support/shared.js';

const classes = {
  person: model.Person,
  form: model.Form,
  order: model.Order,
  boundedOrder: model.BoundedOrder,
  account: model.Account,
  submission: model.Submission,
  batch: model.Batch,
  tree: model.Tree,
  catalogue: model.Catalogue,
};

const valueOf = ({ value, violations }) => (violations.length === 0 ? value : undefined);

export default function (variant) {
  const validator = configure({ jit: variant !== 'interpreted' });
  if (variant === 'validate') {
    return verdicts((type) => {
      const options = { as: type };
      return (input) => validator.validate(input, options).length === 0;
    }, classes);
  }
  if (variant === 'conventions') {
    const check = validator.compile(conventional.Order);
    const bind = (input) => valueOf(validator.bind(conventional.Order, input));
    return {
      nested: () => (input) => check(input).length === 0,
      bind: () => Object.assign(bind, { prepare: conventional.onWire }),
    };
  }
  return {
    ...verdicts((type) => {
      const check = validator.compile(type);
      return (input) => check(input).length === 0;
    }, classes),
    invalid() {
      const check = validator.compile(model.Order);
      return (input) => check(input).map(({ message, path }) => ({ message, place: path.pointer }));
    },
    bind: () => (input) => valueOf(validator.bind(model.Order, input)),
    serialize: () =>
      Object.assign((order) => validator.serialize(model.Order, order), {
        prepare: (input) => validator.bind(model.Order, input).value,
      }),
    query: () => (input) => valueOf(validator.bind(model.Search, input, { source: 'text' })),
    custom: () => (input) => valueOf(validator.bind(model.Booking, input)),
    classes: () => (input) => valueOf(validator.bind(model.records[input.type], input.body)),
    ...callsOn(() => new model.Shop()),
  };
}
