import { afterAll, beforeAll, expect, test } from '@jest/globals';
import request from 'supertest';
import { startDemo } from '../support/demo.js';

let demo;
beforeAll(async () => (demo = await startDemo()));
afterAll(() => demo?.stop());

test.each(['express', 'nest'])('the demo on %s keeps the door code to itself', async (name) => {
  const { body } = await request(demo[name]).get('/bookings?from=2019-01-01&to=2021-01-01');
  expect(body).toEqual([
    { id: 1, title: 'Imported', room: 'attic', start: '2020-01-01T00:00:00.000Z' },
  ]);
});

test('the demo starts with only the warning that it means to show', () => {
  expect(demo.output.split('\n').filter((line) => /^validate-on-call|WARN/.test(line))).toEqual([
    expect.stringMatching(/getNotice\(\) has constraints, but counts as a getter/),
  ]);
});
