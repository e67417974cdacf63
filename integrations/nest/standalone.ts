import {
  ApplicationConfig,
  ModulesContainer,
  NestApplication,
  NestApplicationContext,
} from '@nestjs/core';
import { Application, moduleApplications } from './application.js';
import { installFilter, ValidateOnCallFilter } from './filter.js';
import { injectedValidators } from './injected-validators.js';
import { unsupportedNest, type Module } from './instances.js';
import { enhancersIn, type Enhancer } from './marks.js';
import { nearest } from './options.js';
import { allOf, planRoute, surroundingsOf } from './plan-route.js';
import { Route, type Site } from './route.js';
import { Setup } from './setup.js';
import type { Transport } from './transports.js';

type Steps = Record<string, ((this: NestApplicationContext) => unknown) | undefined>;

let isExpected = false;

/** The handlers that have a route. A hybrid application takes each step more than once. */
const served = new WeakMap<Module, Site[]>();

function claim(site: Site, module: Module): boolean {
  const sites = served.get(module) ?? [];
  const isNew = !sites.some(
    ({ type, name, transport }) =>
      type === site.type && name === site.name && transport === site.transport,
  );
  if (isNew) served.set(module, [...sites, site]);
  return isNew;
}

/** Puts routes around the handlers that a pipe or an interceptor marks, where there is no module. */
function serveMarked(app: NestApplicationContext, transports: readonly Transport[]): void {
  const modules = app.get(ModulesContainer, { strict: false });
  if (moduleApplications.has(modules)) return;
  // A connected microservice has global enhancers of its own.
  const config = (Reflect.get(app, 'applicationConfig') ??
    app.get(ApplicationConfig, { strict: false })) as ApplicationConfig;
  const setups = new Map<Enhancer, Setup>();
  const setupOf = (marks: readonly Enhancer[]): Setup => {
    const mark = (marks.find(({ setup }) => Object.keys(setup).length > 0) ?? marks.at(-1))!;
    if (!setups.has(mark)) setups.set(mark, new Setup(mark.setup, injectedValidators(modules)));
    return setups.get(mark) as Setup;
  };
  const routeFor = (site: Site, module: Module): Route | undefined => {
    if (!transports.includes(site.transport)) return undefined;
    const surroundings = surroundingsOf(site, module, config);
    const marks = enhancersIn(allOf(surroundings));
    if (marks.length === 0) return undefined;
    for (const mark of marks) mark.isServed = true;
    if (!claim(site, module)) return undefined;
    const setup = setupOf(marks);
    return new Route(site, setup, () =>
      planRoute(site, surroundings, module.metatype, setup.validator, {}),
    );
  };
  const global = enhancersIn([...config.getGlobalPipes(), ...config.getGlobalInterceptors()]);
  new Application(modules, { routeFor }).verify();
  if (setups.size === 0) return;
  const settings = nearest(global.map((mark) => mark.settings));
  const shared = global.length > 0 ? { validator: setupOf(global).validator } : {};
  installFilter(config, new ValidateOnCallFilter({ ...settings, ...shared }));
}

/** Precedes a step of start-up in which Nest takes hold of the handlers of these transports. */
function precede(holder: object, name: string, transports: readonly Transport[]): boolean {
  const step = (holder as Steps)[name];
  if (step === undefined) return false;
  (holder as Steps)[name] = function () {
    if (isExpected) serveMarked(this, transports);
    return step.call(this);
  };
  return true;
}

// Nest tells an enhancer made with `new` nothing of its application, so start-up has to find it.
const isHooked = precede(NestApplication.prototype, 'registerModules', ['http', 'ws', 'graphql']);

// A microservice's class is in an optional package. Its constructor calls this method.
const context = NestApplicationContext.prototype as unknown as Steps;
const { selectContextModule } = context;
context.selectContextModule = function () {
  if (precede(this, 'registerListeners', ['rpc'])) precede(this, 'registerModules', ['ws']);
  return selectContextModule?.call(this);
};

/** From now on, applications are searched for enhancers as they start. */
export function expectEnhancers(): void {
  if (!isHooked || selectContextModule === undefined) {
    throw unsupportedNest('the start-up steps selectContextModule and registerModules');
  }
  isExpected = true;
}
