import 'reflect-metadata';
import { request } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { afterAll, describe, expect, test } from '@jest/globals';
import { HttpException, ValidationPipe } from '@nestjs/common';
import * as v from 'class-validator';
import { classValidator } from 'validate-on-call/class-validator';
import { randomFrom, RUNS } from '../model/generated/random.js';
import { serve } from '../nest/support.js';
import { calls, generateClass } from './generated/classes.js';
import { DECORATORS, OTHER_EXPORTS } from './generated/decorators.js';
import { otherKind, withWrongKinds } from './generated/wrong-kinds.js';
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

const ROOMY = { violations: 100_000, httpViolations: 100_000 };

const show = (value) => inspect(value, { depth: null, breakLength: Infinity });

/** Where the handler gets the input itself, class-transformer has deleted the discriminators from it. */
function shown(argument, { isTransformEnabled, validatorOptions }) {
  if (isTransformEnabled || Object.keys(validatorOptions).length > 1) return show(argument);
  return JSON.stringify(argument, (key, value) => (key === 'kind' ? undefined : value));
}

/** All that an `exceptionFactory` can tell of its errors, with the order of nodes and of their keys. */
function treeOf(errors, parent) {
  return errors?.map((node) => ({
    isInstance: node instanceof v.ValidationError,
    keys: Object.keys(node).join(),
    property: node.property,
    value: show(node.value),
    target: show(node.target),
    isInParent: parent !== undefined && node.target === parent.value,
    constraints: show(node.constraints),
    contexts: node.contexts,
    children: treeOf(node.children, node),
  }));
}

function optionsOf(flags, { some, chance, pick }) {
  const { enableImplicitConversion, ...options } = Object.fromEntries(
    flags.map((name) => [name, true]),
  );
  const transformOptions = Object.assign(
    { enableImplicitConversion },
    ...some(RARE_TRANSFORMS, 0.07),
  );
  Object.assign(options, { transformOptions }, ...some(RARE, 0.07));
  if (chance(0.3)) return options;
  const usual = new ValidationPipe(options).createExceptionFactory();
  const exceptionFactory = (errors) =>
    new HttpException(
      { tree: treeOf(errors), usual: usual(errors).getResponse() },
      usual().getStatus(),
    );
  const [target, value] = [
    pick([true, true, false, undefined]),
    pick([true, true, false, undefined]),
  ];
  const validationError = JSON.parse(JSON.stringify({ target, value }));
  return { ...options, exceptionFactory, ...(chance(0.6) && { validationError }) };
}

/** Unlike supertest, this keeps its connection, which halves the time. */
async function post(url, text) {
  const options = { method: 'POST', headers: { 'content-type': 'application/json' } };
  const response = await new Promise((resolve, reject) =>
    request(url, options, resolve).on('error', reject).end(text),
  );
  return { status: response.statusCode, body: JSON.parse((await textOf(response)) || 'null') };
}

/** An application, as a function that tells what becomes of a value that is sent for a class. */
async function applicationOf(classes, key, pipe, settings) {
  const received = [];
  const types = classes.map(({ type }) => type);
  const { app } = await serve({ controllers: [controllerFor(types, received, key)] }, settings);
  const url = await app.getUrl();
  return async (index, text) => {
    Object.assign(calls, { validators: 0, transforms: 0 });
    const { status, body } = await post(`${url}/${index}`, key ? `{"${key}":${text}}` : text);
    const answer =
      status === 200 ? { status, argument: shown(received.pop(), pipe) } : { status, body };
    return [answer, { ...calls }];
  };
}

class Unchecking extends ValidationPipe {
  validate = async () => [];
}

/**
 * Whether the pipe makes what we do not on purpose: a list with gaps, or a Map with an entry that
 * class-transformer takes for a method of Map, or for a property of its values' class.
 */
async function isReadOtherwise(metatype, input, { transformOptions }) {
  const pipe = new Unchecking({ transform: true, transformOptions });
  const copy = JSON.parse(JSON.stringify(input).replace(/"(valueOf|toString)":/g, '"extra":'));
  const made = await pipe.transform(copy, { type: 'body', metatype }).catch(() => undefined);
  return /'([a-f](_sent)?|extra)' =>|empty item/.test(show(made));
}

