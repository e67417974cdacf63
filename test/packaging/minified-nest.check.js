// A Nest application that is bundled and minified whole, as for a serverless function.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { node, root, run, scratch, tarball } from './support.js';

const APPLICATION = `import 'reflect-metadata';
import { Controller, Module, Post, UploadedFile, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter, FileInterceptor } from '@nestjs/platform-express';
import { Required, Upload } from 'validate-on-call';
import { ValidateOnCallModule } from 'validate-on-call/nest';

@Controller()
class Files {
  @Post() @UseInterceptors(FileInterceptor('avatar')) add(@UploadedFile() @Required() @Upload() file: unknown) {}
}

@Module({ imports: [ValidateOnCallModule.forRoot()], controllers: [Files] })
class AppModule {}

const app = await NestFactory.create(AppModule, new ExpressAdapter(), { logger: ['error'] });
await app.listen(0, '127.0.0.1');
const body = new FormData();
body.set('name', 'a');
const { errors } = await (await fetch(await app.getUrl(), { method: 'POST', body })).json();
console.log(errors[0].pointer);
await app.close();`;

test('a file interceptor is known in a minified bundle', () => {
  const project = join(scratch, 'minified-nest');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run(project, 'npm', 'install', tarball);
  buildSync({
    stdin: { contents: APPLICATION, loader: 'ts', resolveDir: project },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    nodePaths: [join(root, 'node_modules')],
    external: ['@nestjs/microservices', '@nestjs/websockets', '@nestjs/swagger'],
    banner: {
      js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
    },
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    outfile: join(project, 'main.js'),
  });
  assert.equal(node(project, 'main.js'), '#/avatar');
});
