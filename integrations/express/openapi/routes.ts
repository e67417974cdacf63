import { ValidationError } from '../../../lib/index.js';
import { markOf, type RouteMark } from './mark.js';
import { sampleOf } from './paths.js';

/** An entry of a router, in Express 4 or 5. */
interface Layer {
  readonly name: string;
  readonly handle: object;
  readonly method?: string;
  readonly route?: { readonly path: unknown; readonly stack: readonly Layer[] };
  readonly slash?: boolean;
  readonly regexp?: { readonly fast_slash?: boolean };
  /** The part of a path that `match` has last found, where that does not return it. */
  readonly path?: string;
  match(path: string): boolean | { readonly path: string };
}

export interface FoundRoute {
  readonly method: string;
  readonly path: string;
  /** Those of `use` first. */
  readonly marks: readonly RouteMark[];
}

/** A `validate` that was mounted with `use`, and the prefix of its router. */
type Mounted = readonly [Layer, string];

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const METHODS_OF_ALL = ['get', 'put', 'post', 'delete', 'patch'];

function fail(text: string): never {
  throw new ValidationError('INVALID_ARGUMENT', `openApiOf: ${text}`);
}

function isApp(router: object): boolean {
  return 'mountpath' in router;
}

export function isRouter(value: unknown): value is object {
  return (
    typeof value === 'function' && (isApp(value) || Array.isArray(Reflect.get(value, 'stack')))
  );
}

function layersOf(router: object): readonly Layer[] {
  const inner = isApp(router)
    ? (Reflect.get(router, 'lazyrouter' in router ? '_router' : 'router') as object | undefined)
    : router;
  return (inner as { stack?: Layer[] } | undefined)?.stack ?? [];
}

function hasMarks(router: object): boolean {
  return layersOf(router).some(({ route, handle, name }) =>
    route
      ? route.stack.some((each) => markOf(each.handle))
      : markOf(handle) !== undefined ||
        name === 'mounted_app' ||
        (isRouter(handle) && hasMarks(handle)),
  );
}

/** The rest of a path below a prefix; `undefined` if it is elsewhere. */
function below(prefix: string, path: string): string | undefined {
  const [start, whole] = [sampleOf(prefix).replace(/\/$/, ''), sampleOf(path)];
  return `${whole}/`.startsWith(`${start}/`) ? whole.slice(start.length) || '/' : undefined;
}

/** Finds the routes that use `validate` or `handle`, in the order in which Express tries them. */
export function routesOf(
  routers: readonly (readonly [prefix: string, router: object])[],
): FoundRoute[] {
  const found: FoundRoute[] = [];
  const visited = new Set<(typeof routers)[number]>();

  function descend(
    layer: Layer,
    parent: object,
    prefix: string,
    mounted: readonly Mounted[],
  ): void {
    const { handle } = layer;
    const isHere = (listed: string): boolean => {
      const rest = below(prefix, listed);
      if (rest === undefined) return false;
      const match = layer.match(rest);
      const { path = '' } = typeof match === 'object' ? match : layer;
      return Boolean(match) && path.length >= rest.replace(/\/$/, '').length;
    };
    // An app is mounted in a closure, and is known only by its parent.
    const listed = routers.filter(
      ([at, each]) =>
        (isRouter(handle)
          ? each === handle
          : each !== parent && Reflect.get(each, 'parent') === parent) && isHere(at),
    );
    for (const entry of listed) {
      visited.add(entry);
      walk(entry[1], entry[0], mounted);
    }
    if (listed.length > 0) return;
    if (isRouter(handle) && (layer.slash ?? layer.regexp?.fast_slash))
      return walk(handle, prefix, mounted);
    if (isRouter(handle) && !hasMarks(handle) && mounted.length === 0) return;
    const [route] = isRouter(handle) ? layersOf(handle).flatMap((each) => each.route ?? []) : [];
    if (isRouter(handle) && !hasMarks(handle) && route === undefined) return;
    const what = !isRouter(handle)
      ? 'an app'
      : route
        ? `the router that has ${String(route.path)}`
        : 'a router';
    fail(
      `${what} is mounted below ${prefix || '/'} with a prefix that is not known. ` +
        "List it under its whole prefix, as in openApiOf({ '/': app, '/users': users }).",
    );
  }

  function add(
    { path: given, stack }: NonNullable<Layer['route']>,
    prefix: string,
    mounted: readonly Mounted[],
  ): void {
    const named = new Set(stack.flatMap(({ method }) => method ?? METHODS_OF_ALL));
    // `app.all` adds a handler for each method that Node knows.
    const methods =
      named.has('search') && named.has('trace')
        ? METHODS_OF_ALL
        : [...named].filter((each) => METHODS.includes(each));
    for (const own of [given].flat(Infinity)) {
      const path = typeof own === 'string' ? prefix + own : undefined;
      const above = mounted.filter(([layer, at]) => layer.match(below(at, path ?? prefix) ?? ''));
      for (const method of methods) {
        const layers = [
          ...above.map(([layer]) => layer),
          ...stack.filter((each) => (each.method ?? method) === method),
        ];
        const marks = layers.flatMap(({ handle }) => markOf(handle) ?? []);
        if (marks.length === 0 || marks.some(({ declared }) => declared === false)) continue;
        if (path === undefined)
          fail(
            `OpenAPI has no form for the path ${String(own)}. Write it as text, or give the route openapi: false.`,
          );
        found.push({ method, path, marks });
      }
    }
  }

  function walk(router: object, prefix: string, above: readonly Mounted[]): void {
    const mounted = [...above];
    for (const layer of layersOf(router)) {
      if (layer.route) add(layer.route, prefix, mounted);
      else if (markOf(layer.handle)) mounted.push([layer, prefix]);
      else if (isRouter(layer.handle) || layer.name === 'mounted_app')
        descend(layer, router, prefix, mounted);
    }
  }

  const isMountedIn = (router: object, parent: object): boolean =>
    Reflect.get(router, 'parent') === parent ||
    layersOf(parent).some(
      ({ handle }) => handle === router || (isRouter(handle) && isMountedIn(router, handle)),
    );
  const tops = routers.filter(
    ([, router]) => !routers.some(([, other]) => other !== router && isMountedIn(router, other)),
  );
  for (const [prefix, router] of tops) walk(router, prefix, []);
  const [stray] = routers.find((entry) => !tops.includes(entry) && !visited.has(entry)) ?? [];
  if (stray !== undefined)
    fail(`the router that is listed under ${stray || '/'} is not mounted there.`);
  return found;
}
