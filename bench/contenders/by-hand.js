import { guardedCalls, POSTCODE, SKU, verdicts } from '../support/shared.js';

const isObject = (value) => typeof value === 'object' && value !== null;
const isText = (value, min, max) =>
  typeof value === 'string' && value.length >= min && value.length <= max;
const isInteger = (value, min, max) => Number.isInteger(value) && value >= min && value <= max;
const isSku = (value) => typeof value === 'string' && SKU.test(value);

const person = (value) =>
  isObject(value) &&
  isInteger(value.id, 1, Infinity) &&
  isText(value.name, 1, 50) &&
  isSku(value.code) &&
  isInteger(value.age, 0, 150) &&
  typeof value.active === 'boolean';

function order(value, maxPrice = Infinity) {
  if (!isObject(value) || !isText(value.id, 1, 36)) return false;
  const { customer, lines } = value;
  if (!isObject(customer) || !isText(customer.name, 1, 50) || typeof customer.vip !== 'boolean')
    return false;
  if (typeof customer.postcode !== 'string' || !POSTCODE.test(customer.postcode)) return false;
  if (!Array.isArray(lines) || lines.length === 0) return false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    if (!isObject(line) || !isSku(line.sku) || !isInteger(line.quantity, 1, 99)) return false;
    if (typeof line.price !== 'number' || !(line.price >= 0 && line.price <= maxPrice))
      return false;
  }
  return true;
}

const tree = (value) =>
  isObject(value) &&
  isText(value.name, 1, 50) &&
  Array.isArray(value.children) &&
  value.children.every(tree);

export default function () {
  return {
    ...verdicts((check) => check, {
      person,
      order,
      tree,
      submission: (value) => isObject(value) && order(value.order, 1000),
    }),
    ...guardedCalls(
      isSku,
      (value) => isInteger(value, 1, 99),
      (value) => isText(value, 0, 50),
      (value) => typeof value === 'number' && value >= 1,
    ),
  };
}
