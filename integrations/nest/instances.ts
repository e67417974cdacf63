import type { ModulesContainer } from '@nestjs/core';
import { STATIC_CONTEXT } from '@nestjs/core/injector/constants.js';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { Module } from '@nestjs/core/injector/module.js';

export type { Module };

/** Nest's record of a provider or controller. */
export type Wrapper = InstanceWrapper<unknown>;

export function unsupportedNest(missing: string): Error {
  return new Error(`validate-on-call needs ${missing}, which this version of Nest does not have.`);
}

export function wrappersOf(modules: ModulesContainer): (readonly [Wrapper, Module])[] {
  return [...modules.values()].flatMap((module) =>
    [...module.providers.values(), ...module.controllers.values()]
      .filter(({ isAlias }) => !isAlias)
      .map((wrapper) => [wrapper, module] as const),
  );
}

export function isSingleton(wrapper: Wrapper): boolean {
  return wrapper.isDependencyTreeStatic() && !wrapper.isTransient;
}

export function isConstructed(wrapper: Wrapper): boolean {
  return wrapper.getInstanceByContextId(STATIC_CONTEXT).isResolved === true;
}

/** The instances that exist outside any request. For a scoped class that is a bare stand-in. */
export function staticInstances(wrapper: Wrapper): unknown[] {
  const transient = wrapper.getStaticTransientInstances().map((host) => host?.instance);
  return [wrapper.instance, ...transient];
}

/**
 * Shows `see` each instance before Nest hands it out. Injection, `get`, `resolve` and every
 * transport fetch instances through this one method, whatever their scope or kind of provider.
 */
export function watch(wrapper: Wrapper, see: (instance: unknown) => void): void {
  if (typeof wrapper.getInstanceByContextId !== 'function') {
    throw unsupportedNest('InstanceWrapper.getInstanceByContextId');
  }
  const fetch = wrapper.getInstanceByContextId.bind(wrapper);
  wrapper.getInstanceByContextId = (contextId, inquirerId) => {
    const host = fetch(contextId, inquirerId);
    // In a cycle of providers, Nest has yet to copy the constructed fields onto the instance.
    if (host.isResolved || !wrapper.forwardRef) see(host.instance);
    return host;
  };
}
