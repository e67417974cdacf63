import 'reflect-metadata';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import { NotBlank, Valid, ValidateOnCall } from 'validate-on-call';
import { loadConfig } from 'validate-on-call/config';
import { validate } from 'validate-on-call/express';
import { CPF } from 'validate-on-call/ids';
import { de } from 'validate-on-call/locales';
import { ValidateOnCallPipe } from 'validate-on-call/nest';

class Note {
  @NotBlank() text!: string;
  @CPF() author?: string;
}

@ValidateOnCall()
class Notes {
  async add(@Valid() note: Note) {
    return note;
  }
}

@Controller()
class NoteController {
  @Post() add(@Body() note: Note) {
    return note;
  }
}

@Module({ controllers: [NoteController] })
class AppModule {}

async function statuses(server: Server): Promise<number[]> {
  if (!server.listening) await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const post = async (text: string) =>
    (
      await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ text }),
      })
    ).status;
  const result = [await post('hi'), await post('')];
  server.close();
  return result;
}

const app = express().post('/', express.json(), validate({ body: Note }), (req, res) =>
  res.json(req.body.text),
);
const nest = await NestFactory.create(AppModule, { logger: false });
nest.useGlobalPipes(new ValidateOnCallPipe({ messages: { de } }));

console.log(
  JSON.stringify({
    service: await new Notes().add({ text: '' }).catch((error: Error) => error.message),
    express: await statuses(app.listen(0, '127.0.0.1')),
    nest: await statuses(await nest.listen(0, '127.0.0.1')),
    config: typeof loadConfig,
  }),
);
