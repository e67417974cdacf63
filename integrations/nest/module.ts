import {
  Module,
  type DynamicModule,
  type FactoryProvider,
  type ModuleMetadata,
  type OnModuleInit,
} from '@nestjs/common';
import {
  ApplicationConfig,
  InitializeOnPreviewAllowlist,
  LazyModuleLoader,
  ModuleRef,
  ModulesContainer,
} from '@nestjs/core';
import type { Validator } from '../../lib/index.js';
import { applicationOf, type Application } from './application.js';
import { attachToNest } from './attach.js';
import { ValidateOnCallFilter } from './errors/filter.js';
import { hookInstantiation } from './internals/instantiation.js';
import { patch } from './internals/patch.js';
import { extendSwagger } from './openapi/swagger.js';
import { optionError, splitOptions, type ValidateOnCallOptions } from './options.js';

/** The token under which the module provides the application's `Validator`. */
export const VALIDATOR = Symbol.for('validate-on-call.validator');

const OPTIONS = Symbol('ValidateOnCallOptions');

/** The options of `ValidateOnCallModule.forRootAsync`. */
export interface ValidateOnCallAsyncOptions
  extends
    Pick<ModuleMetadata, 'imports'>,
    Pick<FactoryProvider<ValidateOnCallOptions>, 'useFactory' | 'inject'> {}

/** The module's part in one application. */
class Installation implements OnModuleInit {
  readonly validator: Validator;
  readonly filter: ValidateOnCallFilter;
  readonly application: Application;

  constructor(
    options: ValidateOnCallOptions,
    modules: ModulesContainer,
    config: ApplicationConfig,
  ) {
    const { settings, setup } = splitOptions(options, 'ValidateOnCallModule');
    this.application = applicationOf(modules);
    const installed = this.application.install(setup, settings, config);
    this.validator = installed.setup.validator;
    this.filter = installed.filter;
  }

  /** An application without handlers takes no other step of start-up. */
  onModuleInit(): void {
    this.application.verifyProviders();
  }

  coverLazyModules(loader: LazyModuleLoader): void {
    const { application } = this;
    let loading = 0;
    patch(
      loader,
      'load',
      (load) =>
        async function (...args) {
          loading++;
          const loaded = await Promise.resolve(load.apply(this, args)).finally(() => loading--);
          application.coverNewProviders();
          // The modules of another load may not have their validators yet.
          if (loading === 0) application.verifyProviders();
          return loaded;
        },
    );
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

function isPreview(moduleRef: ModuleRef): boolean {
  const { container } = moduleRef as unknown as {
    container?: { contextOptions?: { preview?: boolean } };
  };
  return container?.contextOptions?.preview === true;
}

/**
 * Validates every handler, and the calls on every provider that has constraints.
 *
 * @example
 * ```ts
 * const imports = [ValidateOnCallModule.forRoot({ strict: true, responses: 'strip' })];
 * ```
 */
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
    attachToNest();
    InitializeOnPreviewAllowlist.add(ValidateOnCallModule);
    hookInstantiation((instance, module, modules) =>
      applicationOf(modules).providers?.cover(instance, module),
    );
    return {
      module: ValidateOnCallModule,
      global: true,
      imports,
      providers: [
        {
          provide: OPTIONS,
          inject: [ModuleRef, ModulesContainer, ...inject],
          useFactory(moduleRef: ModuleRef, modules: ModulesContainer, ...injected: unknown[]) {
            // A preview makes only the modules that ask for it, so what is injected is an empty shell.
            if (inject.length === 0 || !isPreview(moduleRef)) return useFactory(...injected);
            applicationOf(modules).lacksOptions = true;
            return {};
          },
        },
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
