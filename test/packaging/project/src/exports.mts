// Nest projects set `declaration`, under which an export's inferred type must have a public name.
import * as v from 'validate-on-call';

export class Cart {
  items: string[] = [];
  add(count: number): number {
    return count;
  }
}

export const rules = [
  v.Size({ max: 9 }),
  v.Min(1),
  v.Past(),
  v.DurationMin({ days: 1 }),
  v.OneOf(['a']),
  v.Each(v.Min(1)),
  v.Values(v.Size({ max: 1 })),
  v.Type(Date),
] as const;
export const Even = v.defineConstraint({
  name: 'Even',
  isValid: (value: number) => value % 2 === 0,
});
export const Create = v.group('Create');
export const schema = v.schemaOf(Cart);
export const description = v.createValidator().describe(Cart).property('items');
export const typed = v.schemaOf(Cart, { typedInput: true });
export const shapes = [v.AnyOf([v.Email()], [v.Min(1)]), v.Tuple([v.Min(1)]), v.Upload()] as const;
export const Joined = v.IntersectionOf(Cart, Cart);
export class Patch extends v.PartialOf(Cart) {}

const cart = () => v.createMapping().type(Cart);
export const mappings = [
  cart(),
  cart().field('items'),
  cart().field('items').containerElementType(),
  cart().method('add'),
  cart().method('add').parameter(0),
  cart().method('add').crossParameter(),
  cart().method('add').returnValue(),
] as const;
