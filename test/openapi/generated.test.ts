import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Headers, Param, Post, Query, UseInterceptors } from '@nestjs/common';
import { AnyFilesInterceptor } from '@nestjs/platform-express';
import { ApiConsumes, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import cookieParser from 'cookie-parser';
import multer from 'multer';
import { Params, Returns, Valid } from 'validate-on-call';
import { openApiOf, validate } from 'validate-on-call/express';
import { ValidateInput } from 'validate-on-call/nest';
import { serve as serveExpress } from '../express/support.js';
import { randomFrom, RUNS } from '../model/generated/random.js';
import { serve as serveNest } from '../nest/support.js';
import { compilerFor, faultsOf } from './support/checks.js';
import { requestsFor } from './support/client.js';
import { routesFrom } from './support/routes.js';

const FORM = 'application/x-www-form-urlencoded';
const SEEDS = Array.from({ length: Math.ceil(RUNS / 50) }, (_, seed) => seed);

const pathOf = ({ name, id }) => `/${name}${id ? '/:id' : ''}`;
/** A JSON body comes back as the response, where its own groups allow that. */
const isEchoed = ({ bodyKind, settings }) =>
  bodyKind === 'json' && !settings.partial && !settings.groups;

function onExpress(routes, version, queryParser) {
  let document;
  const addRoutes = (app) => {
    app.use(cookieParser(), multer().any());
    for (const route of routes) {
      const { id, query, headers, cookies, body, bodyKind, settings } = route;
      const given = Object.entries({ params: id && { id }, query, headers, cookies, body });
      const parts = Object.fromEntries(
        given.filter(
          ([, rules]) => typeof rules === 'function' || Object.keys(rules ?? {}).length > 0,
        ),
      );
      const result = isEchoed(route) && { response: body, responses: 'strip' };
      const openapi = bodyKind === 'form' ? { requestBody: { content: { [FORM]: {} } } } : {};
      app.post(
        pathOf(route),
        validate({ ...parts, ...settings, ...result, openapi }),
        (req, res) => (result ? res.json(req.body) : res.end()),
      );
    }
    document = openApiOf(app, { version });
  };
  return {
    http: serveExpress(addRoutes, { queryParser, extended: queryParser === 'extended' }),
    document,
  };
}

async function onNest(routes, version, adapter) {
  class Generated {}
  const { prototype } = Generated;
  for (const route of routes.filter(
    ({ bodyKind }) => adapter === 'express' || bodyKind !== 'multipart',
  )) {
    const { name, id, query, headers, body, bodyKind, settings } = route;
    const keyed = (source, rules) =>
      Object.entries(rules).map(([key, each]) => [source(key), each]);
    const args = [
      ...(body ? [[Body(), [Valid(() => body)]]] : []),
      ...(id ? [[Param('id'), id]] : []),
      ...(typeof query === 'function' ? [[Query(), [Valid(() => query)]]] : keyed(Query, query)),
      ...keyed(Headers, headers),
    ];
    prototype[name] = { [name]: (...sent) => (isEchoed(route) ? sent[0] : undefined) }[name];
    args.forEach(([decorate], index) => decorate(prototype, name, index));
    const decorators = [
      Reflect.metadata(
        'design:paramtypes',
        args.map(() => Object),
      ),
      Params(Object.fromEntries(args.map(([, rules], index) => [`argument${index}`, rules]))),
      Post(pathOf(route)),
      ValidateInput({ ...settings, responses: 'strip' }),
      ...(isEchoed(route) ? [Returns(Valid(() => body))] : []),
      ...({ form: [ApiConsumes(FORM)], multipart: [UseInterceptors(AnyFilesInterceptor())] }[
        bodyKind
      ] ?? []),
    ];
    for (const decorate of decorators)
      decorate(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
  }
  Controller()(Generated);
  const { app, http } = await serveNest({ controllers: [Generated] }, { adapter });
  const about = new DocumentBuilder().setOpenAPIVersion(`${version}.0`).build();
  return { http, document: SwaggerModule.createDocument(app, about) };
}

describe.each([
  ['Express', onExpress, 'simple'],
  ['Express with the extended parsers', onExpress, 'extended'],
  ['Nest on Express', onNest, 'express'],
  ['Nest on Fastify', onNest, 'fastify'],
])('generated routes on %s', (title, start, variant) => {
  test.each(
    SEEDS.flatMap((seed) => [
      ['3.0', seed],
      ['3.1', seed],
    ]),
  )('have a valid and true document in OpenAPI %s, seed %i', async (version, seed) => {
    const random = randomFrom(seed * 1000 + title.length * 2 + Number(version === '3.1'));
    const { http, document } = await start(routesFrom(random, version === '3.1'), version, variant);
    expect(await faultsOf(document)).toEqual([]);
    const compile = compilerFor(document);
    const counts = { true: 0, false: 0 };
    for (const [path, { post }] of Object.entries(document.paths)) {
      const requestOf = requestsFor(document, random, path, 'post', compile);
      for (let round = 0; round < 16 && (post.parameters?.length || post.requestBody); round++) {
        const isValid = round % 2 === 0;
        const request = requestOf(isValid);
        if (request === undefined) continue;
        const { status, type, body } = await request.send(http);
        const schema = post.responses[status]?.content?.[type]?.schema;
        const isDescribed =
          status in post.responses &&
          (schema ? compile(schema)(body) : !post.responses[status].content);
        if (status < 300 !== isValid || !isDescribed)
          throw new Error(
            JSON.stringify({
              isValid,
              status,
              values: request.values,
              body,
              post,
              schemas: document.components.schemas,
            }),
          );
        counts[isValid]++;
      }
    }
    expect(Math.min(counts.true, counts.false)).toBeGreaterThan(15);
  });
});
