import 'reflect-metadata';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { configure } from 'validate-on-call';
import { de, fr } from 'validate-on-call/locales';
import { expressServer } from './express-server.js';
import { nestServer } from './nest-server.js';

const HOST = '127.0.0.1';

async function listen(server: Server, variable: string, defaultPort: number): Promise<string> {
  const port = process.env[variable] ?? defaultPort;
  try {
    await once(server.listen(Number(port), HOST), 'listening');
  } catch (error) {
    const cause =
      (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be used';
    console.error(
      `Port ${port} ${cause}. Choose another, as in: ${variable}=${defaultPort + 10} npm start`,
    );
    process.exit(1);
  }
  return `http://${HOST}:${(server.address() as AddressInfo).port}`;
}

configure({ strict: true, messages: { de, fr } });

const express = await listen(expressServer(), 'EXPRESS_PORT', 3000);
const nest = await listen(await nestServer(), 'NEST_PORT', 3001);
const json = "-H 'content-type: application/json'";

console.log(`
Express  ${express}  (Swagger UI at ${express}/docs)
Nest     ${nest}  (Swagger UI at ${nest}/docs)

Both serve the same routes. Try:

# A good booking, and a bad one answered in German
curl ${express}/bookings ${json} -d '{"title":"Review","contact":"team@example.com","room":"attic","start":"2099-05-01T09:00:00Z"}'
curl ${nest}/bookings ${json} -H 'accept-language: de' -d '{"id":7,"contact":"nobody","seats":40}'

# The same class in the Update group: details may be left out, but the room may not change
curl -X PATCH ${express}/bookings/1 ${json} -d '{"seats":4,"room":"garden"}'

# A rule across two parameters
curl '${nest}/bookings?from=2099-06-01&to=2099-05-01'

# A result that breaks its rules: 500 for the client, details in this log
curl ${express}/bookings/1/confirmation

# Only what the class declares is sent: not the door code that is stored with each booking
curl '${express}/bookings?from=2019-01-01&to=2021-01-01'

# A getter that is left out (200), and one that is included (500)
curl -i ${nest}/notice
curl -i ${nest}/front-desk
`);
