import type { Request } from 'express';

const names = new WeakMap<object, string>();

/** As the first request has it, since a router's prefix is known only with its values filled in. */
export function routeNameOf({ method, baseUrl = '', route }: Request): string {
  const { path } = (route ?? {}) as { path?: unknown };
  if (path === undefined) return 'A route';
  if (!names.has(route as object))
    names.set(route as object, `${method} ${baseUrl}${[path].flat().map(String).join(', ')}`);
  return names.get(route as object) as string;
}
