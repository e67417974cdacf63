// Run with: node examples/plain-javascript/main.js
import { once } from 'node:events';
import express from 'express';
import { ConstraintViolationError, intercept } from 'validate-on-call';
import { validate } from 'validate-on-call/express';
import { validator } from './rules.js';
import { Order, Stock } from './shop.js';

const stock = intercept(new Stock(), { validator });
console.log('reserved', stock.reserve('A-1', 2));
try {
  stock.reserve('A-1', 0);
} catch (error) {
  if (!(error instanceof ConstraintViolationError)) throw error;
  console.log(error.message);
}

const app = express();
app.post('/orders', express.json(), validate({ body: Order, validator }), (req, res) => {
  res.status(201).json(req.body.lines.map(({ sku, quantity }) => stock.reserve(sku, quantity)));
});

const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
for (const order of [
  { email: 'buyer@example.com', lines: [{ sku: 'A-1' }] },
  { email: 'buyer', lines: [{ sku: 'A-1', quantity: 100 }] },
]) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}/orders`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(order),
  });
  const answer = await response.json();
  console.log(response.status, response.ok ? answer : answer.errors.map(({ pointer }) => pointer));
}
server.close();
