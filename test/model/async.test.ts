import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import {
  ConvertGroup,
  DefaultSequence,
  defineConstraint,
  Each,
  group,
  Min,
  NotNull,
  Params,
  Pattern,
  Returns,
  Self,
  sequence,
  Size,
  Valid,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith, make, watched } from '../support/fixtures.js';

const [A, B] = [group('A'), group('B')];
const AB = sequence('AB', [A, B]);

/** Refuses `'taken'`, and answers the later the earlier it is asked. */
function free(...groups) {
  let delay = 4;
  const isFree = async (value) => {
    for (let turn = delay--; turn > 0; turn--) await tick();
    return value !== 'taken';
  };
  return watched('Free', isFree, { async: true, groups });
}

onBothBackEnds('an asynchronous constraint', ({ create, validator }) => {
  const check = async (fields, values, options?, own = validator) =>
    summary(await own.validateAsync(make(classWith(fields), values), options));

  test('is reported in source order, whenever it answers', async () => {
    const fields = { names: [Each(free().rule)], id: [NotNull()] };
    expect(await check(fields, { names: ['taken', 'ok', 'taken'] })).toEqual([
      'names[0].<list element>: Free',
      'names[2].<list element>: Free',
      'id: NotNull',
    ]);
  });

  test('runs in the Async twin of each call, and makes the synchronous one throw', async () => {
    const { rule } = free();
    @Params({ name: [rule] })
    @Returns(Valid())
    class User {
      @rule name = 'taken';
      @rule rename(@rule name) {}
    }
    const { executables } = validator;
    const user = new User();
    for (const [holder, name, ...args] of [
      [validator, 'validate', user],
      [validator, 'validateProperty', user, 'name'],
      [validator, 'validateValue', User, 'name', 'taken'],
      [executables, 'validateParameters', user, 'rename', ['taken']],
      [executables, 'validateReturnValue', user, 'rename', 'taken'],
      [executables, 'validateConstructorParameters', User, ['taken']],
      [executables, 'validateConstructorReturnValue', User, user],
    ]) {
      expect(await holder[`${name}Async`](...args)).toMatchObject([{ constraint: 'Free' }]);
      expect(thrownBy(() => holder[name](...args))).toMatchObject({
        code: 'ASYNC_IN_SYNC_CALL',
        message: expect.stringMatching(/User.*Free.*Async/),
      });
    }
    expect(summary(await validator.compileAsync(User)(user))).toEqual(['name: Free']);
  });

  test('does not trouble a synchronous call in another group', () => {
    expect(checkValue(validator, [free(A).rule], 'taken')).toEqual([]);
  });

  test('that does not say so is an error rather than a pass', async () => {
    const { rule } = watched('Hidden', async () => false);
    await expect(check({ name: [rule] }, { name: 'x' })).rejects.toMatchObject({
      code: 'UNEXPECTED_PROMISE',
    });
  });

  test('runs only after the synchronous ones on its element have passed', async () => {
    const { rule, seen } = free();
    const rules = [rule, Size({ min: 3 })];
    expect(await check({ first: rules, second: rules }, { first: 'x', second: 'taken' })).toEqual([
      'first: Size',
      'second: Free',
    ]);
    expect(seen).toEqual(['taken']);
  });

  test('is awaited by a sequence, a redefined Default and a conversion', async () => {
    const fields = { name: [free(A).rule], id: [NotNull({ groups: [B] })] };
    const Redefining = classWith(fields, { rules: [DefaultSequence(Self, A, B)] });
    const Plain = classWith(fields);
    for (const [name, found] of [
      ['taken', 'name: Free'],
      ['ok', 'id: NotNull'],
    ]) {
      expect(await check(fields, { name }, { groups: [AB] })).toEqual([found]);
      expect(summary(await validator.validateAsync(make(Redefining, { name })))).toEqual([found]);
      expect(
        await check({ user: [Valid(() => Plain), ConvertGroup({ to: AB })] }, { user: { name } }),
      ).toEqual([`user.${found}`]);
    }
  });

  test('in a later step is not started if an earlier one fails', async () => {
    const { rule, seen } = free(B);
    expect(
      await check(
        { name: [rule], id: [NotNull({ groups: [A] })] },
        { name: 'x' },
        { groups: [AB] },
      ),
    ).toEqual(['id: NotNull']);
    expect(seen).toEqual([]);
  });

  test('that a group and a sequence share runs once, and stops the sequence', async () => {
    const { rule, seen } = free(A);
    expect(
      await check(
        { name: [rule], id: [NotNull({ groups: [B] })] },
        { name: 'taken' },
        { groups: [A, AB] },
      ),
    ).toEqual(['name: Free']);
    expect(seen).toEqual(['taken']);
  });

  test('is reported at each path to a large shared object', async () => {
    const User = classWith({ name: [free().rule], scores: [Each(Min(0))] });
    const user = make(User, { name: 'taken', scores: Array(500).fill(1) });
    expect(await check({ users: [Each(Valid())] }, { users: [user, user] })).toEqual([
      'users[0].name: Free',
      'users[1].name: Free',
    ]);
  });

  test('may be a part of a composed one', async () => {
    const { rule, seen } = free();
    const either = defineConstraint({
      name: 'Either',
      composition: 'OR',
      composedOf: () => [rule, Pattern(/own/)],
    })();
    expect(await check({ names: [Each(either)] }, { names: ['own', 'ok', 'taken'] })).toEqual([
      'names[2].<list element>: Pattern',
      'names[2].<list element>: Free',
    ]);
    expect(seen).toEqual(['ok', 'taken']);
  });

  test("gets the caller's context, and may build violations after waiting", async () => {
    const { rule } = watched(
      'Own',
      async (_, context) => {
        await tick();
        context.buildViolation().addPropertyNode(context.context).addViolation();
        return false;
      },
      { async: true },
    );
    expect(await check({ name: [rule] }, { name: 'x' }, { context: 'tenant' })).toEqual([
      'name: Own',
      'name.tenant: Own',
    ]);
  });

  test('that rejects ends the call, as the cause', async () => {
    const cause = new Error('offline');
    const { rule } = watched('Remote', () => Promise.reject(cause), { async: true });
    await expect(check({ names: [Each(rule)] }, { names: [1, 2] })).rejects.toMatchObject({
      code: 'CALLBACK_FAILED',
      cause,
    });
  });

  test('fails fast', async () => {
    const { rule, seen } = free();
    const own = create({ failFast: true, limits: { concurrency: 1 } });
    expect(
      await check({ names: [Each(rule)] }, { names: ['ok', 'taken', 'taken'] }, {}, own),
    ).toEqual(['names[1].<list element>: Free']);
    expect(seen).toEqual(['ok', 'taken']);
  });
});
