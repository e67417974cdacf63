import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  Post,
  UploadedFile,
  UploadedFiles,
  UseInterceptors,
} from '@nestjs/common';
import * as express from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Each, IfPresent, NotBlank, Required, Size, Upload } from 'validate-on-call';
import { fastify, IS_NEST_12, refusals, serve } from './support.js';

const image = () => Upload({ maxSize: 3, types: ['image/*'] });

class Pictures {
  @Required() @Each(image()) front: object[];
}

@Required()
class Profile {
  @NotBlank() name: string;
  @IfPresent() @image() avatar: object;
}

function controllerOf({ FileInterceptor, FilesInterceptor, FileFieldsInterceptor }) {
  @Controller()
  class Files {
    @Post('one') @UseInterceptors(FileInterceptor('avatar')) one(
      @UploadedFile() @Required() @image() file,
    ) {}
    @Post('many') @UseInterceptors(FilesInterceptor('photos', 4)) many(
      @UploadedFiles() @Size({ min: 1 }) @Each(image()) files,
    ) {}
    @Post('keyed') @UseInterceptors(FileFieldsInterceptor([{ name: 'front', maxCount: 2 }])) keyed(
      @UploadedFiles() files: Pictures,
    ) {}
    @Post('form') @UseInterceptors(FileInterceptor('avatar')) form(@Body() { avatar }: Profile) {
      return { size: avatar?.size };
    }
  }
  return Files;
}

const PLATFORMS = [['express', express], ...(IS_NEST_12 ? [['fastify', fastify]] : [])];
const png = (text) => [Buffer.from(text), { filename: 'a.png', contentType: 'image/png' }];

describe.each(PLATFORMS)('the file interceptors of %s', (adapter, platform) => {
  const start = () => serve({ controllers: [controllerOf(platform)] }, { adapter });

  test('a fault points to the form field, also where the file is missing', async () => {
    const { set } = Map.prototype;
    const { http } = await start();
    expect(Map.prototype.set).toBe(set);
    const faults = async (path, ...file) => {
      const form = http.post(path).field('name', 'a');
      return refusals(await (file.length > 0 ? form.attach(...file) : form));
    };
    expect(await faults('/one')).toEqual(['body #/avatar NotNull']);
    expect(await faults('/one', 'avatar', ...png('large'))).toEqual(['body #/avatar Upload']);
    expect(await faults('/many')).toEqual(['body #/photos Size']);
    expect(await faults('/many', 'photos', ...png('large'))).toEqual(['body #/photos/0 Upload']);
    expect(await faults('/keyed')).toEqual(['body #/front NotNull']);
    expect(await faults('/form', 'avatar', ...png('large'))).toEqual(['body #/avatar Upload']);
    await http
      .post('/form')
      .field('name', 'a')
      .attach('avatar', ...png('ok'))
      .expect(201, { size: 2 });
  });

  test('a part with JSON cannot pass for a file', async () => {
    const { http } = await start();
    const imitation = JSON.stringify({ size: 1, mimetype: 'image/png', path: 'elsewhere' });
    const form = http
      .post('/form')
      .field('name', 'a')
      .field('avatar', imitation, { contentType: 'application/json' });
    expect(refusals(await form)).toEqual(['body #/avatar Upload']);
  });

  test('Swagger has the fields in a multipart body', async () => {
    const { paths } = SwaggerModule.createDocument(
      (await start()).app,
      new DocumentBuilder().build(),
    );
    const schemaOf = (path) => paths[path].post.requestBody.content['multipart/form-data'].schema;
    const file = { type: 'string', format: 'binary' };
    const list = (maxItems) => ({ type: 'array', items: file, maxItems });
    expect(schemaOf('/one')).toMatchObject({ properties: { avatar: file }, required: ['avatar'] });
    expect(schemaOf('/many')).toMatchObject({
      properties: { photos: list(4) },
      required: ['photos'],
    });
    expect(schemaOf('/keyed')).toMatchObject({
      properties: { front: list(2) },
      required: ['front'],
    });
  });
});
