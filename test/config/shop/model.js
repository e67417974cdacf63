import { defineConstraint, group } from 'validate-on-call';

export const Buyer = group('Buyer');
export const Costly = group('Costly');
export const Severe = Symbol('Severe');

export const MultipleOf = defineConstraint({
  name: 'MultipleOf',
  message: 'must be a multiple of {value}',
  mainAttribute: 'value',
  attributes: { value: { type: 'integer', required: true } },
  isValid: (value, { attributes }) => value % attributes.value === 0,
});

export class Item {
  sku;
  price;
  quantity;
}

export class Cart {
  owner;
  site;
  items;
  tags;
  constructor(owner) {
    this.owner = owner;
  }
  get total() {
    return this.items?.length ?? 0;
  }
  getLabel() {
    return this.owner;
  }
  add(item, quantity) {
    return quantity;
  }
}

export const tables = {
  types: { Cart, Item },
  groups: { Buyer, Costly },
  constraints: { MultipleOf },
  payloads: { Severe },
};
