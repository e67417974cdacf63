import { pipeSourceOf } from '../../http/pipe-source.js';
import { checksAlike, isOrdinaryPipe, pipeOf } from '../class-validator/validation-pipe.js';
import {
  DefaultValuePipe,
  ParseArrayPipe,
  ValidationPipe,
  type PipeTransform,
} from '@nestjs/common';
import type { Validator } from '../../../lib/index.js';
import { boundKeysOf, inputKeysOf } from '../../http/origin.js';
import { markOf, SERVED } from '../marks.js';

interface ClassValidatorStorage {
  getTargetValidationMetadatas(type: unknown, schema: '', always: true, strict: false): unknown[];
}

function hasClassValidatorRules(type: unknown): boolean {
  if (typeof type !== 'function') return false;
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage') as
    ClassValidatorStorage | undefined;
  return (storage?.getTargetValidationMetadatas(type, '', true, false).length ?? 0) > 0;
}

/** It hands on a class with our rules as it was sent, since `whitelist` would strip all its fields. */
function steppingAside(pipe: ValidationPipe, validator: Validator): PipeTransform {
  const source = pipeSourceOf(validator);
  if (source && isOrdinaryPipe(pipe) && checksAlike(pipe, pipeOf(source)))
    return { transform: (value: unknown) => value };
  const isExtended = Object.getPrototypeOf(pipe) !== ValidationPipe.prototype;
  return {
    async transform(value: unknown, metadata): Promise<unknown> {
      const { metatype } = metadata;
      if (boundKeysOf(metatype, validator) === undefined) return pipe.transform(value, metadata);
      if (hasClassValidatorRules(metatype)) await pipe.transform(value, metadata);
      // What a subclass adds still runs. Nest's own part does nothing with a plain `Object`.
      else if (isExtended) return pipe.transform(value, { ...metadata, metatype: Object });
      return value;
    },
  };
}

/** What runs in place of a pipe on a handler that we serve. The pipe itself is not changed. */
export function besideUs(
  pipe: PipeTransform,
  validator: Validator,
  bindsItems: boolean,
): PipeTransform {
  if (markOf(pipe) !== undefined) {
    const served = { [SERVED]: true };
    return {
      transform: (value, metadata): unknown => pipe.transform(value, { ...metadata, ...served }),
    };
  }
  if (pipe instanceof ValidationPipe) return steppingAside(pipe, validator);
  const forItems: unknown = pipe instanceof ParseArrayPipe && Reflect.get(pipe, 'validationPipe');
  if (!bindsItems || !(forItems instanceof ValidationPipe)) return pipe;
  const validationPipe = { value: steppingAside(forItems, validator) };
  return Object.create(pipe, { validationPipe }) as PipeTransform;
}

/** Whether a `ParseArrayPipe` names a class with our rules, which it does not check. */
export function listsOurClass(pipe: unknown, validator: Validator): boolean {
  if (!(pipe instanceof ParseArrayPipe)) return false;
  const options = Reflect.get(pipe, 'options') as { items?: unknown } | undefined;
  return inputKeysOf(options?.items, validator) !== undefined;
}

/** Whether a pipe has no say on a value of this type that was sent, and so need not see it. */
export function isIndifferent(pipe: unknown, type: unknown): boolean {
  const prototype: unknown = Object.getPrototypeOf(pipe);
  if (markOf(pipe) !== undefined || prototype === DefaultValuePipe.prototype) return true;
  return prototype === ValidationPipe.prototype && !hasClassValidatorRules(type);
}
