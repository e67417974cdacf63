import { describe, expect, test } from '@jest/globals';
import {
  ConvertGroup,
  createMapping,
  createValidator,
  DecimalMin,
  Default,
  DefaultSequence,
  Each,
  Email,
  Keys,
  Length,
  Max,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  ParameterScriptAssert,
  Pattern,
  Positive,
  Range,
  Returns,
  ScriptAssert,
  Self,
  Size,
  Url,
  Valid,
  Values,
} from 'validate-on-call';
import { loadConfig } from 'validate-on-call/config';
import { onBothBackEnds } from '../support/back-ends.js';
import { Buyer, Costly, MultipleOf, Severe, tables } from './shop/model.js';

const named = NotBlank({ groups: [Default, Buyer], message: 'Größe für Käufer fehlt' });
const code = Pattern('[a-z]+-\\d+', { flags: 'i' });
const priced = DecimalMin('0.01', { inclusive: false, groups: [Buyer] });
const small = ScriptAssert('_this.total < 3 && _this.total >= 0', { groups: [Costly] });
const few = Size({ max: 5, message: '{Size.message}!' });

class Item {
  @named @code sku;
  @priced price;
  @Range({ min: 1, max: 99 }) @MultipleOf(2, { payload: [Severe] }) quantity;
}

@DefaultSequence(Self, Costly)
@small
@Returns(Valid())
class Cart {
  @NotNull() @Email() owner;
  @Url({ protocol: 'https' }) site;
  @few @Each(NotNull(), Valid(), ConvertGroup({ to: Buyer })) items;
  @Keys(NotBlank()) @Values(Each(Length({ max: 3 }))) tags;
  constructor(@NotBlank() owner) {
    this.owner = owner;
  }
  @Min(1) get total() {
    return this.items?.length ?? 0;
  }
  @NotEmpty() getLabel() {
    return this.owner;
  }
  @ParameterScriptAssert('quantity != 0')
  @Returns(Max(10))
  add(@NotNull() @Valid(() => Item) item, @Positive() quantity) {
    return quantity;
  }
}

function fluent({ Cart, Item }) {
  // prettier-ignore
  return createMapping()
    .type(Item)
      .field('sku').constraint(named).constraint(code)
      .field('price').constraint(priced)
      .field('quantity').constraint(Range({ min: 1, max: 99 }), MultipleOf(2, { payload: [Severe] }))
    .type(Cart).defaultGroupSequence(Self, Costly).constraint(small)
      .field('owner').constraint(NotNull(), Email())
      .field('site').constraint(Url({ protocol: 'https' }))
      .field('items').constraint(few)
        .containerElementType().constraint(NotNull()).valid().convertGroup(Default).to(Buyer)
      .field('tags')
        .containerElementType(0).constraint(NotBlank())
        .containerElementType(1, 0).constraint(Length({ max: 3 }))
      .getter('total').constraint(Min(1))
      .getter('label').constraint(NotEmpty())
      .ctor().parameter(0).constraint(NotBlank()).returnValue().valid()
      .method('add')
        .parameter(0).constraint(NotNull()).valid(() => Item)
        .parameter(1).constraint(Positive())
        .crossParameter().constraint(ParameterScriptAssert('quantity != 0'))
        .returnValue().constraint(Max(10));
}

const file = (name) => () => loadConfig(new URL(`shop/${name}`, import.meta.url), tables);
const ways = [
  ['the fluent API', () => ({ mappings: [fluent(tables.types)] })],
  ['YAML', file('shop.yaml')],
  ['JSON', file('shop.json')],
  ['XML', file('META-INF/shop.xml')],
  ['XML named by validation.xml', file('META-INF/validation.xml')],
];

/** The two sets of classes are compared by name. */
function descriptions(validator, { Cart, Item }) {
  const byName = (_, value) =>
    typeof value === 'function' ? value.name : typeof value === 'symbol' ? String(value) : value;
  return JSON.parse(JSON.stringify([validator.describe(Cart), validator.describe(Item)], byName));
}

function verdicts(validator, { Cart, Item }) {
  const item = (values) => Object.assign(new Item(), values);
  const good = item({ sku: 'AB-1', price: '2.50', quantity: 2 });
  const cart = (values) => Object.assign(new Cart('buyer@example.com'), values);
  const { executables } = validator;
  const tags = new Map([[' ', ['long']]]);
  return [
    validator.validate(cart({ items: [good] })),
    validator.validate(cart({ items: [good, good, good] })),
    validator.validate(cart({ owner: '', site: 'http://a.example', tags })),
    validator.validate(cart({ items: [item({ price: 0.01 }), null, good, good, good, good] })),
    executables.validateParameters(cart({}), 'add', [{ sku: '?', quantity: 101 }, 0]),
    executables.validateReturnValue(cart({}), 'add', 11),
    executables.validateConstructorParameters(Cart, [' ']),
    executables.validateConstructorReturnValue(Cart, cart({})),
  ].map((found) =>
    found.map(({ path, constraint, message }) => `${path} ${constraint}: ${message}`),
  );
}

onBothBackEnds('one model', ({ create, validator: decorated }) => {
  test('has violations of each kind, so that agreeing on them means something', () => {
    const counts = verdicts(decorated, { Cart, Item }).map(({ length }) => length);
    expect(counts).toEqual([0, 1, 6, 4, 5, 1, 1, 1]);
  });

  describe.each(ways)('declared by %s', (_, options) => {
    test('is described as with decorators', async () => {
      expect(descriptions(create(await options()), tables.types)).toEqual(
        descriptions(decorated, { Cart, Item }),
      );
    });

    test('gives the violations that decorators give', async () => {
      expect(verdicts(create(await options()), tables.types)).toEqual(
        verdicts(decorated, { Cart, Item }),
      );
    });
  });
});

test.each(ways)('%s compiles to the code that decorators compile to', async (_, options) => {
  const compiled = (given, types) => {
    const sources = [];
    verdicts(createValidator({ ...given, onCompile: (source) => sources.push(source) }), types);
    return sources;
  };
  const expected = compiled({}, { Cart, Item });
  expect(expected.length).toBeGreaterThan(3);
  expect(compiled(await options(), tables.types)).toEqual(expected);
});
