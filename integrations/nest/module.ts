import {
  Module,
  type DynamicModule,
  type FactoryProvider,
  type ModuleMetadata,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, LazyModuleLoader, ModulesContainer } from '@nestjs/core';
import type { Validator } from '../../lib/index.js';
import { Application, moduleApplications } from './application.js';
import { installFilter, ValidateOnCallFilter } from './filter.js';
import { injectedValidators } from './injected-validators.js';
import type { Module as NestModule } from './instances.js';
import { enhancersIn } from './marks.js';
import { optionError, splitOptions, type ValidateOnCallOptions } from './options.js';
import { allOf, planRoute, surroundingsOf } from './plan-route.js';
import { Route, type RoutePlan, type Site } from './route.js';
import { Setup } from './setup.js';
import { extendSwagger } from './openapi/swagger.js';

/** The token under which the module provides the application's `Validator`. */
export const VALIDATOR = Symbol.for('validate-on-call.validator');

const OPTIONS = Symbol('ValidateOnCallOptions');

/** The options of `ValidateOnCallModule.forRootAsync`. */
export interface ValidateOnCallAsyncOptions
  extends
    Pick<ModuleMetadata, 'imports'>,
    Pick<FactoryProvider<ValidateOnCallOptions>, 'useFactory' | 'inject'> {}

/** The module's work in one application. It must begin before Nest registers any route. */
class Installation implements OnModuleInit {
  readonly validator: Validator;
  readonly filter: ValidateOnCallFilter;
  readonly application: Application;

  constructor(
    options: ValidateOnCallOptions,
    modules: ModulesContainer,
    config: ApplicationConfig,
  ) {
    if (moduleApplications.has(modules)) {
      throw optionError(
        'ValidateOnCallModule is imported twice. Keep the import in the root module.',
      );
    }
    const { settings, setup: setupOptions } = splitOptions(options, 'ValidateOnCallModule');
    const setup = new Setup(setupOptions, injectedValidators(modules));
    const { validator } = setup;
    const plan = (site: Site, module: NestModule): RoutePlan => {
      const surroundings = surroundingsOf(site, module, config);
      for (const mark of enhancersIn(allOf(surroundings))) {
        const [stray] = Object.keys(mark.setup);
        mark.isServed = true;
        if (stray === undefined) continue;
        throw optionError(
          `A pipe or interceptor sets ${stray}, but the module's validator serves the application. Give it to forRoot.`,
        );
      }
      return planRoute(site, surroundings, module.metatype, validator, settings);
    };
    this.validator = validator;
    this.filter = new ValidateOnCallFilter({ ...settings, validator });
    this.application = new Application(modules, {
      validator,
      routeFor: (site, module) => new Route(site, setup, () => plan(site, module)),
    });
    moduleApplications.set(modules, this.application);
    installFilter(config, this.filter);
    this.application.watch();
  }

  async onModuleInit(): Promise<void> {
    this.application.verify();
    await this.application.loadExceptions();
  }

  coverLazyModules(loader: LazyModuleLoader): void {
    const load = loader.load.bind(loader);
    loader.load = async (...args) => {
      const loaded = await load(...args);
      this.application.verify();
      return loaded;
    };
  }
}

async function install(
  options: ValidateOnCallOptions,
  modules: ModulesContainer,
  config: ApplicationConfig,
  loader: LazyModuleLoader,
): Promise<Installation> {
  const installation = new Installation(options, modules, config);
  installation.coverLazyModules(loader);
  await extendSwagger();
  return installation;
}

/** Validates every handler, and the calls on every provider that has constraints. */
@Module({})
export class ValidateOnCallModule {
  /** Import it once, in the root module. */
  static forRoot(options: ValidateOnCallOptions = {}): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  /** Takes the options from a factory, which may inject providers. */
  static forRootAsync({
    imports = [],
    inject = [],
    useFactory,
  }: ValidateOnCallAsyncOptions): DynamicModule {
    if (typeof useFactory !== 'function') throw optionError('forRootAsync needs a useFactory.');
    return {
      module: ValidateOnCallModule,
      global: true,
      imports,
      providers: [
        { provide: OPTIONS, inject, useFactory },
        {
          provide: Installation,
          inject: [OPTIONS, ModulesContainer, ApplicationConfig, LazyModuleLoader],
          useFactory: install,
        },
        {
          provide: VALIDATOR,
          inject: [Installation],
          useFactory: ({ validator }: Installation) => validator,
        },
        {
          provide: ValidateOnCallFilter,
          inject: [Installation],
          useFactory: ({ filter }: Installation) => filter,
        },
      ],
      exports: [VALIDATOR],
    };
  }
}
