// The ways of returning a row and of declaring it, which the matrices cross.
import { Readable } from 'node:stream';
import { Exclude } from 'class-transformer';
import { of } from 'rxjs';
import { Allow, Each, Email, Min, NotNull, Required, Valid } from 'validate-on-call';

export const SECRET = 'the-hash';

@Required()
export class Shown {
  @Min(1) id: number;
  @Email() email: string;
}

class Entity {
  passwordHash = SECRET;
}

class Excluding {
  @Exclude() token = SECRET;
  passwordHash = SECRET;
}

/** Each gives a row with this id, which must be positive. */
export const ROWS = {
  plain: (id) => ({ id, email: 'a@b.org', passwordHash: SECRET }),
  entity: (id) => Object.assign(new Entity(), { id, email: 'a@b.org' }),
  decorated: (id) => Object.assign(new Excluding(), { id, email: 'a@b.org' }),
  toJSON: (id) => ({ id, email: 'a@b.org', toJSON: () => ROWS.plain(id) }),
};

/** What carries a value to the framework. */
export const CARRIERS = {
  value: (value) => value,
  promise: async (value) => value,
  thenable: (value) => ({ then: (resolve) => resolve(value) }),
  observable: (value) => of(value),
  'promised observable': async (value) => of(value),
};

export const STREAMS = {
  generator: async function* (value) {
    yield value;
  },
  iterable: (value) => ({ [Symbol.asyncIterator]: () => STREAMS.generator(value) }),
  readable: (value) => Readable.from([value]),
  'web stream': (value) => ReadableStream.from([value]),
  'promised readable': async (value) => Readable.from([value]),
  'observed readable': (value) => of(Readable.from([value])),
};

/** `wrap` makes the result of a row. With `fits`, the rules lead to the class. */
export const DECLARATIONS = {
  nothing: { wrap: (row) => row },
  'nothing, in a list': { wrap: (row) => [row] },
  'nothing, in an object': { wrap: (row) => ({ row }) },
  NotNull: { wrap: (row) => row, rules: () => [NotNull()] },
  Allow: { wrap: (row) => row, rules: () => [Allow()], isMeant: true },
  Valid: { wrap: (row) => row, rules: () => [Valid(() => Shown)], fits: true },
  Each: { wrap: (row) => [row], rules: () => [Each(Valid(() => Shown))], fits: true },
};

export const SCALARS = {
  text: 'hello',
  number: 5,
  nothing: undefined,
  texts: ['a', 'b'],
  date: new Date(0),
};

export function cross(...tables) {
  return tables.reduce(
    (cells, table) =>
      cells.flatMap((cell) => Object.entries(table).map((entry) => [...cell, entry])),
    [[]],
  );
}

/** What must be seen of a cell. `isReached` is false where the result leaves past the library. */
export function expected({ fits, isMeant, rules }, responses, isReached = true) {
  const strips = responses === 'strip';
  if (isMeant) return { leaks: true, warnings: 0, letsBadOut: true };
  if (!isReached) return { leaks: true, warnings: strips || rules ? 1 : 0, letsBadOut: true };
  return { leaks: !(strips && fits), warnings: strips && !fits ? 1 : 0, letsBadOut: !fits };
}

/** Asks for a good row twice and for a bad one. `named` counts the warnings about the cell. */
export async function observe(get, named) {
  const textOf = async (id) => (await get(id).catch(() => ({ text: '' }))).text ?? '';
  const good = await textOf(1);
  if (!good.includes('a@b.org')) throw new Error(`The row did not arrive: ${good}`);
  await textOf(1);
  const bad = await textOf(-7);
  return { leaks: good.includes(SECRET), warnings: named(), letsBadOut: bad.includes('-7') };
}

/** Has supertest give any body as text. */
export function asText(request) {
  return request.buffer(true).parse((response, done) => {
    response.text = '';
    response.on('data', (chunk) => (response.text += chunk));
    response.on('end', () => done(null, response.text));
    response.on('error', done);
  });
}
