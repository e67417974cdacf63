import { expect, test } from '@jest/globals';
import {
  ConvertGroup,
  Each,
  group,
  Min,
  NotNull,
  Null,
  Returns,
  ScriptAssert,
  Valid,
  ValidationError,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith, fails, make, nodesOf, watched } from '../support/fixtures.js';

const Extra = group('Extra');

class Address {
  @NotNull() zip;
}
class Abroad extends Address {
  @NotNull() country;
}
class Link {
  @NotNull() name;
  @NotNull({ groups: [Extra] }) extra;
  @Valid(() => Link) next;
  @Valid(() => Link) @ConvertGroup({ to: Extra }) converted;
  @Each(Min(0)) numbers;
}

onBothBackEnds('a cascade', ({ validator }) => {
  const check = (rules, value, options?) => summary(checkValue(validator, rules, value, options));

  test('follows only what is marked, at any depth, and skips null', () => {
    expect(check([NotNull()], new Address())).toEqual([]);
    expect(check([Valid()], null)).toEqual([]);
    expect(check([Each(Valid())], [null, undefined, new Address()])).toEqual([
      'value[2].zip: NotNull',
    ]);
    expect(check([Valid(() => Link)], { name: 'a', next: { name: 'b', next: {} } })).toEqual([
      'value.next.next.name: NotNull',
    ]);
  });

  test('goes by the class of each object, and by the named class for any other', () => {
    class Stranger {}
    expect(
      check([Each(Valid(() => Address))], [new Abroad(), {}, Object.create(null), new Stranger()]),
    ).toEqual([
      'value[0].zip: NotNull',
      'value[0].country: NotNull',
      'value[1].zip: NotNull',
      'value[2].zip: NotNull',
      'value[3].zip: NotNull',
    ]);
  });

  test('is not misled by a key named constructor', () => {
    expect(check([Valid(() => Address)], { constructor: 'x' })).toEqual(['value.zip: NotNull']);
    const type = classWith({ constructor: [NotNull()], toString: [NotNull()] });
    expect(summary(validator.validate({}, { as: type }))).toEqual([
      'constructor: NotNull',
      'toString: NotNull',
    ]);
  });

  test('never passes a plain object for want of a class', () => {
    expect(thrownBy(() => check([Valid()], {})).code).toBe('UNKNOWN_CLASS');
    expect(thrownBy(() => validator.validate({})).code).toBe('UNKNOWN_CLASS');
    expect(thrownBy(() => validator.validate([new Address()])).code).toBe('UNKNOWN_CLASS');
    expect(summary(validator.validate({}, { as: Address }))).toEqual(['zip: NotNull']);
    expect(summary(validator.compile(Address)({}))).toEqual(['zip: NotNull']);
  });

  test.each([
    [5],
    ['text'],
    [true],
    [[]],
    [new Map()],
    [new Date()],
    [Promise.resolve()],
    [() => 1],
  ])('reports %p as of the wrong kind, and nothing else', (value) => {
    expect(check([fails('Other'), Valid(() => Address)], value)).toEqual(['value: Type']);
  });

  test('skips a class-level constraint above a value of the wrong kind', () => {
    @ScriptAssert((order) => order.lines.every(Boolean))
    class Order {
      @Each(Min(1)) lines;
    }
    expect(summary(validator.validate(make(Order, { lines: 5 })))).toEqual(['lines: Type']);
    expect(summary(validator.validate(make(Order, { lines: [0] })))).toEqual([
      ': ScriptAssert',
      'lines[0].<list element>: Min',
    ]);
  });

  test('fires in every group, and after a failed constraint', () => {
    expect(check([fails('Own', Extra), Valid()], new Link(), { groups: [Extra] })).toEqual([
      'value: Own',
      'value.extra: NotNull',
    ]);
  });

  test('stops at an object that is on its path in the same group', () => {
    const [first, second] = [new Link(), new Link()];
    first.next = second;
    second.next = first;
    expect(summary(validator.validate(first))).toEqual(['name: NotNull', 'next.name: NotNull']);
  });

  test('enters an object again under a converted group', () => {
    const link = new Link();
    link.converted = link;
    expect(summary(validator.validate(link))).toEqual([
      'name: NotNull',
      'converted.extra: NotNull',
    ]);
  });

  test('reports a shared object at each path', () => {
    const address = new Address();
    const Trip = classWith({ from: [Valid()], to: [Valid()], stops: [Each(Valid())] });
    const trip = make(Trip, { from: address, to: address, stops: [address, null, address] });
    expect(summary(validator.validate(trip))).toEqual([
      'from.zip: NotNull',
      'to.zip: NotNull',
      'stops[0].zip: NotNull',
      'stops[2].zip: NotNull',
    ]);
  });

  test('reports through a large object that once led back to an open one', () => {
    const Root = classWith({ a: [Valid(() => Link)], b: [Valid(() => Link)] });
    const a = new Link();
    const b = make(Link, { name: 'b', next: a, numbers: Array(500).fill(1) });
    a.next = b;
    expect(summary(validator.validate(make(Root, { a, b })))).toEqual([
      'a.name: NotNull',
      'b.next.name: NotNull',
    ]);
  });

  test('picks the class of a union by its tag', () => {
    class Card {
      @NotNull() number;
    }
    class Bank {
      @NotNull() iban;
    }
    const union = Valid({ discriminator: 'kind', types: { card: () => Card, bank: () => Bank } });
    const payments = [
      { kind: 'card' },
      { kind: 'bank' },
      new Card(),
      { kind: 'toString' },
      {},
      { kind: ['card'] },
      5,
    ];
    expect(check([Each(union)], payments)).toEqual([
      'value[0].number: NotNull',
      'value[1].iban: NotNull',
      'value[2].number: NotNull',
      'value[3].kind: OneOf',
      'value[4].kind: OneOf',
      'value[5].kind: OneOf',
      'value[6].<list element>: Type',
    ]);
  });
});

