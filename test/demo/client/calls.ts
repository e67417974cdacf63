// Compiled by openapi.test.ts, beside the types that openapi-typescript makes of a document.
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

export async function call(baseUrl: string): Promise<unknown> {
  const client = createClient<paths>({ baseUrl });
  const body = {
    title: 'Review',
    contact: 'team@example.com',
    room: 'attic',
    start: '2099-05-01T09:00:00Z',
  } as const;
  const { data: booked } = await client.POST('/bookings', { body });
  const params = { path: { id: booked?.id ?? 0 } };
  const { data: changed } = await client.PATCH('/bookings/{id}', { params, body: { seats: 4 } });
  const query = { from: '2099-05-01T00:00:00Z', to: '2099-05-02T00:00:00Z' };
  const { data: found } = await client.GET('/bookings', { params: { query } });
  const { data: confirmation } = await client.GET('/bookings/{id}/confirmation', { params });
  // @ts-expect-error There is no such room.
  const { error } = await client.POST('/bookings', { body: { ...body, room: 'cellar' } });
  return {
    seats: changed?.seats,
    titles: found?.map((booking) => booking?.title),
    sendTo: confirmation?.sendTo.toUpperCase(),
    refused: error?.errors?.map(({ pointer }) => pointer),
    // @ts-expect-error It is not sent.
    doorCode: booked?.doorCode,
  };
}
