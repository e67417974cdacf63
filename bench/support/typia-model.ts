// The benchmark's rules for typia, which a compiler plugin turns into functions.
import typia, { type tags } from 'typia';

type Text<Min extends number, Max extends number> = string &
  tags.MinLength<Min> &
  tags.MaxLength<Max>;
type Integer<Min extends number, Max extends number> = number &
  tags.Type<'int32'> &
  tags.Minimum<Min> &
  tags.Maximum<Max>;
type Name = Text<1, 50>;
type Id = number & tags.Type<'int32'> & tags.Minimum<1>;
type Sku = string & tags.Pattern<'^[A-Z]{3}-\\d{4}$'>;
type Postcode = string & tags.Pattern<'^\\d{5}$'>;
type Quantity = Integer<1, 99>;
type Price = number & tags.Minimum<0>;

interface Person {
  id: Id;
  name: Name;
  code: Sku;
  age: Integer<0, 150>;
  active: boolean;
}

interface Form {
  firstName: Name;
  lastName: Name;
  email: string & tags.Format<'email'>;
  password: Text<8, 64>;
  age: Integer<18, 150>;
  role: 'admin' | 'editor' | 'viewer';
  street: Name;
  city: Name;
  postcode: Postcode;
  country: 'DE' | 'FR' | 'GB' | 'IT' | 'NL' | 'US';
  company?: string & tags.MaxLength<50>;
  bio?: string & tags.MaxLength<500>;
  newsletter: boolean;
  terms: true;
  interests: Name[];
}

interface Order<LinePrice = Price> {
  id: Text<1, 36>;
  customer: { name: Name; postcode: Postcode; vip: boolean };
  lines: { sku: Sku; quantity: Quantity; price: LinePrice }[] & tags.MinItems<1>;
}
type BoundedOrder = Order<Price & tags.Maximum<1000>>;

interface Account {
  id: string & tags.Format<'uuid'>;
  email: string & tags.Format<'email'>;
  born: string & tags.Format<'date'>;
  seen: string & tags.Format<'date-time'>;
}

type Event =
  | { kind: 'click'; x: Integer<0, 10_000>; y: Integer<0, 10_000> }
  | { kind: 'view'; page: Name }
  | { kind: 'purchase'; sku: Sku; quantity: Quantity };

interface Tree {
  name: Name;
  children: Tree[];
}

interface Catalogue {
  sections: { title: Name; products: { name: Name; tags: Name[]; sizes: Quantity[] }[] }[];
}

interface Search {
  q: Name;
  page: Id;
  limit: Integer<1, 100>;
  sort: 'name' | 'price' | 'newest';
  inStock: boolean;
}

interface Booking {
  guest: Name;
  code: Sku;
  seats: Quantity & tags.MultipleOf<2>;
  from: Integer<0, 365>;
  to: Integer<0, 365>;
}

/** The build adds `records`, a binder for each of many such types. */
export type Numbered<Index extends number> = Record<`id${Index}`, Id> &
  Record<`name${Index}`, Name> &
  Record<`count${Index}`, Integer<0, 150>> &
  Record<`active${Index}`, boolean>;

export const checks = {
  person: typia.createIs<Person>(),
  form: typia.createIs<Form>(),
  order: typia.createIs<Order>(),
  boundedOrder: typia.createIs<BoundedOrder>(),
  account: typia.createIs<Account>(),
  submission: typia.createIs<{ order: BoundedOrder }>(),
  batch: typia.createIs<{ events: Event[] }>(),
  tree: typia.createIs<Tree>(),
  catalogue: typia.createIs<Catalogue>(),
};

export const validateOrder = typia.createValidate<Order>();

export const binders = {
  order: typia.misc.createIsClone<Order>(),
  search: typia.http.createIsQuery<Search>(),
  booking: typia.misc.createIsClone<Booking>(),
};

export const parameters = [
  typia.createIs<Sku>(),
  typia.createIs<Quantity>(),
  typia.createIs<string & tags.MaxLength<50>>(),
  typia.createIs<number & tags.Minimum<1>>(),
];
