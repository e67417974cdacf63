import type { INestApplication } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { schemaOf, type Class, type Validator } from '../../../lib/index.js';
import { moduleApplications, type Application } from '../application.js';
import { interpose, standIn } from '../entries.js';
import type { Method, Route } from '../route.js';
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
const extended = new WeakSet<object>();

/** Makes the document with each operation marked by the index of its route. */
function withMarks(
  modules: ModulesContainer,
  application: Application,
  create: () => OpenApiDocument,
): { document: OpenApiDocument; routes: Route[] } {
  const routes: Route[] = [];
  const controllers = [...modules.values()].flatMap((module) => [...module.controllers.values()]);
  const prototypes = new Map<object, object>();
  try {
    for (const { instance } of controllers) {
      const marked = new Map<string, Method>();
      for (const route of application.routesOf(instance)) {
        const { name, method, transport } = route.site;
        if (transport !== 'http') continue;
        const copy = standIn(method.bind(instance), method);
        const extensions = { ...metadataOf<object>('apiExtension', method), [MARK]: routes.length };
        for (const key of Reflect.getOwnMetadataKeys(method)) {
          Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, method), copy);
        }
        Reflect.defineMetadata('swagger/apiExtension', extensions, copy);
        marked.set(name, copy);
        routes.push(route);
      }
      prototypes.set(instance, Object.getPrototypeOf(instance) as object);
      interpose(instance, marked);
    }
    return { document: create(), routes };
  } finally {
    for (const [instance, prototype] of prototypes) Object.setPrototypeOf(instance, prototype);
  }
}

/** The classes that Swagger's decorators name, as for responses. */
function namedClasses(routes: readonly Route[], options: DocumentOptions): Set<Class> {
  const named = routes.flatMap((route) => {
    const { method, type, name } = route.site;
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
    const application = moduleApplications.get(modules);
    if (application === undefined) return create(app, config, options);
    const { document, routes } = withMarks(modules, application, () =>
      create(app, config, options),
    );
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
  if (extended.has(swagger)) return;
  extended.add(swagger);
  swagger.createDocument = extend(swagger.createDocument.bind(swagger));
}
