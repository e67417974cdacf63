import { expect, test } from '@jest/globals';
import { type } from 'arktype';
import * as v from 'valibot';
import { createValidator, Matches, MatchesAsync } from 'validate-on-call';
import { z } from 'zod';
import { checker, holderOf, linesOf, messageOf } from './support.js';

test.each([
  ['zod', z.object({ rows: z.array(z.object({ cells: z.array(z.array(z.number())) })) })],
  ['valibot', v.object({ rows: v.array(v.object({ cells: v.array(v.array(v.number())) })) })],
  ['arktype', type({ rows: type({ cells: 'number[][]' }).array() })],
])('the issues of %s keep their places', (_, schema) => {
  const check = checker(Matches(schema));
  expect(check({ rows: [{ cells: [[1]] }] })).toEqual([]);
  const violations = check({ rows: [{ cells: [[1, 'x']] }, 5] });
  expect(violations.map(({ path }) => path.pointer)).toEqual([
    '/value/rows/0/cells/0/1',
    '/value/rows/1',
  ]);
  expect(String(violations[0].path)).toBe(
    'value.rows[0].cells[0].<list element>[1].<list element>',
  );
});

test("an issue's message is kept as it is, and is no template", () => {
  const schema = z.string().min(5, '{NotNull.message} ${1 + 1} \\{');
  expect(messageOf(Matches(schema), 'a')).toBe('{NotNull.message} ${1 + 1} \\{');
});

test("the rule's own message may quote the issue", () => {
  expect(messageOf(Matches(z.string('no text'), { message: 'bad: {issue}' }), 1)).toBe(
    'bad: no text',
  );
});

const taken = z.string().refine(async (name) => name !== 'root', 'is taken');

test('an asynchronous schema is an error that names the cure', () => {
  expect(() => checker(Matches(taken))('guest')).toThrow(/MatchesAsync/);
});

test.each([true, false])('MatchesAsync awaits the schema, with jit %s', async (jit) => {
  const validator = createValidator({ jit });
  const options = { as: holderOf(MatchesAsync(taken)) };
  expect(await validator.validateAsync({ value: 'guest' }, options)).toEqual([]);
  expect(linesOf(await validator.validateAsync({ value: 'root' }, options))).toEqual([
    'value: is taken',
  ]);
  expect(() => validator.validate({ value: 'guest' }, options)).toThrow(
    expect.objectContaining({ code: 'ASYNC_IN_SYNC_CALL' }),
  );
});
