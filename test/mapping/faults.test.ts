import { expect, test } from '@jest/globals';
import {
  createMapping,
  createValidator,
  Email,
  Min,
  NotNull,
  Type,
  ValidationError,
} from 'validate-on-call';
import { summary, thrownBy } from '../support/back-ends.js';

class Base {
  id;
  save() {}
}
class Cart extends Base {
  items;
  @Type(Map) rates;
  @Type(String) name;
  @Type(Array) tags;
  constructor(owner) {
    super();
  }
  getTotal() {}
  getPage(number = 1) {}
  add(sku, quantity) {}
}

const cart = () => createMapping().type(Cart);
const faultOf = (...mappings) => thrownBy(() => createValidator({ mappings }).describe(Cart));

test.each([
  ['Cart is', () => cart().type(Cart)],
  ['Cart.items is', () => cart().field('items').field('items')],
  ['Cart.add is', () => cart().method('add').method('add')],
  ['new Cart is', () => cart().ctor().ctor()],
  ['Cart.getTotal is', () => cart().getter('total').method('getTotal')],
  ['Cart.add, parameter 1, is', () => cart().method('add').parameter(1).parameter(1)],
  ['Cart.add, returnValue, is', () => cart().method('add').returnValue().returnValue()],
  ['Cart.add, crossParameter, is', () => cart().method('add').crossParameter().crossParameter()],
  [
    'Cart.items (container element 0) is',
    () => cart().field('items').containerElementType().containerElementType(0),
  ],
  [
    'Cart.rates (container element 1, 0) is',
    () => cart().field('rates').containerElementType(1, 0).containerElementType('values', 0),
  ],
  [
    'The constraint Min is',
    () => createMapping().constraintDefinition(Min).constraintDefinition(Min),
  ],
])('refuses a repeat: %s described twice', (start, mapping) => {
  const fault = faultOf(mapping());
  expect(fault).toBeInstanceOf(ValidationError);
  expect(fault).toMatchObject({
    code: 'INVALID_MAPPING',
    message: `${start} described twice. Say it all in one place.`,
  });
});

test('refuses one class in two mappings, but not one mapping given twice', () => {
  expect(faultOf(cart(), cart()).message).toMatch(/^Cart is described twice/);
  const mapping = cart().field('items').constraint(NotNull());
  expect(summary(createValidator({ mappings: [mapping, mapping] }).validate(new Cart()))).toEqual([
    'items: NotNull',
  ]);
});

test.each([
  ['Cart has no field itmes. Did you mean items?', () => cart().field('itmes')],
  ['Cart has no field colour. Declare it', () => cart().field('colour')],
  ['Cart has no method ad. Did you mean add?', () => cart().method('ad')],
  ['Cart has no method toString', () => cart().method('toString')],
  ['Cart has no method constructor', () => cart().method('constructor')],
  ['Cart has no static method add', () => cart().staticMethod('add')],
  ['Cart has no getter page', () => cart().getter('page')],
  ['Cart has no getter items', () => cart().getter('items')],
  ['Cart.add is a method', () => cart().field('add')],
  ['Cart inherits id. Describe it on Base', () => cart().field('id')],
  ['Cart inherits save. Describe it on Base', () => cart().method('save')],
  ['Object cannot carry rules', () => createMapping().type(Object)],
  [
    'Email is left without a validator',
    () => createMapping().constraintDefinition(Email).includeExistingValidators(false),
  ],
])('refuses what does not fit the class: %s', (start, mapping) => {
  expect(faultOf(mapping())).toMatchObject({
    code: 'INVALID_MAPPING',
    message: expect.stringContaining(start),
  });
});

test('takes a field that the class does not show if it is marked undeclared', () => {
  const mapping = cart()
    .field('colour', { undeclared: true })
    .constraint(NotNull())
    .field('id', { undeclared: true })
    .constraint(NotNull());
  expect(summary(createValidator({ mappings: [mapping] }).validate(new Cart()))).toEqual([
    'colour: NotNull',
    'id: NotNull',
  ]);
});

test('warns of a likely misspelling where the class does not list its fields', () => {
  function Old() {
    this.items = [];
  }
  const warnings = [];
  const mapping = createMapping().type(Old).field('items').field('itmes').field('colour');
  createValidator({ mappings: [mapping], onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([
    'Old shows no field itmes. Did you mean items? If not, mark it undeclared.',
  ]);
});

test.each([
  ['Cart.name: its type String has no elements', () => cart().field('name').containerElementType()],
  [
    'Cart.rates: its container has several slots',
    () => cart().field('rates').containerElementType(),
  ],
  [
    'Cart.rates: no value extractor serves slot 2',
    () => cart().field('rates').containerElementType(2),
  ],
  ['Cart.tags: its type Array has no values', () => cart().field('tags').containerElementType(1)],
])('refuses a slot that is not there: %s', (start, mapping) => {
  const fault = faultOf(mapping().constraint(NotNull()));
  expect(fault).toBeInstanceOf(ValidationError);
  expect(fault.message).toContain(start);
});

test.each([
  [
    'Cart.add has no parameter at index 2. It has sku, quantity',
    () => cart().method('add').parameter(2),
  ],
  ['new Cart has no parameter at index 1', () => cart().ctor().parameter(1)],
  ['parameter takes an index, not -1', () => cart().method('add').parameter(-1)],
  ['type takes a class, not undefined', () => createMapping().type(undefined)],
  ['constraint takes rules, but got the function NotNull', () => cart().constraint(NotNull)],
  ['constraintDefinition takes a constraint', () => createMapping().constraintDefinition(Min(1))],
  ['containerElementType takes', () => cart().field('items').containerElementType('key')],
  ['ignoreAnnotations takes true or false', () => cart().ignoreAnnotations('false')],
  [
    'validateOnCall in Cart: mode must be',
    () => cart().method('add').validateOnCall({ mode: 'ALL' }),
  ],
  ['mappings must list what createMapping returns', () => ({})],
])('refuses a bad argument: %s', (start, mapping) => {
  const fault = thrownBy(() => createValidator({ mappings: [mapping()] }));
  expect(fault).toBeInstanceOf(TypeError);
  expect(fault.message).toContain(start);
});
