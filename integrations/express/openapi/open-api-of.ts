import { Components } from '../../openapi/components.js';
import type { OpenApiDocument, Operation, ParameterObject } from '../../openapi/document.js';
import {
  addResponses,
  describeRoute,
  isSameParameter,
  type RouteRules,
} from '../../openapi/operation.js';
import { isMadeOfKeys } from '../part-rules.js';
import type { RouteMark } from './mark.js';
import { templatesOf, type Template } from './paths.js';
import { isRouter, routesOf } from './routes.js';

/** The options of `openApiOf`. Any other, such as `servers` or `components`, goes into the document. */
export interface OpenApiOptions {
  readonly [field: string]: unknown;
  readonly info?: {
    readonly [field: string]: unknown;
    readonly title: string;
    readonly version: string;
  };
  /** Of OpenAPI. Default: `3.1`. */
  readonly version?: '3.0' | '3.1' | `3.0.${number}` | `3.1.${number}`;
}

const VERSIONS: Partial<Record<string, string>> = { '3.0': '3.0.3', '3.1': '3.1.0' };

function rulesOf(marks: readonly RouteMark[], declared: Operation): RouteRules {
  const answering = marks.findLast(({ result }) => result);
  return {
    inputs: marks.flatMap(({ places, handlerFor }) =>
      places.flatMap((place, index) => (place ? { place, index, handlerFor } : [])),
    ),
    mediaTypes: Object.keys(declared.requestBody?.content ?? {}),
    result: answering?.result && { ...answering.result, handler: answering.handlerFor(false) },
    refusals: marks.map(({ status, answersItself }) => [
      status,
      answersItself ? undefined : 'problem',
    ]),
  };
}

/** A path has just the parameters of its template, with or without rules. */
function parametersFor(
  { names, wildcards }: Template,
  described: readonly ParameterObject[],
): ParameterObject[] {
  const inPath = names.map((name) => {
    const text = { name, in: 'path', required: true, schema: { type: 'string' } };
    return (
      (!wildcards.includes(name) && described.find((each) => isSameParameter(text, each))) || text
    );
  });
  return [...inPath, ...described.filter((each) => each.in !== 'path')];
}

function operationOf(
  marks: readonly RouteMark[],
  template: Template,
  components: Components,
): Operation {
  const declared = structuredClone(
    Object.assign({}, ...marks.map((mark) => mark.declared)) as Operation,
  );
  const described = describeRoute(rulesOf(marks, declared), components);
  const { parameters: stated = [], requestBody } = declared;
  const own = parametersFor(template, described.parameters);
  const parameters = [
    ...own.map((parameter) => {
      const more = stated.find((each) => isSameParameter(each, parameter));
      const { name, in: part, required } = parameter;
      return {
        ...((more?.schema ?? more?.content)
          ? { name, in: part, required: required === true }
          : parameter),
        ...more,
      };
    }),
    ...stated.filter(
      (each) => each.in !== 'path' && !own.some((parameter) => isSameParameter(each, parameter)),
    ),
  ];
  const operation: Operation = { ...declared, parameters };
  if (parameters.length === 0) delete operation.parameters;
  if (described.requestBody && !(requestBody && '$ref' in requestBody)) {
    const content = { ...described.requestBody.content };
    for (const [type, media] of Object.entries(requestBody?.content ?? {}))
      content[type] = { ...content[type], ...media };
    operation.requestBody = { ...described.requestBody, ...requestBody, content };
  }
  addResponses(
    operation,
    described,
    marks.findLast(({ successStatus }) => successStatus)?.successStatus ?? 200,
  );
  return operation;
}

/**
 * The OpenAPI document of the routes that use `validate` or `handle`. `routers` is an app, or an
 * object from each path prefix to its app or router, since Express does not say where a router is
 * mounted.
 *
 * @example
 * ```ts
 * const document = openApiOf(app, { info: { title: 'Notes', version: '1.0.0' } });
 * ```
 */
export function openApiOf(routers: object, options: OpenApiOptions = {}): OpenApiDocument {
  const { info = { title: 'API', version: '1.0.0' }, version = '3.1', ...rest } = options;
  const openapi = VERSIONS[version] ?? version;
  if (!/^3\.[01]\.\d+$/.test(openapi))
    throw new TypeError(`openApiOf: version must be '3.0' or '3.1', not ${version}.`);
  const listed = (
    isRouter(routers) ? [['', routers] as const] : Object.entries(routers ?? { '': routers })
  ).map(([prefix, router]) => {
    if (isRouter(router) && /^(?:\/|$)/.test(prefix))
      return [prefix.replace(/\/+$/, ''), router] as const;
    throw new TypeError(
      "openApiOf takes an app, or routers by their prefixes, as in { '/': app, '/users': users }.",
    );
  });

  const document = structuredClone({ openapi, info, paths: {}, ...rest }) as OpenApiDocument;
  const components = new Components(document, { isInline: isMadeOfKeys });
  const operationIds = new Set<unknown>();
  for (const { method, path, marks } of routesOf(listed)) {
    for (const template of templatesOf(path)) {
      const item = (document.paths[template.path] ??= {});
      if (method in item) continue;
      const operation = (item[method] = operationOf(marks, template, components));
      // One route may be several operations, and no two may have one id.
      const { operationId: id } = operation;
      for (
        let number = 2;
        typeof id === 'string' && operationIds.has(operation.operationId);
        number++
      )
        operation.operationId = `${id}_${number}`;
      operationIds.add(operation.operationId);
    }
  }
  components.finish();
  return document;
}
