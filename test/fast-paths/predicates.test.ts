import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as v from 'validate-on-call';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { classesOf, classModels, Extra, graphOf, Ordered } from '../support/graph-models.js';

const numRuns = Number(process.env.PROPERTY_RUNS ?? 120);
const requests = fc.constantFrom([v.Default], [v.Default, Extra], [Ordered]);
const seeds = fc.integer({ min: 1, max: 2 ** 30 });

const compiling = (validator, type, groups) => validator.compile(type, { groups });
const binding = (validator, type, groups) => (input) =>
  validator.bind(type, input, { groups }).violations;
function calling(validator, type, groups) {
  const params = { graph: [v.Valid(() => type)] };
  const take = v.validateOnCall(() => [], { params, groups, validator });
  return (graph) => {
    try {
      return take(graph);
    } catch (error) {
      if (error instanceof v.ConstraintViolationError) return error.violations;
      throw error;
    }
  };
}

/** Gives `check` a way to validate several graphs of each generated model on both back ends. */
function forAllGraphs({ entryPoints = [compiling, calling], ...options }, check) {
  const property = fc.property(
    classModels,
    requests,
    seeds,
    fc.constantFrom(2, 4, 256),
    fc.constantFrom(...entryPoints),
    (models, groups, seed, depth, entryPoint) => {
      const log = [];
      const classes = classesOf(models, log);
      const backEnds = [true, false].map((jit) => {
        const limits = options.rarity > 0 ? { depth } : {};
        const validator = v.createValidator({ jit, limits, onWarning() {} });
        const validate = entryPoint(validator, classes[0], groups);
        return (graph) => {
          let outcome;
          try {
            outcome = validate(graph).map((each) => [each.toJSON(), each.path.pointer]);
          } catch (error) {
            outcome = [error.code, error.message];
          }
          return { outcome, calls: log.splice(0) };
        };
      });
      for (let count = 0; count < 6; count++)
        check(graphOf(models, classes, seed + count, options), ...backEnds);
    },
  );
  fc.assert(property, { seed: 12, numRuns, endOnFailure: true });
}

describe('on generated classes, compiled code and the interpreter', () => {
  test.each([
    ['trees', { links: 'none', entryPoints: [compiling, calling, binding] }],
    ['cycles', { links: 'cycles' }],
  ])('find the same and call the same in %s', (_, options) => {
    const seen = new Set();
    forAllGraphs({ rarity: 25, ...options }, (graph, compiled, interpreted) => {
      const expected = interpreted(graph);
      seen.add(
        typeof expected.outcome[0] === 'string' ? expected.outcome[0] : typeof expected.outcome[0],
      );
      // The first call may find that it has to track cycles.
      expect([compiled(graph), compiled(graph)]).toEqual([expected, expected]);
    });
    expect([...seen]).toEqual(
      expect.arrayContaining(['undefined', 'object', 'CALLBACK_FAILED', 'DEPTH_LIMIT']),
    );
  });

  test('find the same where objects are shared', () => {
    forAllGraphs({ rarity: 60, links: 'any' }, (graph, compiled, interpreted) => {
      const { outcome } = interpreted(graph);
      expect([compiled(graph).outcome, compiled(graph).outcome]).toEqual([outcome, outcome]);
    });
  });

  test('read a valid tree equally often, so that no shape is walked a second time', () => {
    let trees = 0;
    forAllGraphs(
      { rarity: 0, links: 'none', entryPoints: [compiling] },
      (tree, compiled, interpreted) => {
        if (!Object.hasOwn(tree, 'field0')) return;
        const { field0 } = tree;
        let reads = 0;
        Object.defineProperty(tree, 'field0', { get: () => (reads++, field0) });
        const readsBy = (validate) => {
          reads = 0;
          expect(validate(tree).outcome).toEqual([]);
          return reads;
        };
        compiled(tree);
        expect(readsBy(compiled)).toBe(readsBy(interpreted));
        trees++;
      },
    );
    expect(trees).toBeGreaterThan(numRuns);
  });
});

