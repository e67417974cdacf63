import { ValidationPipe } from '@nestjs/common';
import type { Class, Validator } from '../../lib/index.js';

interface ClassValidatorStorage {
  getTargetValidationMetadatas(type: unknown, schema: '', always: true, strict: false): unknown[];
}

const leftToUs = new WeakMap<ValidationPipe, WeakSet<object>>();

function hasClassValidatorRules(type: unknown): boolean {
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage') as
    ClassValidatorStorage | undefined;
  return (storage?.getTargetValidationMetadatas(type, '', true, false).length ?? 0) > 0;
}

function teach(pipe: ValidationPipe): WeakSet<object> {
  const types = new WeakSet<object>();
  const transform = pipe.transform.bind(pipe);
  pipe.transform = async (value: unknown, metadata): Promise<unknown> => {
    if (!types.has(metadata.metatype as object)) return transform(value, metadata);
    if (hasClassValidatorRules(metadata.metatype)) await transform(value, metadata);
    return value;
  };
  leftToUs.set(pipe, types);
  return types;
}

/**
 * Has Nest's own pipes hand on the input of a class with our rules as it was sent. `whitelist`
 * would strip all its fields, and an instance made by `transform` would pass for bound.
 */
export function stepAside(pipes: readonly unknown[], type: unknown, validator: Validator): void {
  for (const pipe of pipes) {
    if (!(pipe instanceof ValidationPipe) || typeof type !== 'function') continue;
    if (!validator.describe(type as Class).isBeanConstrained) return;
    (leftToUs.get(pipe) ?? teach(pipe)).add(type);
  }
}
