import 'reflect-metadata';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { afterEach, jest } from '@jest/globals';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import request from 'supertest';
import {
  ValidateOnCallInterceptor,
  ValidateOnCallModule,
  ValidateOnCallPipe,
} from 'validate-on-call/nest';

// Fastify's middleware plugin requires an ES module, which Node can do and Jest cannot before
// Node 24. It gets the CommonJS release of the same package, which Nest itself uses.
const require = createRequire(import.meta.url);
const paths = [require.resolve('@fastify/middie')];
jest.doMock(require.resolve('path-to-regexp', { paths }), () =>
  jest.requireActual('path-to-regexp'),
);
export const fastify = await import('@nestjs/platform-fastify');
const { FastifyAdapter } = fastify;

/** It sends streams as NDJSON, and has file interceptors for Fastify. */
export const IS_NEST_12 = 'FileInterceptor' in fastify;

export const ADAPTERS = ['express', 'fastify'];

/** The ways to turn validation on. */
export const WAYS = ['module', 'pipe', 'interceptor'];

const cleanUps = [];

export function afterTest(cleanUp) {
  cleanUps.push(cleanUp);
}

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function moduleOf(metadata) {
  @Module(metadata)
  class AppModule {}
  return AppModule;
}

/** Nest's options for a test, with a logger that keeps what is logged as an error. */
export function quiet(logged = []) {
  const logger = { log() {}, warn() {}, error: (error) => logged.push(error) };
  return { abortOnError: false, logger };
}

/** Makes an application, which is not started yet. `way: 'none'` leaves validation to `prepare`. */
export async function create(metadata, { way = 'module', adapter = 'express', options = {} } = {}) {
  const [warnings, logged] = [[], []];
  const given = { onWarning: ({ message }) => warnings.push(message), ...options };
  const imports = [...(metadata.imports ?? [])];
  if (way === 'module') imports.push(ValidateOnCallModule.forRoot(given));
  const app = await NestFactory.create(
    moduleOf({ ...metadata, imports }),
    adapter === 'express' ? new ExpressAdapter() : new FastifyAdapter(),
    quiet(logged),
  );
  afterTest(() => app.close());
  if (way === 'pipe') app.useGlobalPipes(new ValidateOnCallPipe(given));
  if (way === 'interceptor') app.useGlobalInterceptors(new ValidateOnCallInterceptor(given));
  return { app, warnings, logged };
}

/** A listening application and a client for it. */
export async function serve(metadata, { prepare, ...settings } = {}) {
  const made = await create(metadata, settings);
  await prepare?.(made.app);
  await made.app.listen(0, '127.0.0.1');
  return { ...made, http: request(await made.app.getUrl()) };
}

export function linesOf(errors) {
  return errors.map((error) => `${error.in} ${error.pointer} ${error.constraint}`);
}

/** The errors of a 400 as `in pointer Constraint`. */
export function refusals({ status, body }) {
  if (status !== 400) throw new Error(`The status is ${status}: ${JSON.stringify(body)}`);
  return linesOf(body.errors);
}

/** Nest does not tell which port it has got for 0. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
