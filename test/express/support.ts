import express from 'express';
import request from 'supertest';
import { validationErrorHandler } from 'validate-on-call/express';

/** An application with the usual parsers, these routes and the error handler. */
export function serve(
  addRoutes,
  { queryParser = 'simple', extended = false, ...handlerOptions } = {},
) {
  const app = express();
  app.set('query parser', queryParser);
  app.use(express.json({ limit: '10mb' }), express.urlencoded({ extended }));
  addRoutes(app);
  app.use(validationErrorHandler(handlerOptions));
  return request(app);
}

/** A handler that keeps the requests that reach it. */
export function recorder() {
  const handler = (req, res) => {
    handler.requests.push(req);
    handler.last = { params: req.params, query: req.query, body: req.body };
    res.json({ ok: true });
  };
  handler.requests = [];
  return handler;
}

/** The errors of a 400 as `in pointer Constraint`. */
export function errorsOf({ status, body }) {
  if (status !== 400) throw new Error(`The status is ${status}: ${JSON.stringify(body)}`);
  return body.errors.map((error) => `${error.in} ${error.pointer} ${error.constraint}`);
}
