// Each scenario runs in a process of its own, on the built package, under a small heap.
import assert from 'node:assert/strict';
import express from 'express';
import request from 'supertest';
import {
  createValidator,
  defineConstraint,
  Each,
  Min,
  NotNull,
  Valid,
  ValidationLimitError,
  Type,
} from 'validate-on-call';
import { validate } from 'validate-on-call/express';

let checks = 0;
const Counted = defineConstraint({ name: 'Counted', isValid: () => ++checks > 0 });

function ruled(members) {
  class Ruled {}
  for (const [name, rules] of Object.entries(members))
    for (const rule of rules) rule(Ruled.prototype, name);
  return Ruled;
}

const Node = ruled({ id: [Min(0), Counted()], links: [Each(Valid(() => Node))] });
const List = ruled({ items: [Each(NotNull(), Type(Number), Min(0), Counted())] });
const nodes = (count) => Array.from({ length: count }, (_, id) => ({ id, links: [] }));

function graph(count, linksOf) {
  const all = nodes(count);
  for (const node of all) node.links = linksOf(node.id).flatMap((id) => all[id] ?? []);
  return all;
}

const chain = (depth) => graph(depth, (id) => [id + 1])[0];
const complete = (count) => graph(count, () => [...Array(count).keys()]);
const diamonds = (depth) => graph(depth, (id) => [id + 1, id + 1]);
const tooDeep = (error) => error instanceof ValidationLimitError && error.code === 'DEPTH_LIMIT';

/** Validation may repeat a small object's check, but only a bounded number of times per reference. */
function assertLinear(create, all) {
  const references = all.reduce((sum, { links }) => sum + links.length, all.length);
  assert.deepEqual(create().validate(all[0], { as: Node }), []);
  assert.ok(
    checks >= all.length && checks <= 32 * references,
    `${checks} checks for ${references} references`,
  );
}

export const scenarios = {
  'objects may nest 256 deep'(create) {
    assert.deepEqual(create().validate(chain(256), { as: Node }), []);
    assert.deepEqual(create().bind(Node, chain(256)).violations, []);
  },
  'one level more, or a million, is a limit error'(create) {
    for (const depth of [257, 1_000_000]) {
      const root = chain(depth);
      assert.throws(() => create().validate(root, { as: Node }), tooDeep);
      assert.throws(() => create().bind(Node, root), tooDeep);
    }
  },
  'a depth limit above what the stack holds is still a limit error'(create) {
    const validator = create({ limits: { depth: Infinity } });
    assert.throws(() => validator.validate(chain(100_000), { as: Node }), tooDeep);
    assert.throws(() => validator.bind(Node, chain(100_000)), tooDeep);
  },
  'a getter that makes objects without end is a limit error'(create) {
    class Endless {
      get twins() {
        return [new Endless(), new Endless()];
      }
    }
    Each(Valid(() => Endless))(Endless.prototype, 'twins');
    assert.throws(() => create().validate(new Endless()), tooDeep);
  },
  'all of 10,000 violations are reported'(create) {
    const violations = create().validate({ items: Array(10_000).fill(-1) }, { as: List });
    assert.equal(String(violations.at(-1).path), 'items[9999].<list element>');
  },
  'work stops at 10,000 violations of 5 million'(create) {
    assert.equal(
      create().validate({ items: Array(5_000_000).fill(-1) }, { as: List }).length,
      10_000,
    );
    assert.ok(checks <= 10_000);
  },
  'a million links among a thousand objects take linear work'(create) {
    assertLinear(create, complete(1000));
  },
  'a chain of 200 diamonds takes linear work'(create) {
    assertLinear(create, diamonds(200));
  },
  'a large sparse web of objects takes linear work'(create) {
    assertLinear(
      create,
      graph(100_000, (id) => [(id + 1) % 100_000, (id * 7919 + 13) % 100_000, (id * 31) % 100_000]),
    );
  },
  'objects that share one large list take linear work'(create) {
    const Holder = ruled({ lists: [Each(Valid(() => List))] });
    const items = Array(20_000).fill(1);
    const lists = Array.from({ length: 20_000 }, () => ({ items }));
    assert.deepEqual(create().validate({ lists }, { as: Holder }), []);
    const Grid = ruled({ rows: [Each(Each(Counted()))] });
    assert.deepEqual(create().validate({ rows: Array(20_000).fill(items) }, { as: Grid }), []);
    assert.ok(checks <= 100_000, `${checks} checks`);
  },
  'an invalid object on countless paths is bounded by the violation limit'(create) {
    for (const all of [diamonds(200), complete(40)]) {
      all.at(-1).id = -1;
      assert.equal(create().validate(all[0], { as: Node }).length, 10_000);
    }
  },
  'a sparse array allocates nothing large'(create) {
    const items = Object.assign([], { 4_000_000_000: -1 });
    const Loose = ruled({ items: [Each(Type(Number), Min(0))] });
    for (const violations of [
      create().validate({ items }, { as: Loose }),
      create().bind(Loose, { items }).violations,
    ]) {
      assert.deepEqual(
        violations.map(({ path }) => path.pointer),
        ['/items/4000000000'],
      );
    }
    assert.equal(create().validate({ items }, { as: List }).length, 10_000);
  },
  'a huge index in a query allocates nothing large'(create) {
    assert.deepEqual(
      create().bind(List, { 'items[999999999]': '1' }, { source: 'text' }).value.items,
      [1],
    );
  },
  'an iterator may have a million items, but not endless ones'(create) {
    function* count(end) {
      for (let index = 0; index < end; index++) yield index;
    }
    const items = count(1_000_000);
    assert.deepEqual(create().validate({ items }, { as: List }), []);
    assert.equal([...items].length, 1_000_000);
    assert.throws(() => create().validate({ items: count(Infinity) }, { as: List }), {
      code: 'ITERATOR_LIMIT',
    });
  },
  async 'async checks run 16 at a time, and stop at the violation limit'(create) {
    let running = 0;
    let most = 0;
    const Slow = defineConstraint({
      name: 'Slow',
      async: true,
      async isValid(value) {
        checks++;
        most = Math.max(most, ++running);
        await new Promise(setImmediate);
        running--;
        return value >= 0;
      },
    });
    const as = ruled({ items: [Each(Slow())] });
    for (const length of [16, 500_000]) {
      [checks, most] = [0, 0];
      assert.deepEqual(await create().validateAsync({ items: Array(length).fill(1) }, { as }), []);
      assert.deepEqual([checks, most], [length, 16]);
    }
    checks = 0;
    assert.equal(
      (await create().validateAsync({ items: Array(100_000).fill(-1) }, { as })).length,
      10_000,
    );
    assert.ok(checks <= 10_016);
  },
  async 'an HTTP answer lists 100 violations, and says if there were more'(create) {
    const app = express().post(
      '/',
      express.json({ limit: '20mb' }),
      validate({ body: List, validator: create() }),
    );
    for (const [count, truncated] of [
      [100, undefined],
      [101, true],
      [5_000_000, true],
    ]) {
      const { status, body } = await request(app)
        .post('/')
        .send({ items: Array(count).fill(-1) });
      assert.deepEqual([status, body.errors.length, body.truncated], [400, 100, truncated]);
    }
  },
};

export function runScenario(name, backEnd) {
  return scenarios[name]((options) => createValidator({ ...backEnd, ...options }));
}
