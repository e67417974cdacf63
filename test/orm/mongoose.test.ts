import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import mongoose from 'mongoose';
import { Allow, Each, Min, NotBlank, NotEmpty, Required, Valid } from 'validate-on-call';
import { mongooseResolver } from 'validate-on-call/orm';
import { onBothBackEnds, summary } from '../support/back-ends.js';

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
  const queued = () => [Cats, Owners].flatMap(({ collection }) => collection.queue).length;

  async function check(cat) {
    const found = summary(await validator.validateAsync(cat, { as: Cat }));
    validator.serialize(Cat, cat);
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

  test('a new document is checked in full', async () => {
    expect(await check(new Cats({ name: 'Tom', lives: 1, home: { city: 'Bonn' } }))).toEqual([
      'owner: NotNull',
      'breeder: NotNull',
      'home.zip: NotBlank',
    ]);
  });
});
