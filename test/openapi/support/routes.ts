// Generates the rules of routes, for either framework.
import * as v from 'validate-on-call';
import { classWith } from '../../support/fixtures.js';

const Create = v.group('Create', { extends: [v.Default] });

/** OpenAPI 3.0 cannot give the positions of a tuple different rules. */
export function routesFrom({ chance, pick, some, list }, hasTuples) {
  const scalar = () =>
    pick([
      [
        v.Type(String),
        ...some([v.Length({ min: 2 }), v.Length({ max: 2, groups: [Create] })], 0.5),
      ],
      [v.Type(Number), ...some([v.Integer(), v.Positive(), v.Max(2, { groups: [Create] })], 0.5)],
      [v.Type(Boolean)],
      [v.Type(Date)],
      [v.Type(BigInt)],
      [v.UUID()],
      [v.OneOf(['a', 'abc'])],
      [v.OneOf([1, 7])],
    ]);
  const presence = () =>
    pick([
      [],
      [],
      [v.NotNull()],
      [v.Required()],
      [v.IfPresent()],
      [v.Required(), v.Nullable()],
      [v.NotNull({ groups: [Create] })],
    ]);
  const items = () => [v.Each(v.NotNull(), ...scalar()), ...some([v.Size({ max: 2 })], 0.3)];
  const tuple = () => {
    const first = [v.NotNull(), ...scalar()];
    return [v.Tuple(first, hasTuples ? scalar() : first)];
  };

  /** Classes share a few names, so that their schemas must be told apart. */
  function object(shape, more = {}) {
    const fields = ['firstKey', ...some(['secondKey', 'third'], 0.6)].map((name) => [
      name,
      [...shape(), ...presence()],
    ]);
    const rules = some([v.Required(), v.WireName(v.snakeCase)], 0.3);
    const type = classWith(
      { ...Object.fromEntries(fields), ...more },
      { name: pick(['Item', 'Item', 'ItemCreate', 'ItemForm']), rules },
    );
    return chance(0.15) ? v.PartialOf(type) : type;
  }
  const cascade = (type) => [v.Valid(() => type), ...some([v.ConvertGroup({ to: Create })], 0.2)];

  function json(depth = 0) {
    if (depth > 1) return scalar();
    const inner = () => json(depth + 1);
    return pick([
      scalar,
      scalar,
      items,
      tuple,
      () => cascade(object(inner)),
      () => [v.Each(...inner())],
      () => [v.Values(...inner())],
      () => [v.AnyOf(scalar(), cascade(object(inner)), items())],
      () => {
        const [one, two] = [object(inner), object(inner)];
        return [v.Valid({ discriminator: 'kind', types: { one: () => one, two: () => two } })];
      },
    ])();
  }

  /** What a path, a header or a cookie can hold. */
  const single = () =>
    pick([scalar, scalar, () => [v.Separated(','), ...items()], () => [v.Json(), ...json(1)]])();
  const text = () =>
    pick([
      scalar,
      scalar,
      items,
      tuple,
      () => [v.Separated(pick([',', '|', ' ', ';'])), ...items()],
      () => [
        pick([v.Transform((sent) => sent.split(',')), v.Transform((sent) => [sent].flat())]),
        ...items(),
      ],
      () => [
        pick([v.Json(), v.Transform(JSON.parse)]),
        ...pick([items, () => cascade(object(() => json(1)))])(),
      ],
      () => cascade(object(scalar)),
      () => [v.Each(v.NotNull(), ...cascade(object(scalar)))],
      () => [v.Values(...scalar())],
      () => [v.AnyOf([v.Type(Number), v.Min(2)], [v.OneOf(['abc'])])],
    ])();
  const keyed = (names, shape) =>
    Object.fromEntries(names.map((name) => [name, [...shape(), ...presence()]]));

  return list(8, 8, (index) => {
    const bodyKind = pick(['none', 'json', 'json', 'json', 'form', 'multipart']);
    const files = {
      photoFile: [v.Upload({ types: ['image/*'] }), ...presence()],
      ...(chance(0.5) && { scans: [v.Each(v.Upload())] }),
    };
    const body = {
      json: () => object(json),
      form: () => object(text),
      multipart: () => object(text, files),
    }[bodyKind]?.();
    return {
      name: `route${index}`,
      id: chance(0.5) ? single() : undefined,
      query: chance(0.4) ? object(text) : keyed(some(['q', 'ids'], 0.7), text),
      headers: keyed(some(['x-key'], 0.3), single),
      cookies: keyed(some(['seen'], 0.3), single),
      body,
      bodyKind,
      settings: {
        groups: pick([undefined, [Create]]),
        partial: body && chance(0.15),
        unknownKeys: pick(['strip', 'reject']),
      },
    };
  });
}
