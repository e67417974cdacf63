import { createServer, type Server } from 'node:http';
import express, { type ErrorRequestHandler } from 'express';
import swaggerUi from 'swagger-ui-express';
import { handle, openApiOf, validate, validationErrorHandler } from 'validate-on-call/express';
import { BookingService, UnknownBooking } from './booking-service.js';
import { Booking, Create } from './booking.js';

const notFound: ErrorRequestHandler = (error, _req, res, next) => {
  if (error instanceof UnknownBooking) res.status(404).json({ message: error.message });
  else next(error);
};

const strip = { responses: 'strip' } as const;

export function expressServer(): Server {
  const bookings = new BookingService();
  const app = express();
  app.use(express.json(), express.urlencoded());

  // Middleware, with the rules named on the route...
  app.post(
    '/bookings',
    validate({
      body: Booking,
      groups: [Create],
      response: Booking,
      ...strip,
      openapi: { summary: 'Books a room', responses: { 201: {} } },
    }),
    (req, res) => {
      res.status(201).json(bookings.book(req.body));
    },
  );

  // ...or a handler that takes them from the service's method.
  app.patch('/bookings/:id', handle(bookings, 'change', ['params.id', 'body'], strip));
  app.get('/bookings', handle(bookings, 'between', ['query.from', 'query.to'], strip));
  app.get('/bookings/:id/confirmation', handle(bookings, 'confirm', ['params.id'], strip));
  app.get('/notice', handle(bookings, 'getNotice'));
  app.get('/front-desk', handle(bookings, 'getFrontDesk'));

  const document = openApiOf(app, { info: { title: 'Room bookings', version: '1.0.0' } });
  app.get('/docs-json', (_req, res) => res.json(document));
  app.use('/docs', swaggerUi.serve, swaggerUi.setup(document));

  app.use(validationErrorHandler(), notFound);
  return createServer(app);
}
