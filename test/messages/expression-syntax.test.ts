// Acorn says what is an expression, and JavaScript itself what it gives.
import { expect, test } from '@jest/globals';
import { parseExpressionAt } from 'acorn';
import { createValidator, ScriptAssert } from 'validate-on-call';
import { randomFrom, RUNS } from '../model/generated/random.js';

const DATA = { n: 3, s: ' Ab', none: null, list: [1, 'b'], in: { x: 0 } };
const VALUES =
  String.raw`0 1 2.5 .5 5. 1e3 1_000 0x1F 0b11 0o17 010 089 2n true false null undefined ''
  'a' "b'" '\n\x41\u0042\u{1F600}\101\0\q' it.n it.s it.none it.list[1] it.list.length it['n'] it.in.x
  it.none?.x.y it.none?.[0] it.\u006e it.s.trim() it.s?.includes('b',) it.list.includes?.(1) [1,2,][1]`.split(
    /\s+/,
  );
const INFIX = '+ - * / % < <= > >= == != === !== && || ??'.split(' ');
const NOISE =
  String.raw`( ) [ ] , . ?. ? : ; = += ** ++ -- & | << ~ => ' \ /**/ // /a/ ${'`a`'} 1_ 1n. 0x
  '\u1' it new this in void {} ...`.split(/\s+/);

function expressionOf(random, depth) {
  const inner = () => expressionOf(random, depth - 1);
  if (depth === 0) return [random.pick(VALUES)];
  return random.pick([
    () => [...inner(), random.pick(INFIX), ...inner()],
    () => [...inner(), random.pick(INFIX), ...inner()],
    () => [random.pick(['!', '-', '+', 'typeof ']), ...inner()],
    () => ['(', ...inner(), ')'],
    () => [...inner(), '?', ...inner(), ':', ...inner()],
    inner,
  ])();
}

const METHODS = ['trim', 'includes'];

function isAllowed(node) {
  const all = (...nodes) => nodes.every((each) => each !== null && isAllowed(each));
  switch (node.type) {
    case 'Literal':
      return node.regex === undefined;
    case 'Identifier':
      return node.name === 'it' || node.name === 'undefined';
    case 'ParenthesizedExpression':
    case 'ChainExpression':
      return all(node.expression);
    case 'ArrayExpression':
      return all(...node.elements);
    case 'UnaryExpression':
      return ['!', '-', '+', 'typeof'].includes(node.operator) && all(node.argument);
    case 'BinaryExpression':
    case 'LogicalExpression':
      return INFIX.includes(node.operator) && all(node.left, node.right);
    case 'ConditionalExpression':
      return all(node.test, node.consequent, node.alternate);
    case 'MemberExpression':
      return all(node.object) && (!node.computed || all(node.property));
    case 'CallExpression':
      return METHODS.includes(node.callee.property?.name) && all(node.callee, ...node.arguments);
    default:
      return false;
  }
}

function isScript(source) {
  try {
    const root = parseExpressionAt(source, 0, { ecmaVersion: 2022, preserveParens: true });
    return ['', ';'].includes(source.slice(root.end).trim()) && isAllowed(root);
  } catch {
    return false;
  }
}

const validator = createValidator({ jit: false });

function classWith(script) {
  class Subject {}
  ScriptAssert(script, { alias: 'it' })(Subject);
  return Subject;
}

function outcomeOf(work) {
  try {
    return work();
  } catch {
    return 'throws';
  }
}

test('a script is accepted exactly if it is an expression of the allowed forms', () => {
  const counts = { true: 0, false: 0 };
  for (let seed = 0; seed < RUNS * 30; seed++) {
    const random = randomFrom(seed);
    const tokens = expressionOf(random, 2).flatMap((token) =>
      random.chance(0.08) ? random.pick([[], [token, random.pick(NOISE)]]) : token,
    );
    const source = tokens.join(random.pick(['', ' ', '\n']));
    const isAccepted = outcomeOf(() => validator.verify(classWith(source))) !== 'throws';
    expect([source, isAccepted]).toEqual([source, isScript(source)]);
    counts[isAccepted]++;
  }
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(RUNS * 5);
});

test('it gives what JavaScript gives', () => {
  for (let seed = 0; seed < RUNS * 30; seed++) {
    const source = expressionOf(randomFrom(seed), 3).join(' ');
    // Here a plus sign makes a number of a bigint, where JavaScript throws.
    if (!isScript(source) || (source.includes('2n') && source.includes('+'))) continue;
    const text = `(typeof (${source})) + (${source})`;
    const expected = outcomeOf(() => new Function('it', `return ${text}`)(DATA));
    const Subject = classWith(`${text} === it.expected`);
    const found = outcomeOf(() =>
      validator.validate(Object.assign(new Subject(), DATA, { expected })),
    );
    expect([source, found]).toEqual([source, expected === 'throws' ? expected : []]);
  }
});
