import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector.js';
import type { Module, Wrapper } from '../discovery/wrappers.js';
import { patch } from './patch.js';

export type OnInstance = (instance: unknown, module: Module, modules: ModulesContainer) => void;

/** Shows each provider and controller that Nest makes from now on, in any scope, before it is used. */
export function hookInstantiation(onInstance: OnInstance): void {
  const show = (instance: unknown, module: Module): unknown => {
    const container = Reflect.get(module, 'container') as { getModules(): ModulesContainer };
    onInstance(instance, module, container.getModules());
    return instance;
  };
  patch(
    Injector.prototype,
    'instantiateClass',
    (instantiate) =>
      function (...args) {
        const made = instantiate.apply(this, args) as Promise<unknown>;
        const { host, token, isAlias } = args[1] as Wrapper;
        const isListed = host?.providers.has(token) || host?.controllers.has(token);
        return host && isListed && !isAlias ? made.then((each) => show(each, host)) : made;
      },
  );
  patch(
    ModuleRef.prototype,
    'instantiateClass',
    (instantiate) =>
      async function (...args) {
        return show(await instantiate.apply(this, args), args[1] as Module);
      },
  );
}
