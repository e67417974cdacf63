import 'reflect-metadata';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { faultsOf, parametersOf, ref, resolved } from '../openapi/support/checks.js';
import { root } from '../support/compile.js';
import { create } from './support.js';

let folder, Animal, Animals;

beforeAll(async () => {
  mkdirSync(join(root, 'build'), { recursive: true });
  folder = mkdtempSync(join(root, 'build/plugin-'));
  const plugin = createRequire(import.meta.url).resolve('@nestjs/swagger/plugin');
  execFileSync(process.execPath, [join(root, 'test/nest/plugin/compile.js'), plugin, folder]);
  ({ Animal } = await import(join(folder, 'animal.dto.js')));
  ({ Animals } = await import(join(folder, 'animal.controller.js')));
}, 120_000);

afterAll(() => rmSync(folder, { recursive: true }));

describe.each(['3.0.0', '3.1.0'])("with Nest's CLI plugin, in OpenAPI %s", (version) => {
  async function documented() {
    const { app } = await create({ controllers: [Animals] });
    const about = new DocumentBuilder().setOpenAPIVersion(version).build();
    const document = SwaggerModule.createDocument(app, about);
    const bodyOf = ({ content }) => resolved(document, content['application/json'].schema);
    return { document, ...document.paths['/animals'], ...document.paths['/animals/{id}'], bodyOf };
  }

  test('the document is valid, although the guesses are not', async () => {
    expect(Animal._OPENAPI_METADATA_FACTORY().name.minLength).toEqual({ min: 2, max: 9 });
    expect(await faultsOf((await documented()).document)).toEqual([]);
  });

  test('rules beat the guesses, and descriptions stay', async () => {
    const { post, bodyOf } = await documented();
    const { properties, required } = bodyOf(post.requestBody);
    expect(properties.name).toEqual({
      type: 'string',
      minLength: 2,
      maxLength: 9,
      description: 'What it is called.',
      example: 'Rex',
    });
    expect(properties.age).not.toHaveProperty('minimum');
    expect(properties.legs).toEqual({ type: 'integer', maximum: 4 });
    expect(Object.keys(properties)).toEqual(['name', 'age', 'diets', 'keeper', 'born_on', 'legs']);
    expect(required).toEqual(['name', 'born_on', 'legs']);
    expect(post.summary).toBe('Adds an animal.');
  });

  test('a derived class has the descriptions, and demands nothing', async () => {
    const { patch, bodyOf } = await documented();
    expect(bodyOf(patch.requestBody).properties.name.description).toBe('What it is called.');
    expect(bodyOf(patch.requestBody)).not.toHaveProperty('required');
  });

  test('a default is no object, and a rule says what is required', async () => {
    expect(parametersOf((await documented()).get)).toEqual({
      page: {
        in: 'query',
        required: false,
        description: 'Starts at 1.',
        schema: { type: 'integer', minimum: 1, default: 1 },
      },
      size: { in: 'query', required: false, schema: { type: 'number', maximum: 50 } },
      diet: { in: 'query', required: true, schema: { type: 'string', enum: ['meat', 'plants'] } },
    });
  });

  test('a stripped response is not the return type, and a declared one wins', async () => {
    const { post, patch, bodyOf } = await documented();
    expect(Object.keys(bodyOf(post.responses[201]).properties)).toEqual(
      Object.keys(bodyOf(post.requestBody).properties),
    );
    expect(patch.responses[200]).toEqual({
      description: 'Who did it.',
      content: { 'application/json': { schema: ref('Keeper') } },
    });
  });
});
