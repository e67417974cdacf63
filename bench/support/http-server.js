// One server that takes the 20-line order, in a process of its own.
import 'reflect-metadata';
import { once } from 'node:events';
import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import { body, validationResult } from 'express-validator';
import { classValidator } from 'validate-on-call/class-validator';
import { validate } from 'validate-on-call/express';
import { ValidateOnCallModule } from 'validate-on-call/nest';
import { Order as TheirOrder } from './class-validator-model.js';
import { Order } from './model.js';
import { POSTCODE, SKU } from './shared.js';

async function onExpress(...middleware) {
  const app = express().post('/', express.json(), ...middleware, (req, res) =>
    res.status(201).json({ lines: req.body.lines.length }),
  );
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

async function onNest(type, { imports = [], pipes = [] } = {}) {
  class Orders {
    place(order) {
      return { lines: order.lines.length };
    }
  }
  Reflect.defineMetadata('design:paramtypes', [type], Orders.prototype, 'place');
  Body()(Orders.prototype, 'place', 0);
  Post()(Orders.prototype, 'place', Object.getOwnPropertyDescriptor(Orders.prototype, 'place'));
  Controller()(Orders);
  class App {}
  Module({ imports, controllers: [Orders] })(App);
  const app = await NestFactory.create(App, { logger: false });
  return app.useGlobalPipes(...pipes).listen(0, '127.0.0.1');
}

const chains = () => [
  body('id').isString().isLength({ min: 1, max: 36 }),
  body('customer.name').isString().isLength({ min: 1, max: 50 }),
  body('customer.postcode').matches(POSTCODE),
  body('customer.vip').isBoolean(),
  body('lines').isArray({ min: 1 }),
  body('lines.*.sku').matches(SKU),
  body('lines.*.quantity').isInt({ min: 1, max: 99 }),
  body('lines.*.price').isFloat({ min: 0 }),
  (req, res, next) => (validationResult(req).isEmpty() ? next() : res.status(400).end()),
];

const PIPE_OPTIONS = { transform: true, whitelist: true };

const servers = {
  'Express none': () => onExpress(),
  'Express validate-on-call': () => onExpress(validate({ body: Order })),
  'Express express-validator': () => onExpress(...chains()),
  'Nest none': () => onNest(Object),
  'Nest validate-on-call': () => onNest(Order, { imports: [ValidateOnCallModule.forRoot()] }),
  'Nest classValidator': () =>
    onNest(TheirOrder, { imports: [ValidateOnCallModule.forRoot(classValidator(PIPE_OPTIONS))] }),
  'Nest ValidationPipe': () => onNest(TheirOrder, { pipes: [new ValidationPipe(PIPE_OPTIONS)] }),
};

process.send((await servers[process.argv.slice(2).join(' ')]()).address().port);
