import 'reflect-metadata';
import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { createValidator } from 'validate-on-call';
import { classValidator } from 'validate-on-call/class-validator';

/** A controller with the route `POST /<index>` for each class, which notes its argument: the body, or one key of it. */
export function controllerFor(types, received = [], key = undefined) {
  @Controller()
  class Routes {}
  types.forEach((type, index) => {
    const name = `take${index}`;
    const { prototype } = Routes;
    prototype[name] = (body) => void received.push(body);
    Reflect.defineMetadata('design:paramtypes', [type], prototype, name);
    Body(key)(prototype, name, 0);
    for (const decorate of [Post(`${index}`), HttpCode(200)])
      decorate(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
  });
  return Routes;
}

/** A validator under `classValidator`, with its warnings. */
export function validatorWith(options = {}, own = {}) {
  const warnings = [];
  const onWarning = ({ code, message }) => warnings.push(`${code} ${message}`);
  return {
    validator: createValidator({ ...classValidator(options), onWarning, ...own }),
    warnings,
  };
}

export function faults(violations) {
  return violations.map(({ path, constraint }) => `${path} ${constraint}`);
}