describe('a callback', () => {
  const define = (name, isValid, traits = {}) =>
    v.defineConstraint({ name, message: 'fails', isValid, ...traits });
  const Short = define('Short', (text) => text.length < 3);

  test('that removes what has been checked hides no later fault', async () => {
    const Tidy = define('Tidy', (post) => (post.tags = [...new Set(post.tags)]).length > 0);
    const Known = define('Known', async () => true, { async: true });
    @Tidy()
    class Post {
      @v.Each(Short()) tags;
    }
    class Page {
      @v.Valid(() => Post) post;
      @Known() author;
      @Short() title;
    }
    const page = { post: { tags: ['a', 'a', 'a'] }, author: 'x', title: 'long' };
    expect(summary(await v.createValidator().validateAsync(page, { as: Page }))).toEqual([
      'title: Short',
    ]);
  });

  test('that adds to the list at hand has the new items checked', () => {
    const list = ['a'];
    const Growing = define('Growing', (text) => text !== 'a' || list.push('long') > 0);
    class Post {
      @v.Each(Growing(), Short()) tags = list;
    }
    expect(summary(v.createValidator().validate(new Post()))).toEqual([
      'tags[1].<list element>: Short',
    ]);
  });

  test('with a memory is blamed for the value that it refused, not for an equal one before it', () => {
    const seen = new Set();
    const Unseen = define('Unseen', (text) => !seen.has(text) && seen.add(text).size > 0);
    class Post {
      @v.Each(Unseen()) tags = ['a', 'b', 'a', 'c'];
    }
    expect(
      v
        .createValidator()
        .validate(new Post())
        .map(({ path }) => path.pointer),
    ).toEqual(['/tags/2']);
  });

  test('may validate the same class in its turn', () => {
    const validator = v.createValidator();
    const calls = [];
    const Quoting = define('Quoting', (quoted, { context }) => {
      const inner = validator.validate(quoted, { as: Post, context: 'inner' });
      calls.push([context, summary(inner)]);
      return true;
    });
    const Told = define(
      'Told',
      (text, { context }) => calls.push([context, text]) > 0 && text !== 'bad',
    );
    class Post {
      @Told() before;
      @Quoting() quoted;
      @Told() after;
    }
    const post = { before: 'a', quoted: { before: 'b', after: 'bad' }, after: 'bad' };
    expect(summary(validator.validate(post, { as: Post, context: 'outer' }))).toEqual([
      'after: Told',
    ]);
    expect(calls).toEqual([
      ['outer', 'a'],
      ['inner', 'b'],
      ['inner', 'bad'],
      ['outer', ['after: Told']],
      ['outer', 'bad'],
    ]);
  });

  test('in a pure constraint decides where its inline form does not', () => {
    const Even = v.defineConstraint({
      name: 'Even',
      pure: true,
      createCheck: () => (value) => BigInt(value) % 2n === 0n,
      inline: (js, value) => js`typeof ${value} === 'number' && ${value} % 2 === 0`,
    });
    const found = (input) =>
      summary(v.createValidator({ onWarning() {} }).bind([v.Each(Even())], input).violations);
    expect([found([2, 4n]), found([2, 3n])]).toEqual([[], ['[1].<list element>: Even']]);
  });
});

test('a faulty class is not told of until an object of it is met', () => {
  class Faulty {
    @v.Size({ min: 2, max: 1 }) name;
  }
  class Sound {
    @v.NotNull() name;
  }
  class Holder {
    @v.Valid({ discriminator: 'kind', types: { faulty: () => Faulty, sound: () => Sound } }) item;
  }
  const check = v.createValidator().compile(Holder);
  expect(check({ item: { kind: 'sound', name: 'a' } })).toEqual([]);
  expect(() => check({ item: { kind: 'faulty' } })).toThrow(/must not be less than min/);
});

onBothBackEnds('objects past the depth limit', ({ create }) => {
  test('are each held to a constraint that two passes share', () => {
    class Node {
      @v.Max(3, { groups: [v.Default, Extra] }) size = 1;
      @v.Each(v.Valid(() => Node)) children = [];
    }
    const [root, sound, faulty] = [new Node(), new Node(), new Node()];
    faulty.size = 4;
    root.children = [sound, faulty, root];
    const validate = () => create({ limits: { depth: 1 } }).validate(root, { groups: [Ordered] });
    expect(validate).toThrow(expect.objectContaining({ code: 'DEPTH_LIMIT' }));
  });
});

test('a call reports the faults in an object whose class it checks in a sequence', () => {
  class Line {
    @v.Min(1) quantity = 0;
  }
  const params = { line: [v.Valid(() => Line)] };
  const add = v.validateOnCall(() => {}, {
    params,
    groups: [Ordered],
    validator: v.createValidator(),
  });
  expect(() => add(new Line())).toThrow(/line.quantity/);
});

test('the faults of a field are the same before and after the code for them is compiled', () => {
  const types = [[], [v.Type(String)], [v.Type(Number)], [v.Type(Boolean)], [v.NotNull()]];
  const rules = [
    v.Range({ min: 0, max: 9 }),
    v.DecimalMin('0.1', { inclusive: false }),
    v.Integer(),
    v.Length({ min: 1, max: 2 }),
    v.Size({ max: 1 }),
    v.NotEmpty(),
    v.NotBlank(),
    v.Pattern(/[A-C]\d/),
    v.Pattern(/\d+/),
    v.Email(),
    v.OneOf(['A1', 1, true]),
    v.OneOf([NaN]),
    v.AssertTrue(),
    v.Null(),
  ];
  const texts = ['', ' ', ' a', '1', '0.1', 'A1', 'é@b.c'];
  const numbers = [0, -0, 0.1, 1, 10, 2 ** 53, NaN, Infinity, 1n];
  const others = [true, false, null, undefined, [], [1, 2], new Set([1]), { a: 1 }];
  const values = [...texts, ...numbers, ...others];
  for (const all of types.flatMap((type) => rules.map((rule) => [...type, rule]))) {
    class Holder {}
    for (const rule of all) rule(Holder.prototype, 'value');
    const [compiled, interpreted] = [true, false].map((jit) => {
      const check = v.createValidator({ jit }).compile(Holder);
      return [...values, ...values].map((value) => summary(check({ value })));
    });
    expect(compiled).toEqual(interpreted);
  }
});
