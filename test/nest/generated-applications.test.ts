import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { applications, build, checkedSources } from './generated/applications.js';
import { serve } from './support.js';

const GOOD = { body: { sku: 'a', n: 1 }, query: 'q', path: 'p', header: 'h', custom: 'c' };
const BAD = {
  body: { sku: 'a', n: 0 },
  query: 'long',
  path: 'long',
  header: 'long',
  custom: 'long',
};

async function start(application, way) {
  const log = [];
  const { http, app, warnings } = await serve(build(application, log), { ...application, way });
  const ask = async (route, { body, query, path, header, custom }, more = {}) => {
    const headers = { 'x-header': header, 'x-custom': custom, ...more };
    const response = await http.post(`${route}/${path}?q=${query}`).set(headers).send(body);
    // The pipes of different parameters run side by side, so only each one's own order counts.
    const entries = log.splice(0);
    const isPipe = ([id]) => id.startsWith('pipe');
    const ofParameter = ([, type, data]) => `${type} ${data}`;
    return {
      status: response.status,
      body: response.body,
      isHandled: entries.some(([id]) => id === 'handler'),
      around: entries.filter((each) => !isPipe(each) && each[0] !== 'handler'),
      pipes: entries
        .filter(isPipe)
        .sort((one, other) => ofParameter(one).localeCompare(ofParameter(other))),
    };
  };
  return { app, ask, warnings };
}

test('an application runs as it does without us, except that bad input reaches no handler', async () => {
  const seen = { good: 0, bad: 0, denied: 0, broken: 0 };
  const compare = async (application) => {
    const [without, ours] = [
      await start(application, 'none'),
      await start(application, application.way),
    ];
    try {
      expect(ours.warnings).toEqual([]);
      for (const [number, { handlers }] of application.controllers.entries()) {
        for (const [index, handler] of handlers.entries()) {
          const both = async (...request) => [
            await without.ask(`/c${number}/h${index}`, ...request),
            await ours.ask(`/c${number}/h${index}`, ...request),
          ];
          const [expected, actual] = await both(GOOD);
          expect(actual).toEqual(expected);
          // Nest itself cannot serve some combinations, such as a mixin on a class behind a Proxy.
          const { length } = checkedSources(handler);
          const works = expected.isHandled && expected.body.length >= length;
          seen[works ? 'good' : 'broken']++;
          if (!works) continue;
          const [denied, deniedWithUs] = await both(GOOD, { 'x-deny': 'yes' });
          expect(deniedWithUs).toEqual(denied);
          if (denied.status === 403) seen.denied++;
          for (const source of checkedSources(handler)) {
            const [passed, refused] = await both({ ...GOOD, [source]: BAD[source] });
            expect(refused).toEqual({
              ...passed,
              status: 400,
              body: refused.body,
              isHandled: false,
            });
            seen.bad++;
          }
        }
      }
    } finally {
      await Promise.all([without.app.close(), ours.app.close()]);
    }
  };
  const numRuns = Number(process.env.PROPERTY_RUNS ?? 60);
  await fc.assert(fc.asyncProperty(applications, compare), {
    seed: 11,
    numRuns,
  });
  expect(Math.min(seen.good, seen.bad, seen.denied)).toBeGreaterThan(numRuns / 2);
  expect(seen.broken).toBeLessThan(seen.good / 4);
});
