import type { INestApplication, InjectionToken } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { schemaOf, type Class, type Validator } from '../../../lib/index.js';
import { inputKeysOf } from '../../http/origin.js';
import { Components } from '../../openapi/components.js';
import {
  COMPONENTS,
  visit,
  type OpenApiDocument,
  type Operation,
  type SchemaObject,
} from '../../openapi/document.js';
import { applicationOf } from '../application.js';
import { endpointsOf } from '../discovery/endpoints.js';
import type { Module, Wrapper } from '../discovery/wrappers.js';
import type { Route } from '../handlers/route.js';
import { patch, standIn, type Method } from '../internals/patch.js';
import { optionError } from '../options.js';
import { ExplicitSchemas } from './explicit.js';
import { hasPlugin, metadataOf, namedClasses, schemaNameOf } from './metadata.js';
import { describeOperation } from './operation.js';

interface DocumentOptions {
  readonly include?: readonly unknown[];
  readonly extraModels?: readonly Class[];
}

type CreateDocument = (
  app: INestApplication,
  config: object,
  options?: DocumentOptions,
) => OpenApiDocument;

const SCHEMA = 'swagger/apiSchema';
const MARK = 'x-validate-on-call-route';

function marked(method: Method, index: number): PropertyDescriptor {
  const copy = standIn(() => undefined, method);
  for (const key of Reflect.getOwnMetadataKeys(method))
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, method), copy);
  const extensions = { ...metadataOf<object>('apiExtension', method), [MARK]: index };
  Reflect.defineMetadata('swagger/apiExtension', extensions, copy);
  return { value: copy };
}

interface Controller {
  readonly module: Module;
  readonly token: InjectionToken;
  readonly wrapper: Wrapper;
  readonly routes: readonly Route[];
}

function controllersOf(modules: ModulesContainer, config: ApplicationConfig): Controller[] {
  return [...modules.values()].flatMap((module) =>
    [...module.controllers].map(([token, wrapper]) => {
      const endpoints = endpointsOf(wrapper, module).filter(
        ({ transport }) => transport === 'http',
      );
      const routes = endpoints.map(
        (endpoint) => applicationOf(modules).declaredRoute(endpoint, config) as Route,
      );
      return { module, token, wrapper, routes };
    }),
  );
}

/**
 * Makes the document with each operation marked by the index of its route. Controllers may share a
 * method, so Swagger is shown a double of each, with marked copies of its handlers.
 */
function withMarks(
  controllers: readonly Controller[],
  all: readonly Route[],
  create: () => OpenApiDocument,
): OpenApiDocument {
  try {
    for (const { module, token, wrapper, routes } of controllers) {
      const methods = routes.map(
        (route) =>
          [route.endpoint.name, marked(route.endpoint.method, all.indexOf(route))] as const,
      );
      const prototype = Object.getPrototypeOf(wrapper.instance) as object;
      const layer = Object.create(prototype, Object.fromEntries(methods)) as object;
      const instance = { value: Object.create(layer) as object };
      module.controllers.set(token, Object.create(wrapper, { instance }) as never);
    }
    return create();
  } finally {
    for (const { module, token, wrapper } of controllers)
      module.controllers.set(token, wrapper as never);
  }
}

/** Swagger knows a class by its name, so one with rules that shares its name gets another meanwhile. */
function withDistinctNames<Result>(
  classes: ReadonlySet<Class>,
  validator: Validator,
  work: () => Result,
): Result {
  const hasRules = (type: Class): boolean => inputKeysOf(type, validator) !== undefined;
  const taken = new Set([...classes].filter((type) => !hasRules(type)).map(schemaNameOf));
  const all = new Set([...classes].map(schemaNameOf));
  const renamed = new Map<Class, object[] | undefined>();
  for (const type of [...classes].filter(hasRules)) {
    const wanted = schemaNameOf(type);
    let name = wanted;
    for (let number = 2; taken.has(name) || (name !== wanted && all.has(name)); number++)
      name = `${wanted}_${number}`;
    taken.add(name);
    if (name === wanted) continue;
    const before = Reflect.getOwnMetadata(SCHEMA, type) as object[] | undefined;
    renamed.set(type, before);
    Reflect.defineMetadata(SCHEMA, [{ ...before?.at(-1), name }], type);
  }
  try {
    return work();
  } finally {
    for (const [type, before] of renamed) {
      if (before === undefined) Reflect.deleteMetadata(SCHEMA, type);
      else Reflect.defineMetadata(SCHEMA, before, type);
    }
  }
}