async function inputsFor({ type, sample }, random, key, options) {
  const inputs = [0, 0, 0.05, 0.15, 0.3, 0.5].map(sample);
  const whole = otherKind(random, sample(0));
  const wrong = [
    ...[0.1, 0.2, 0.4].map((odds) => withWrongKinds(random, sample(0), odds)),
    // The body parser takes no scalar.
    key || (typeof whole === 'object' && whole !== null) ? whole : [whole],
  ];
  for (const input of wrong) if (!(await isReadOtherwise(type, input, options))) inputs.push(input);
  return inputs;
}

function hasRules(type, { groups, always = false, strictGroups = false } = {}) {
  const storage = v.getMetadataStorage();
  return storage.getTargetValidationMetadatas(type, '', always, strictGroups, groups).length > 0;
}

function hasTwins(nodes = []) {
  const names = new Set(nodes.map(({ property }) => property));
  return names.size < nodes.length || nodes.some(({ children }) => hasTwins(children));
}

/** Each node that has messages, with all the nodes above it. */
function pathsOf(nodes = [], above = []) {
  return nodes.flatMap(({ children, ...node }) => [
    ...(node.constraints === 'undefined' ? [] : [[...above, node]]),
    ...pathsOf(children, [...above, node]),
  ]);
}

/** Leaves out of two answers what docs/class-validator.md says that they may differ in. */
function comparable(answers, input) {
  const tree = answers[0].body?.tree;
  const unread = (nodes) => nodes.map((node) => ({ ...node, value: null, target: null }));
  const isList = Array.isArray(input);
  const change = isList ? unread : hasTwins(tree) ? pathsOf : (nodes) => nodes;
  return answers.map((each) =>
    each.body?.tree ? { ...each, body: { ...each.body, tree: change(each.body.tree) } } : each,
  );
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

describe("status, messages, the tree of errors and the handler's argument are those under ValidationPipe", () => {
  test.each(COMBINATIONS.map((flags, seed) => [flags.join(', ') || 'no option', flags, seed]))(
    'with %s',
    async (_, flags, number) => {
      for (let round = 0; round < Math.ceil(RUNS / 100); round++) {
        const random = randomFrom(round * 100 + number);
        const options = optionsOf(flags, random);
        const classes = random.list(8, 8, () => generateClass(random));
        const key = random.chance(0.3) ? 'sent' : undefined;
        const pipe = new ValidationPipe(options);
        const underPipe = await applicationOf(classes, key, pipe, {
          way: 'none',
          prepare: (app) => app.useGlobalPipes(pipe),
        });
        const underUs = await applicationOf(classes, key, pipe, {
          options: { ...classValidator(options), limits: ROOMY, jit: random.chance(0.75) },
        });
        for (const [index, generated] of classes.entries()) {
          for (const input of await inputsFor(generated, random, key, options)) {
            const text = JSON.stringify(input);
            const [theirAnswer, theirs] = await underPipe(index, text);
            const [ourAnswer, ours] = await underUs(index, text);
            const [expected, actual] = comparable([theirAnswer, ourAnswer], input);
            const where = `round ${round}, class ${index}, ${show(options)}, ${text}`;
            seen[{ 200: 'accepted', 500: 'thrown' }[expected.status] ?? 'refused']++;
            const isUnread =
              (typeof input !== 'object' || Array.isArray(input)) && hasRules(generated.type);
            if (isUnread && expected.status === 200 && !hasRules(generated.type, options)) {
              // The pipe passes what is no object if its groups leave the class no rule.
              expect([where, actual.status]).toEqual([where, pipe.errorHttpStatusCode]);
              continue;
            }
            if (expected.status === 500) {
              // Where the libraries throw, the client's input is never answered with a 500.
              expect([where, actual.status < 500]).toEqual([where, true]);
              continue;
            }
            expect({ where, ...actual }).toStrictEqual({ where, ...expected });
            expect([where, ours.transforms, ours.validators <= theirs.validators]).toEqual([
              where,
              isUnread ? 0 : theirs.transforms,
              true,
            ]);
          }
        }
        // The library looks through all its classes for each object, which would slow a long run.
        v.getMetadataStorage().validationMetadatas.clear();
      }
    },
  );

  afterAll(() => {
    const all = seen.accepted + seen.refused + seen.thrown;
    expect(Math.min(seen.accepted, seen.refused) / all).toBeGreaterThan(0.2);
    expect(seen.thrown / all).toBeLessThan(0.1);
  });
});
