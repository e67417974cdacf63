import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Query,
  Res,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { map, of } from 'rxjs';
import { Required, Returns } from 'validate-on-call';
import {
  asText,
  CARRIERS,
  cross,
  DECLARATIONS,
  expected,
  observe,
  ROWS,
  SCALARS,
  Shown,
  STREAMS,
} from '../results/cells.js';
import { ADAPTERS, IS_NEST_12, serve } from './support.js';

const returning = (carry) => ({ run: carry });
const WAYS = {
  ...Object.fromEntries(
    Object.entries({ ...CARRIERS, ...(IS_NEST_12 && STREAMS) }).map(([name, carry]) => [
      name,
      returning(carry),
    ]),
  ),
  event: { route: Sse, run: (data) => of({ type: 'row', data }) },
  'promised event': { route: Sse, run: async (data) => of({ data }) },
  passthrough: {
    res: Res({ passthrough: true }),
    run: (value, res) => res.header('x-a', 'b') && value,
  },
  Res: { res: Res(), isReached: false, run: (value, res) => void res.send(value) },
  ...(IS_NEST_12 && {
    Response: {
      isReached: false,
      run: (value) => Response.json(value ?? null),
      isAlwaysJson: true,
    },
  }),
};

const AROUND = {
  alone: [],
  wrapped: [{ intercept: (_, next) => next.handle().pipe(map((data) => data)) }],
  serialized: [ClassSerializerInterceptor],
};

const ALL_DECLARATIONS = {
  ...DECLARATIONS,
  ApiOkResponse: { wrap: (row) => row, decorator: ApiOkResponse({ type: Shown }) },
  emitted: { wrap: (row) => row, type: Shown },
};

/** A controller with a handler `cell<index>` for each cell. */
function controllerOf(cells) {
  class Cells {}
  cells.forEach(({ way, declaration, around = [], make }, index) => {
    const name = `cell${index}`;
    const descriptor = {
      configurable: true,
      value: { [name]: (id, res) => way.run(make(Number(id)), res) }[name],
    };
    Object.defineProperty(Cells.prototype, name, descriptor);
    const on = [Cells.prototype, name];
    Reflect.defineMetadata('design:paramtypes', [String, Object], ...on);
    Reflect.defineMetadata('design:returntype', declaration.type, ...on);
    Query('id')(...on, 0);
    Required()(...on, 0);
    way.res?.(...on, 1);
    const { rules, decorator } = declaration;
    for (const each of [
      (way.route ?? Get)(name),
      UseInterceptors(...around),
      rules && Returns(...rules()),
      decorator,
    ])
      each?.(...on, descriptor);
  });
  Controller()(Cells);
  return Cells;
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  async function start(cells, responses) {
    const options = { responses, strict: true };
    const { http, warnings } = await serve(
      { controllers: [controllerOf(cells)] },
      { adapter, options },
    );
    return {
      get: (index, id) => asText(http.get(`/cell${index}?id=${id}`)),
      named: (index) => warnings.filter((text) => text.includes(`Cells.cell${index} `)).length,
      warnings,
    };
  }

  test.each(['keep', 'strip'])(
    'under %s, a row leaves checked and stripped, or with a warning',
    async (responses) => {
      const [rows, arounds] = [Object.entries(ROWS), Object.entries(AROUND)];
      const cells = cross(WAYS, ALL_DECLARATIONS, AROUND).map(
        ([[how, way], [what, declaration], [where, around]], index) => {
          // The rows take turns. class-transformer would call a `toJSON` that is a field.
          const turn = index + Math.floor(index / arounds.length);
          const [kind, row] = rows[turn % (where === 'serialized' ? 3 : rows.length)];
          const make = (id) => declaration.wrap(row(id));
          return { title: [how, what, where, kind].join(', '), way, declaration, around, make };
        },
      );
      const { get, named } = await start(cells, responses);
      for (const [index, { title, way, declaration }] of cells.entries()) {
        const isStripped = declaration.type !== undefined && responses === 'strip';
        const wanted = expected(
          isStripped ? { fits: true } : declaration,
          responses,
          way.isReached,
        );
        // Rules without a class are about the Response itself.
        if (way.isAlwaysJson && responses === 'keep' && !declaration.fits) wanted.warnings = 0;
        const seen = await observe(
          (id) => get(index, id),
          () => named(index),
        );
        expect([title, seen]).toEqual([title, wanted]);
      }
    },
    120_000,
  );

  test('a scalar, a file or nothing draws no warning', async () => {
    const files = {
      file: returning(() => new StreamableFile(Buffer.from('{"a":1}'))),
      redirect: { res: Res(), run: (_, res) => void res.redirect('/elsewhere') },
      page: { res: Res(), run: (_, res) => void res.send('<script>\n{ go() }</script>') },
    };
    // Nest 11 never sends an event whose data is a number.
    const cells = cross({ ...WAYS, ...files }, SCALARS)
      .filter(([[, way], [kind]]) => IS_NEST_12 || !way.route || kind !== 'number')
      .filter(([[, way], [, value]]) => !way.isAlwaysJson && (value !== undefined || !way.route))
      .filter(([[how], [, value]]) => value !== undefined || !(how in STREAMS))
      .map(([[, way], [, value]]) => ({ way, declaration: {}, make: () => value }));
    const { get, warnings } = await start(cells, 'strip');
    for (const index of cells.keys()) expect((await get(index, 1)).status).toBeLessThan(400);
    expect(warnings).toEqual([]);
  });
});