/** Gives each marked operation, wherever the version of OpenAPI has put it, with its route. */
function markedOperations(
  document: OpenApiDocument,
  routes: readonly Route[],
): [Operation, Route][] {
  const found: [Operation, Route][] = [];
  visit([document.paths, document.webhooks], (operation) => {
    const route = routes[operation[MARK] as number];
    delete operation[MARK];
    if (route !== undefined) found.push([operation, route]);
  });
  return found;
}

function referencesIn(part: unknown): Set<string> {
  const names = new Set<string>();
  visit(part, ({ $ref }) => typeof $ref === 'string' && names.add($ref.replace(COMPONENTS, '')));
  return names;
}

function addRules(
  document: OpenApiDocument,
  routes: readonly Route[],
  classes: ReadonlySet<Class>,
  explicit: ExplicitSchemas,
  validator: Validator,
): void {
  const schemas = ((document.components ??= {}).schemas ??= {});
  const components: Components = new Components(document, {
    nameOf: schemaNameOf,
    owns: (type) => classes.has(type),
    decorate: (...call) => explicit.decorate(...call, components),
  });
  const writing = { components, usesPlugin: [...classes].some(hasPlugin) };
  for (const [operation, route] of markedOperations(document, routes))
    describeOperation(operation, route, writing);

  // What decorators state may refer to schemas that Swagger has not met by itself.
  for (let size = -1; size !== Object.keys(schemas).length;) {
    size = Object.keys(schemas).length;
    for (const name of referencesIn([
      document,
      [...components.reachedFrom(document)].map(({ schema }) => schema),
    ]))
      if (Object.hasOwn(explicit.companions, name))
        schemas[name] ??= explicit.companions[name] as SchemaObject;
  }
  // Swagger's own schema of a class with rules gives way, and what refers to it means the input.
  const used = [...components.reachedFrom(document)].filter(({ variant }) => variant === '');
  const referred = referencesIn(document.paths);
  const listed = [...classes]
    .filter(
      (type) =>
        Object.hasOwn(schemas, schemaNameOf(type)) && inputKeysOf(type, validator) !== undefined,
    )
    .filter(
      (type) =>
        !used.some(
          ({ owner, role }) =>
            owner === type && (role === 'json' || !referred.has(schemaNameOf(type))),
        ),
    )
    .map((type) => components.add(schemaOf(type, { validator }), 'json'));
  components.finish(listed);
}

function extend(create: CreateDocument): CreateDocument {
  return (app, config, options = {}) => {
    const modules = app.get(ModulesContainer, { strict: false });
    const application = applicationOf(modules);
    if (!application.hasModule) return create(app, config, options);
    if (application.lacksOptions) {
      throw optionError(
        'Under preview: true, Nest makes nothing that forRootAsync could inject, so the rules cannot be described. ' +
          'Use forRoot, or create the document without preview.',
      );
    }
    const controllers = controllersOf(modules, app.get(ApplicationConfig, { strict: false }));
    const routes = controllers.flatMap((each) => each.routes);
    const validator = application.validator as Validator;
    const classes = namedClasses(routes, options.extraModels ?? []);
    return withDistinctNames(classes, validator, () => {
      const document = withMarks(controllers, routes, () => create(app, config, options));
      const ask = (type: Class): Record<string, SchemaObject> =>
        create(app, { openapi: document.openapi }, { include: [class {}], extraModels: [type] })
          .components?.schemas ?? {};
      addRules(document, routes, classes, new ExplicitSchemas(ask, validator), validator);
      return document;
    });
  };
}

/**
 * Has `SwaggerModule.createDocument` add the rules, for applications that import the module.
 * Swagger's metadata holds one schema for a class, where groups and `partial` need several.
 */
export async function extendSwagger(): Promise<void> {
  let swagger: { createDocument: CreateDocument };
  try {
    swagger = (await import('@nestjs/swagger')).SwaggerModule as unknown as typeof swagger;
  } catch {
    // It is optional. An application that uses it reports a broken installation by itself.
    return;
  }
  patch(
    swagger,
    'createDocument',
    (create) => extend(create.bind(swagger) as CreateDocument) as Method,
  );
}