onBothBackEnds('a traversable resolver', ({ create }) => {
  class Owner {
    reads = 0;
    @Null() @Valid() home = new Address();
    @NotNull() get lazy() {
      this.reads++;
      return null;
    }
  }
  const under = (traversableResolver) => create({ traversableResolver });

  test('keeps an unreachable property from being read', () => {
    const owner = new Owner();
    expect(under({ isReachable: () => false }).validate(owner)).toEqual([]);
    expect(owner.reads).toBe(0);
    expect(summary(under({}).validate(owner))).toEqual([
      'home: Null',
      'home.zip: NotNull',
      'lazy: NotNull',
    ]);
  });

  test('blocks only the cascade, and is asked that only of reachable cascades', () => {
    const asked = [];
    const isCascadable = (_, { name }) => (asked.push(name), false);
    expect(summary(under({ isCascadable }).validate(new Owner()))).toEqual([
      'home: Null',
      'lazy: NotNull',
    ]);
    under({ isCascadable, isReachable: () => false }).validate(new Owner());
    expect(asked).toEqual(['home']);
  });

  test.each(['isReachable', 'isCascadable'])('that throws in %s ends the call', (question) => {
    const error = thrownBy(() =>
      under({ [question]: () => JSON.parse('{') }).validate(new Owner()),
    );
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.cause.name).toBe('SyntaxError');
  });

  test('is told the holder, the property, the root class, the path and the kind of access', () => {
    const asked = [];
    const validator = under({
      isReachable: (holder, node, root, path, access) =>
        asked.push([holder, node.name, root, nodesOf({ path }), access]) > 0,
    });
    const owner = new Owner();
    validator.validate(owner);
    validator.validateValue(Address, 'zip', 1);
    expect(asked).toEqual([
      [owner, 'home', Owner, ['bean'], 'field'],
      [owner.home, 'zip', Owner, ['property home'], 'field'],
      [owner, 'lazy', Owner, ['bean'], 'getter'],
      [null, 'zip', Address, ['bean'], 'field'],
    ]);
  });

  test('is asked about properties only', () => {
    @fails('Whole')
    class Service {
      @Returns(Null(), Valid()) run(@Null() @Valid() address) {}
    }
    const asked = [];
    const validator = under({ isReachable: (_, { name }) => (asked.push(name), false) });
    expect(
      summary([
        ...validator.validate(new Service()),
        ...validator.executables.validateParameters(new Service(), 'run', [new Address()]),
        ...validator.executables.validateReturnValue(new Service(), 'run', new Address()),
      ]),
    ).toEqual([': Whole', 'run.address: Null', 'run.<return value>: Null']);
    expect(asked).toEqual(['zip', 'zip']);
  });
});

onBothBackEnds('failing fast', ({ create, validator }) => {
  test('ends at the first failed check', () => {
    const later = watched('Later', () => false);
    const rules = [Each(Min(5)), Each(later.rule)];
    expect(summary(checkValue(validator, rules, [1, 2], { failFast: true }))).toEqual([
      'value[0].<list element>: Min',
    ]);
    expect(checkValue(create({ failFast: true }), rules, [1, 2])).toHaveLength(1);
    expect(later.seen).toEqual([]);
    expect(checkValue(create({ failFast: true }), rules, [1, 2], { failFast: false })).toHaveLength(
      4,
    );
  });

  test("on a property skips only that object's class-level constraints", () => {
    @fails('Whole')
    class Person {
      @NotNull() name;
      @Valid() home = new Address();
    }
    const own = create({ failFastOnPropertyViolation: true });
    expect(summary(own.validate(new Person()))).toEqual(['name: NotNull', 'home.zip: NotNull']);
    expect(summary(own.validate(make(Person, { name: 'a' })))).toEqual([
      ': Whole',
      'home.zip: NotNull',
    ]);
    expect(summary(validator.validate(new Person()))).toEqual([
      ': Whole',
      'name: NotNull',
      'home.zip: NotNull',
    ]);
  });
});
