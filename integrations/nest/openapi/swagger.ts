import type { INestApplication } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { schemaOf, type Class, type Validator } from '../../../lib/index.js';
import { applicationOf } from '../application.js';
import { endpointsOf } from '../discovery/endpoints.js';
import type { Route } from '../handlers/route.js';
import { patch, standIn, type Method } from '../internals/patch.js';
import { Components } from './components.js';
import { metadataOf, type OpenApiDocument, type Operation } from './document.js';
import { classesWithin, classIn, schemaNameOf, type Declared } from './explicit.js';
import { declaredParameters, describeOperation } from './operation.js';

interface DocumentOptions {
  readonly include?: readonly unknown[];
  readonly extraModels?: readonly Class[];
}

type CreateDocument = (
  app: INestApplication,
  config: object,
  options?: DocumentOptions,
) => OpenApiDocument;

const MARK = 'x-validate-on-call-route';

function marked(method: Method, index: number): PropertyDescriptor {
  const copy = standIn(() => undefined, method);
  for (const key of Reflect.getOwnMetadataKeys(method))
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, method), copy);
  const extensions = { ...metadataOf<object>('apiExtension', method), [MARK]: index };
  Reflect.defineMetadata('swagger/apiExtension', extensions, copy);
  return { value: copy };
}

/**
 * Makes the document with each operation marked by the index of its route. Controllers may share a
 * method, so Swagger is shown a double of each, with marked copies of its handlers.
 */
function withMarks(
  modules: ModulesContainer,
  config: ApplicationConfig,
  create: () => OpenApiDocument,
): { document: OpenApiDocument; routes: Route[] } {
  const routes: Route[] = [];
  const listed = [...modules.values()].flatMap((module) =>
    [...module.controllers].map(([token, wrapper]) => ({ module, token, wrapper })),
  );
  try {
    for (const { module, token, wrapper } of listed) {
      const endpoints = endpointsOf(wrapper, module).filter(
        ({ transport }) => transport === 'http',
      );
      const methods = endpoints.map((endpoint) => {
        const index =
          routes.push(applicationOf(modules).declaredRoute(endpoint, config) as Route) - 1;
        return [endpoint.name, marked(endpoint.method, index)] as const;
      });
      const prototype = Object.getPrototypeOf(wrapper.instance) as object;
      const layer = Object.create(prototype, Object.fromEntries(methods)) as object;
      const instance = { value: Object.create(layer) as object };
      module.controllers.set(token, Object.create(wrapper, { instance }) as typeof wrapper);
    }
    return { document: create(), routes };
  } finally {
    for (const { module, token, wrapper } of listed) module.controllers.set(token, wrapper);
  }
}

/** The classes that Swagger's decorators name, as for responses. */
function namedClasses(routes: readonly Route[], options: DocumentOptions): Set<Class> {
  const named = routes.flatMap((route) => {
    const { method, type, name } = route.endpoint;
    const holders = [method, type];
    const responses = holders.flatMap((holder) =>
      Object.values(metadataOf<Record<string, Declared>>('apiResponse', holder) ?? {}),
    );
    return [
      ...[...responses, ...declaredParameters(route)].map((each) => each?.type),
      ...holders.flatMap((holder) => metadataOf<unknown[]>('apiExtraModels', holder) ?? []),
      ...((Reflect.getMetadata('design:paramtypes', type.prototype as object, name) ??
        []) as unknown[]),
    ];
  });
  const classes = new Set(
    [...named, ...(options.extraModels ?? [])].flatMap((each) => classIn(each) ?? []),
  );
  for (const type of classes) for (const inner of classesWithin(type)) classes.add(inner);
  return classes;
}

function describeClasses(
  classes: Iterable<Class>,
  components: Components,
  validator: Validator,
): void {
  for (const type of classes) {
    const name = schemaNameOf(type);
    const isWanted = name in components.schemas && !components.isWritten(name);
    if (isWanted && validator.describe(type).isBeanConstrained) {
      components.add(schemaOf(type, { validator }));
    }
  }
}

function extend(create: CreateDocument): CreateDocument {
  return (app, config, options = {}) => {
    const modules = app.get(ModulesContainer, { strict: false });
    if (!applicationOf(modules).hasModule) return create(app, config, options);
    const enhancers = app.get(ApplicationConfig, { strict: false });
    const { document, routes } = withMarks(modules, enhancers, () => create(app, config, options));
    const components = new Components(document, (extraModels) => {
      if (extraModels.length === 0) return {};
      const noRoutes = { include: [class {}], extraModels };
      return create(app, { openapi: document.openapi }, noRoutes).components?.schemas ?? {};
    });
    const items = [...Object.values(document.paths), ...Object.values(document.webhooks ?? {})];
    for (const operation of items.flatMap((item) => Object.values(item)) as Operation[]) {
      const route = routes[operation[MARK] as number];
      if (route === undefined) continue;
      delete operation[MARK];
      describeOperation(operation, route, components);
    }
    const validator = routes[0]?.setup.validator;
    if (validator) describeClasses(namedClasses(routes, options), components, validator);
    return document;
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
