import {
  createMapping,
  createValidator,
  Default,
  Each,
  Email,
  group,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  ParameterScriptAssert,
  Params,
  ScriptAssert,
  Self,
  Size,
} from 'validate-on-call';
import { loadConfig } from 'validate-on-call/config';

const Buyer = group('Buyer');

class Item {
  sku = '';
}
class Money {
  cents = 0;
}
class Cart {
  items: Item[] = [];
  owner?: string | null;
  count = 0;
  notes = new Map<string, string[]>();
  limits: Record<string, number> = {};
  extra: unknown;
  private secret = '';
  constructor(owner: string, size = 0) {}
  static of(owner: string): Cart {
    return new Cart(owner);
  }
  get total(): number {
    return this.secret.length;
  }
  getLabel(): string {
    return '';
  }
  async add(quantity: number, sku?: string): Promise<Item> {
    return new Item();
  }
}
abstract class Shape {
  sides = 0;
}

const mapping = createMapping()
  .type(Cart)
  .constraint(ScriptAssert((cart: Cart) => cart.count > 0))
  .defaultGroupSequence(Self, Buyer)
  .validateOnCall({ types: ['ALL'] })
  .field('items')
  .constraint(NotEmpty(), Each(NotNull()))
  .containerElementType()
  .valid()
  .convertGroup(Default)
  .to(Buyer)
  .field('owner')
  .ignoreAnnotations()
  .constraint(Email())
  .field('notes')
  .containerElementType('keys')
  .constraint(NotBlank())
  .containerElementType(1)
  .constraint(Size({ max: 3 }))
  .containerElementType(1, 0)
  .constraint(Email())
  .field('limits')
  .containerElementType('values')
  .constraint(Min(0))
  .containerElementType(0)
  .constraint(Email())
  .field('extra')
  .constraint(Email())
  .field('secret', { undeclared: true })
  .constraint(NotBlank())
  .getter('total')
  .validateOnCall()
  .constraint(Min(0))
  .getter('label')
  .constraint(Email())
  .ctor()
  .parameter(1)
  .constraint(Min(0))
  .staticMethod('of')
  .constraint(Params({ owner: [NotBlank()] }))
  .method('add')
  .parameter(0)
  .constraint(Min(1))
  .parameter(1)
  .constraint(Email())
  .crossParameter()
  .constraint(ParameterScriptAssert((quantity: number) => quantity > 0))
  .returnValue()
  .valid(() => Item)
  .type(Shape)
  .field('sides')
  .constraint(Min(3))
  .constraintDefinition(Min)
  .includeExistingValidators(true)
  .validateType(Money)
  .with((money) => money.cents > 0)
  .validateType(String)
  .with((text) => text.startsWith('1'));

export async function make() {
  const loaded = await loadConfig('validation.yaml', {
    types: { Cart, Shape },
    groups: { Buyer },
    constraints: { Min },
  });
  return createValidator({ ...loaded, mappings: [mapping] });
}

const cart = createMapping().type(Cart);
// @ts-expect-error a misspelt field
cart.field('itmes');
// @ts-expect-error a method is not a field
cart.field('add');
// @ts-expect-error a field is not a method
cart.method('items');
// @ts-expect-error a misspelt getter
cart.getter('lable');
// @ts-expect-error an instance method is not static
cart.staticMethod('add');
// @ts-expect-error add has two parameters
cart.method('add').parameter(2);
// @ts-expect-error the constructor has two parameters
cart.ctor().parameter(2);
// @ts-expect-error a number is no address
cart.field('count').constraint(Email());
// @ts-expect-error nor is it one as a parameter
cart.method('add').parameter(0).constraint(Email());
// @ts-expect-error nor as the value of a record
cart.field('limits').containerElementType('values').constraint(Email());
// @ts-expect-error an item is no address
cart.method('add').returnValue().constraint(Email());
// @ts-expect-error a constraint must be called
cart.field('owner').constraint(NotNull);
// @ts-expect-error a field has no parameters
cart.field('owner').parameter(0);
// @ts-expect-error container elements follow their owner
cart.field('items').containerElementType().ignoreAnnotations();
// @ts-expect-error a conversion needs its target first
cart.field('items').convertGroup(Default).valid();
