import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import { lastValueFrom, of, toArray } from 'rxjs';
import {
  Allow,
  AnyOf,
  Each,
  Elements,
  Email,
  IfPresent,
  Keys,
  Min,
  NotBlank,
  NotNull,
  Tuple,
  Type,
  Valid,
  Values,
  WireName,
} from 'validate-on-call';
import { onBothBackEnds, thrownBy } from '../support/back-ends.js';
import { Optional, valueExtractors } from '../support/containers.js';
import { classWith, make } from '../support/fixtures.js';

class PublicUser {
  @Min(1) id: number;
  @WireName('full_name') @NotBlank() get name(): string {
    return 'unused';
  }
}
class User extends PublicUser {
  @NotBlank() passwordHash = 'secret';
  id = 1;
  get name() {
    return 'Ada';
  }
}
const user = new User();
const shown = { id: 1, full_name: 'Ada' };
const asUser = Valid(() => PublicUser);

onBothBackEnds('serialize', ({ validator, create }) => {
  const within = (rules, value, using = validator) =>
    using.serialize(classWith({ value: rules }), { value }).value;

  test('follows the declared class and not that of the instance, reads getters, and does not validate', () => {
    expect(validator.serialize(PublicUser, user)).toStrictEqual(shown);
    expect(
      validator.serialize(PublicUser, { id: -1, name: null, passwordHash: 'x' }),
    ).toStrictEqual({ id: -1, full_name: null });
    expect([null, undefined].map((value) => validator.serialize(PublicUser, value))).toEqual([
      null,
      undefined,
    ]);
  });

  test.each([
    ['a list', [Each(asUser)], [user, null], [shown, null]],
    ['a Set', [Each(asUser)], new Set([user]), [shown]],
    ['a generator', [Each(asUser)], [user].values(), [shown]],
    ['a record', [Values(Each(asUser))], { a: [user] }, { a: [shown] }],
    [
      'a Map',
      [Keys(Type(Date)), Values(asUser)],
      new Map([[new Date(0), user]]),
      { '1970-01-01T00:00:00.000Z': shown },
    ],
    ['a tuple', [Tuple([Type(BigInt)], [asUser])], [1n, user], ['1', shown]],
    ['AnyOf', [AnyOf([Type(String)], [Each(asUser)], [asUser])], [user], [shown]],
    ['the legacy cascade', [Type(Array), asUser], [user], [shown]],
    ['a list where one was declared', [asUser], [[user]], [[shown]]],
    ['Type alone', [Type(() => PublicUser)], user, shown],
    [
      'a bare Valid, by the class of the value',
      [Valid()],
      user,
      { ...shown, passwordHash: 'secret' },
    ],
    ['a Date', [Type(Date)], new Date(5), new Date(5)],
    [
      'any data',
      [Allow()],
      { a: [1n, new Set([2]), new Map([[3, 4n]])] },
      { a: ['1', [2], { 3: '4' }] },
    ],
  ])('gives plain data for %s', (_, rules, value, expected) => {
    expect(within(rules, value)).toStrictEqual(expected);
  });

  test('takes the class of an AnyOf from the instance, or else from the rules that the value passes', () => {
    const [mail, phone] = [
      classWith({ to: [NotNull(), Email()] }),
      classWith({ to: [NotNull()], area: [IfPresent()] }),
    ];
    const rules = [AnyOf([Valid(() => mail)], [Valid(() => phone)])];
    expect(within(rules, { to: 'a@b', area: 1 })).toEqual({ to: 'a@b' });
    expect(within(rules, { to: '5', area: 1 })).toEqual({ to: '5', area: 1 });
    expect(within(rules, make(phone, { to: 'a@b', area: 1 }))).toEqual({ to: 'a@b', area: 1 });
  });

  test("sends a union's tag, and refuses an object whose class it cannot tell", () => {
    const rules = [Each(Valid({ discriminator: 'kind', types: { user: () => PublicUser } }))];
    expect(validator.serialize(rules, [user, { kind: 'user', id: 2, secret: 1 }])).toEqual([
      { kind: 'user', ...shown },
      { kind: 'user', id: 2 },
    ]);
    expect(() => validator.serialize(rules, [{ kind: 'admin', secret: 1 }])).toThrow(
      /its kind is none of user/,
    );
  });

  test.each([
    ['a list', [Each(asUser)], [user, { items: [user] }, new Map([['a', user]])]],
    ['a list', [Each(Each(asUser))], [[user], new Set([{ ...user }])]],
    ['a record', [Values(asUser)], [user, [user], new Set([user])]],
    ['a tuple of length 1', [Tuple([asUser])], [user, [user, user], new Set([user])]],
    ['of a type that its AnyOf allows', [AnyOf([asUser], [Type(String)])], [[user]]],
    ['of a type that its AnyOf allows', [AnyOf([Each(asUser)], [Type(String)])], [user]],
  ])('refuses an object that is not %s, rather than send it whole', async (shape, rules, all) => {
    const refusal = `cannot be serialized, since it is not ${shape}.`;
    for (const value of all) {
      expect(() => within(rules, value)).toThrow(refusal);
      await expect(validator.serialize(rules, Promise.resolve(value))).rejects.toThrow(refusal);
    }
    expect(within(rules, null)).toBe(null);
  });

  test('serializes what a promise or a stream gives', async () => {
    async function* users() {
      yield user;
    }
    expect(await validator.serialize(PublicUser, Promise.resolve(user))).toEqual(shown);
    expect(
      await lastValueFrom(validator.serialize(PublicUser, of(user, user)).pipe(toArray())),
    ).toEqual([shown, shown]);
    expect(await validator.serialize(PublicUser, users()).next()).toEqual({
      done: false,
      value: shown,
    });
  });

  test('awaits a promise in a property only if it may give one', async () => {
    const post = classWith({ authors: [Each(asUser)], editor: [asUser] }, { name: 'Post' });
    const value = { authors: Promise.resolve([user]), editor: Promise.resolve(undefined) };
    expect(await validator.serialize(post, Promise.resolve(value))).toStrictEqual({
      authors: [shown],
    });
    expect(() => validator.serialize(post, value)).toThrow(/Post.authors holds a promise/);
  });

  test('refuses a cycle by name, and repeats an object that is only shared', async () => {
    for (const form of ['named', 'bare', 'list']) {
      const named = Valid(() => node);
      const node = classWith(
        { next: [{ named, bare: Valid(), list: Each(named) }[form]] },
        { name: 'Node' },
      );
      const first = new node();
      first.next = form === 'list' ? [first] : first;
      expect(thrownBy(() => validator.serialize(node, first)).message).toMatch(
        /^Node contains itself/,
      );
    }
    const loop = [];
    loop.push({ loop });
    expect(() => within([Allow()], loop)).toThrow(/Subject.value contains itself/);
    expect(within([Each(asUser)], [user, user])).toEqual([shown, shown]);
    const lazy = classWith({ next: [Each(Valid(() => lazy))] });
    const start = new lazy();
    start.next = Promise.resolve([start, start]);
    await expect(validator.serialize(lazy, Promise.resolve(start))).rejects.toMatchObject({
      code: 'DEPTH_LIMIT',
      inReturnValue: true,
    });
  });

  test('says so if it sends an object whole, and under strict sends none', () => {
    class Entity {
      secret = 1;
    }
    const warnings = [];
    const lax = create({ onWarning: ({ message }) => warnings.push(message) });
    const strict = create({ strict: true });
    for (const value of [new Decimal(1), Buffer.from('a'), 'text', [1]])
      within([NotNull()], value, strict);
    within([Allow()], new Entity(), strict);
    for (const value of [new Entity(), { secret: 1 }, [new Entity()]]) {
      expect(() => within([NotNull()], value, strict)).toThrow(
        /Subject.value holds an object of no declared class/,
      );
      expect(within([NotNull()], value, lax)).toEqual(value);
    }
    expect(warnings).toHaveLength(1);
    expect(() =>
      within([Elements(Optional, 0, asUser)], new Optional(user), create({ valueExtractors })),
    ).toThrow(/no form for the contents of Optional/);
  });
});
