import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import mongoose from 'mongoose';
import { Allow, Each, Min, NotBlank, NotEmpty, Required, Valid, Values } from 'validate-on-call';
import { mongooseResolver } from 'validate-on-call/orm';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { classWith } from '../support/fixtures.js';

const ref = { type: mongoose.Types.ObjectId, ref: 'Owner' };
const Owners = mongoose.model(
  'Owner',
  new mongoose.Schema({ name: String, age: Number }, { autoCreate: false }),
);
const catSchema = new mongoose.Schema(
  {
    name: String,
    lives: Number,
    owner: ref,
    friends: [ref],
    breeder: ref,
    home: { city: String, zip: String },
    visits: [{ note: String, vet: ref }],
  },
  { autoCreate: false },
);
catSchema.virtual('fans', { ref: 'Owner', localField: 'name', foreignField: 'name' });
const Cats = mongoose.model('Cat', catSchema);

@Required()
class Owner {
  @NotBlank() name: string;
  @Min(0) age: number;
}
@Required()
class Home {
  @NotBlank() city: string;
  @NotBlank() zip: string;
}
@Required()
class Visit {
  @NotBlank() note: string;
  @Valid(() => Owner) vet: Owner;
}
@Required()
class Cat {
  @NotBlank() name: string;
  @Min(1) lives: number;
  @Valid(() => Owner) owner: Owner;
  @Each(Valid(() => Owner)) friends: Owner[];
  @Allow() breeder: unknown;
  @Valid(() => Home) home: Home;
  @Each(Valid(() => Visit)) visits: Visit[];
  @NotEmpty() fans: Owner[];
}

const roomSchema = new mongoose.Schema({
  size: String,
  use: { type: String, alias: 'purpose' },
  keeper: ref,
});
roomSchema.virtual('guests', { ref: 'Owner', localField: 'keeper', foreignField: '_id' });
const holding = (type) => ({
  one: type,
  list: [type],
  grid: [[type]],
  map: { type: Map, of: type },
  nested: { list: [type] },
});
const Houses = mongoose.model(
  'House',
  new mongoose.Schema(holding(roomSchema), { autoCreate: false }),
);
const Clubs = mongoose.model('Club', new mongoose.Schema(holding(ref), { autoCreate: false }));

@Required()
class Room {
  @NotBlank() size: string;
  @NotBlank() purpose: string;
  @Valid(() => Owner) keeper: Owner;
  @NotEmpty() guests: Owner[];
}
const inList = (rule) => Valid(() => classWith({ list: [Each(rule)] }));
// The property, its path in a projection, its rule, its value around an item, and the item in it.
const containers = [
  ['one', 'one', (rule) => rule, (item) => item, (value) => value],
  ['list', 'list', Each, (item) => [item], (value) => value[0]],
  ['grid', 'grid', (rule) => Each(Each(rule)), (item) => [[item]], (value) => value[0][0]],
  ['map', 'map.7', Values, (item) => ({ 7: item }), (value) => value.get('7')],
  ['nested', 'nested.list', inList, (item) => ({ list: [item] }), (value) => value.list[0]],
];

const id = new mongoose.Types.ObjectId();
const stored = {
  _id: id,
  name: 'Tom',
  lives: 0,
  owner: id,
  friends: [id],
  breeder: id,
  home: { city: 'Bonn', zip: '1' },
  visits: [{ note: 'a', vet: id }],
};

onBothBackEnds('with Mongoose', ({ create }) => {
  const validator = create({ traversableResolver: mongooseResolver() });
  // Without a connection, Mongoose queues every command.
  const queued = () =>
    [Cats, Owners, Houses, Clubs].flatMap(({ collection }) => collection.queue).length;

  async function check(document, as = Cat) {
    const found = summary(await validator.validateAsync(document, { as }));
    validator.serialize(as, document);
    await new Promise(setImmediate);
    expect(queued()).toBe(0);
    return found;
  }

  test('a reference is left alone until it is populated', async () => {
    const cat = Cats.hydrate(stored);
    expect(summary(create().validate(cat, { as: Cat }))).toContain('owner.name: NotBlank');
    expect(await check(cat)).toEqual(['lives: Min']);
    expect(JSON.stringify(validator.serialize(Cat, cat))).toBe(
      JSON.stringify({
        name: 'Tom',
        lives: 0,
        breeder: id,
        home: stored.home,
        visits: [{ note: 'a' }],
      }),
    );
    const nameless = () => Owners.hydrate({ _id: new mongoose.Types.ObjectId(), name: '', age: 1 });
    cat.owner = nameless();
    cat.friends = [nameless()];
    cat.visits[0].vet = nameless();
    cat.fans = [];
    expect(await check(cat)).toEqual([
      'lives: Min',
      'owner.name: NotBlank',
      'friends[0].name: NotBlank',
      'visits[0].vet.name: NotBlank',
      'fans: NotEmpty',
    ]);
  });

  test('what a projection leaves out is left alone, in nested objects too', async () => {
    const partial = { _id: id, home: { city: '' }, visits: [{ vet: id }] };
    expect(await check(Cats.hydrate(partial, { 'home.city': 1, 'visits.vet': 1 }))).toEqual([
      'home.city: NotBlank',
    ]);
    expect(await check(Cats.hydrate({ ...stored, lives: undefined }, { lives: 0 }))).toEqual([]);
  });

  describe.each(containers)('in %s', (name, path, within, around, itemOf) => {
    const classOf = (type) => classWith({ [name]: [within(Valid(() => type))] });
    const faults = async (...call) => (await check(...call)).map((text) => text.split('.').at(-1));

    test('a reference is left alone until it is populated', async () => {
      expect(await check(Clubs.hydrate({ [name]: around(id) }), classOf(Owner))).toEqual([]);
      const populated = { [name]: around({ _id: id, name: '', age: 1 }) };
      const club = Clubs.hydrate(populated, undefined, { hydratedPopulatedDocs: true });
      expect(await faults(club, classOf(Owner))).toEqual(['name: NotBlank']);
    });

    test.each([
      [undefined, ['size: NotBlank', 'purpose: NotBlank']],
      [{ [`${path}.use`]: 1 }, ['purpose: NotBlank']],
      [{ [`${path}.use`]: 0 }, ['size: NotBlank']],
    ])('a subdocument goes by the projection %j, also on its own', async (projection, missing) => {
      const house = Houses.hydrate({ [name]: around({ _id: id, keeper: id }) }, projection);
      expect(await faults(itemOf(house[name]), Room)).toEqual(missing);
      expect(await faults(house, classOf(Room))).toEqual(missing);
    });

    test('a loaded subdocument stays partial when it is changed', async () => {
      const house = Houses.hydrate(
        { [name]: around({ _id: id, use: 'a' }) },
        { [`${path}.use`]: 1 },
      );
      itemOf(house[name]).use = '';
      house.list?.push({ size: 's', use: 'b', keeper: id });
      expect(await faults(house, classOf(Room))).toEqual(['purpose: NotBlank']);
    });

    test('a new subdocument of a partly loaded document is checked in full', async () => {
      const house = Houses.hydrate({ _id: id }, { [`${path}.use`]: 1 });
      house[name] = around({ use: 'sleep', keeper: id });
      expect(await faults(house, classOf(Room))).toEqual(['size: NotBlank']);
    });
  });

  test('a new document is checked in full', async () => {
    expect(await check(new Cats({ name: 'Tom', lives: 1, home: { city: 'Bonn' } }))).toEqual([
      'owner: NotNull',
      'breeder: NotNull',
      'home.zip: NotBlank',
    ]);
  });
});
