import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import * as common from '@nestjs/common';
import * as core from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { Injector } from '@nestjs/core/injector/injector.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import { NestMicroservice } from '@nestjs/microservices';
import { SwaggerModule } from '@nestjs/swagger';

const internals = { ExecutionContextHost, Injector, PipesContextCreator, RouterExecutionContext };
const classes = Object.entries({
  ...common,
  ...core,
  ...internals,
  NestMicroservice,
  SwaggerModule,
});

/** Every method of these classes, by name. */
function methods() {
  const holders = classes.flatMap(([name, type]) =>
    type?.prototype ? [type, type.prototype].map((holder) => [name, holder]) : [],
  );
  return new Map(
    holders.flatMap(([name, holder]) =>
      Object.entries(Object.getOwnPropertyDescriptors(holder))
        .filter(([, { value }]) => typeof value === 'function')
        .map(([key, { value }]) => [`${name}.${key}`, value]),
    ),
  );
}

test('Nest is changed only once something is used, and only where the manual says', async () => {
  let before = methods();
  const changes = () => {
    const now = methods();
    const changed = [...now.keys()].filter((name) => now.get(name) !== before.get(name));
    before = now;
    // Nest 11 has a microservice's class at hand earlier than Nest 12.
    return changed.filter((name) => !name.startsWith('NestMicroservice')).sort();
  };
  const untouched = methods();
  const { ValidateInput, ValidateOnCallFilter, ValidateOnCallModule, ValidateOnCallPipe } =
    await import('validate-on-call/nest');
  ValidateInput({ partial: true });
  new ValidateOnCallFilter();
  expect(methods()).toEqual(untouched);

  new ValidateOnCallPipe();
  expect(changes()).toEqual([
    'ExecutionContextHost.getHandler',
    'ExternalContextCreator.create',
    'NestApplication.registerModules',
    'NestApplicationContext.selectContextModule',
    'PipesContextCreator.create',
    'RouterExecutionContext.create',
  ]);
  ValidateOnCallModule.forRoot();
  expect(changes()).toEqual(['Injector.instantiateClass', 'ModuleRef.instantiateClass']);
});
