import { STATIC_CONTEXT } from '@nestjs/core/injector/constants.js';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { Module } from '@nestjs/core/injector/module.js';
import type { Class } from '../../../lib/index.js';
import { constructorOf, isClass, isObject } from '../../http/origin.js';

export type { Module };

/** Nest's record of a provider or controller. */
export type Wrapper = InstanceWrapper<unknown>;

export function wrappersOf({ providers, controllers }: Module): Wrapper[] {
  return [...providers.values(), ...controllers.values()].filter(({ isAlias }) => !isAlias);
}

export function isSingleton(wrapper: Wrapper): boolean {
  return wrapper.isDependencyTreeStatic() && !wrapper.isTransient;
}

export function isConstructed(wrapper: Wrapper): boolean {
  return wrapper.getInstanceByContextId(STATIC_CONTEXT).isResolved === true;
}

/** The objects that exist outside any request. For a scoped class that is a bare stand-in. */
export function staticInstances(wrapper: Wrapper): object[] {
  const transient = wrapper.getStaticTransientInstances().map((host) => host?.instance);
  return [wrapper.instance, ...transient].filter(isObject);
}

/**
 * The class of an object, as it is listed among these. `constructor` is the last resort: a mixin
 * may have overwritten it, and it leads past a Proxy that a decorator has put around the class.
 */
export function classOf(instance: object, wrappers: readonly Wrapper[]): Class | undefined {
  const prototype: unknown = Object.getPrototypeOf(instance);
  const listed = wrappers.find(({ metatype }) => metatype?.prototype === prototype)?.metatype;
  const type = listed ?? constructorOf(instance);
  return isClass(type) ? type : undefined;
}
