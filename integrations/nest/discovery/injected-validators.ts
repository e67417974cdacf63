import { PROPERTY_DEPS_METADATA } from '@nestjs/common/constants.js';
import type { ModulesContainer } from '@nestjs/core';
import type {
  ConstraintValidator,
  ConstraintValidatorFactory,
  ValidatorClass,
} from '../../../lib/index.js';
import { isConstructed, isSingleton, type Wrapper } from './wrappers.js';

type Instance = ConstraintValidator<never, never>;

function needsInjection(type: ValidatorClass): boolean {
  const parameters = Reflect.getMetadata('design:paramtypes', type) as unknown[] | undefined;
  const count = parameters?.length ?? type.length;
  return count > 0 || Reflect.hasMetadata(PROPERTY_DEPS_METADATA, type);
}

/**
 * An object of its own for one use of a constraint, since `initialize` stores that use's
 * attributes. A provider that cannot be made again, or that Nest initialises, is inherited from.
 */
function copyOf(provider: Instance, wrapper: Wrapper): Instance {
  const type = provider.constructor as new (...args: unknown[]) => Instance;
  const dependencies = Array.from<Wrapper | undefined>(wrapper.getCtorMetadata() ?? []);
  const isRepeatable =
    wrapper.metatype === type &&
    !('onModuleInit' in provider || 'onApplicationBootstrap' in provider) &&
    !Reflect.hasMetadata(PROPERTY_DEPS_METADATA, type) &&
    dependencies.every((each) => each !== undefined && isSingleton(each));
  if (!isRepeatable) return Object.create(provider) as Instance;
  return new type(...dependencies.map((each) => each?.instance));
}

/** Takes constraint validators from the providers of an application. */
export function injectedValidators(modules: ModulesContainer): ConstraintValidatorFactory {
  return (type) => {
    const token: unknown = type;
    const wrapper = [...modules.values()]
      .map(({ providers }) => providers.get(token as string) as Wrapper | undefined)
      .find((each) => each !== undefined);
    if (wrapper === undefined) {
      if (!needsInjection(type)) return new type();
      throw new Error(`it has dependencies. Add ${type.name} to the providers of a module`);
    }
    if (!isConstructed(wrapper) || !isSingleton(wrapper)) {
      throw new Error(
        'it must be a singleton, with singletons as dependencies, and no constructor may need it. ' +
          'Pass request data through the context option',
      );
    }
    const provider = wrapper.instance as Instance;
    return provider.initialize === undefined ? provider : copyOf(provider, wrapper);
  };
}
