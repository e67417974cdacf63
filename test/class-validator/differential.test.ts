import 'reflect-metadata';
import { inspect } from 'node:util';
import { afterAll, describe, expect, test } from '@jest/globals';
import { BadRequestException, HttpException, ValidationPipe } from '@nestjs/common';
import * as v from 'class-validator';
import { classValidator } from 'validate-on-call/class-validator';
import { randomFrom, RUNS } from '../model/generated/random.js';
import { serve } from '../nest/support.js';
import { calls, generateClass } from './generated/classes.js';
import { DECORATORS, OTHER_EXPORTS } from './generated/decorators.js';
import { controllerFor } from './support.js';

const FLAGS = [
  'transform',
  'whitelist',
  'forbidNonWhitelisted',
  'skipMissingProperties',
  'stopAtFirstError',
  'enableImplicitConversion',
];
const COMBINATIONS = Array.from({ length: 2 ** FLAGS.length }, (_, bits) =>
  FLAGS.filter((_, index) => bits & (1 << index)),
);

const RARE = [
  { groups: ['one'] },
  { groups: ['two'], always: true },
  { strictGroups: true },
  { forbidUnknownValues: true },
  { skipNullProperties: true },
  { skipUndefinedProperties: true },
  { dismissDefaultMessages: true },
  { errorHttpStatusCode: 422 },
  { disableErrorMessages: true },
];
const RARE_TRANSFORMS = [
  { excludeExtraneousValues: true },
  { exposeDefaultValues: true },
  { exposeUnsetFields: false },
  { groups: ['one'] },
  { version: 1 },
  { excludePrefixes: ['_', 'f'] },
  { strategy: 'excludeAll' },
  { ignoreDecorators: true },
];

const show = (value) => inspect(value, { depth: null, breakLength: Infinity });

/** Where the handler gets the input itself, class-transformer has deleted the discriminators from it. */
function shown(argument, { isTransformEnabled, validatorOptions }) {
  if (isTransformEnabled || Object.keys(validatorOptions).length > 1) return show(argument);
  return JSON.stringify(argument, (key, value) => (key === 'kind' ? undefined : value));
}

/** Each node that has messages, with all the nodes above it. */
function treeOf(errors, above = []) {
  return errors.flatMap(({ children, constraints, ...node }) => {
    const path = [
      ...above,
      show(Object.entries(node).sort(([one], [other]) => one.localeCompare(other))),
    ];
    const own = constraints ? [{ path, constraints, hasChildren: children !== undefined }] : [];
    return [...own, ...treeOf(children ?? [], path)];
  });
}

function optionsOf(flags, { some, chance }) {
  const { enableImplicitConversion, ...options } = Object.fromEntries(
    flags.map((name) => [name, true]),
  );
  const transformOptions = Object.assign(
    { enableImplicitConversion },
    ...some(RARE_TRANSFORMS, 0.07),
  );
  const exceptionFactory = (errors) => new BadRequestException({ tree: treeOf(errors) });
  const validationError = { target: chance(0.5), value: chance(0.5) };
  return Object.assign(
    options,
    { transformOptions },
    ...some([...RARE, { exceptionFactory }, { exceptionFactory, validationError }], 0.07),
  );
}

async function counting(run) {
  Object.assign(calls, { validators: 0, transforms: 0 });
  return [await run(), { ...calls }];
}

/** What the application answers under Nest's own pipe; `undefined` if that throws. */
async function underPipe(pipe, type, text) {
  try {
    return {
      status: 200,
      argument: shown(
        await pipe.transform(JSON.parse(text), { type: 'body', metatype: type }),
        pipe,
      ),
    };
  } catch (error) {
    if (!(error instanceof HttpException)) return undefined;
    return { status: error.getStatus(), body: JSON.parse(JSON.stringify(error.getResponse())) };
  }
}

const seen = { accepted: 0, refused: 0, thrown: 0 };

test('the generator has every decorator of the library, with a value that passes it', async () => {
  const exported = Object.keys(v).filter((name) => /^[A-Z][a-z]/.test(name));
  expect([...DECORATORS.map(({ name }) => name), ...OTHER_EXPORTS].sort()).toEqual(exported.sort());
  for (const { name, args, sample, type } of DECORATORS) {
    class One {}
    v[name](...args, { message: 'failed' })(One.prototype, 'value');
    const instance = Object.assign(new One(), { value: type === Date ? new Date(sample) : sample });
    expect([name, await v.validate(instance)]).toEqual([name, []]);
  }
});

describe("status, messages and the handler's argument are those under ValidationPipe", () => {
  test.each(COMBINATIONS.map((flags, seed) => [flags.join(', ') || 'no option', flags, seed]))(
    'with %s',
    async (_, flags, number) => {
      for (let round = 0; round < Math.ceil(RUNS / 100); round++) {
        const random = randomFrom(round * 100 + number);
        const options = optionsOf(flags, random);
        const classes = random.list(8, 8, () => generateClass(random));
        const received = [];
        const controllers = [
          controllerFor(
            classes.map(({ type }) => type),
            received,
          ),
        ];
        const { http } = await serve(
          { controllers },
          { options: { ...classValidator(options), jit: random.chance(0.75) } },
        );
        const pipe = new ValidationPipe(options);
        for (const [index, { type, sample }] of classes.entries()) {
          for (const odds of [0, 0, 0.05, 0.15, 0.3, 0.5]) {
            const text = JSON.stringify(sample(odds));
            const [expected, theirs] = await counting(() => underPipe(pipe, type, text));
            const [{ status, body }, ours] = await counting(() =>
              http.post(`/${index}`).type('json').send(text),
            );
            const argument = shown(received.pop(), pipe);
            const where = `round ${round}, class ${index}, ${show(options)}, ${text}`;
            seen[
              expected === undefined ? 'thrown' : expected.status === 200 ? 'accepted' : 'refused'
            ]++;
            if (expected === undefined) {
              // Where the libraries throw, the client's input is never answered with a 500.
              expect([where, status < 500]).toEqual([where, true]);
              continue;
            }
            const actual = status === 200 ? { status, argument } : { status, body };
            expect({ where, ...actual }).toStrictEqual({ where, ...expected });
            expect([where, ours.transforms, ours.validators <= theirs.validators]).toEqual([
              where,
              theirs.transforms,
              true,
            ]);
          }
        }
      }
    },
  );

  afterAll(() => {
    const all = seen.accepted + seen.refused + seen.thrown;
    expect(Math.min(seen.accepted, seen.refused) / all).toBeGreaterThan(0.2);
    expect(seen.thrown / all).toBeLessThan(0.1);
  });
});
