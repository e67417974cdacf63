import {
  createMapping,
  createValidator,
  Email,
  NotBlank,
  NotEmpty,
  NotNull,
  Range,
  Type,
} from 'validate-on-call';
import { Line, Order, Stock } from './shop.js';

const mapping = createMapping();
const quantity = [Type(Number), NotNull(), Range({ min: 1, max: 99 })];

const line = mapping.type(Line);
line.field('sku').constraint(NotBlank());
line.field('quantity').constraint(...quantity);

const order = mapping.type(Order);
order.field('email').constraint(NotNull(), Email());
const lines = order.field('lines').constraint(NotEmpty());
lines
  .containerElementType()
  .constraint(NotNull())
  .valid(() => Line);

const reserve = mapping.type(Stock).method('reserve');
reserve.parameter(0).constraint(NotBlank());
reserve.parameter(1).constraint(...quantity);

export const validator = createValidator({ mappings: [mapping] });
