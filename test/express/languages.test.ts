import { expect, test } from '@jest/globals';
import { createValidator, Each, Label, NotBlank, Returns, NotNull } from 'validate-on-call';
import { handle, validate } from 'validate-on-call/express';
import * as locales from 'validate-on-call/locales';
import { recorder, serve } from './support.js';

const { de, fr, pt, zh } = locales;

function start(options, route = {}) {
  const validator = createValidator(options);
  class Lost {
    @Returns(NotNull()) find() {}
  }
  const body = {
    name: [Label('{user.name}'), NotBlank({ message: '{label}: {NotBlank.message}' })],
  };
  const http = serve(
    (app) => {
      app.post('/', validate({ validator, body, ...route }), recorder());
      app.post('/list', validate({ validator, body: [Each(NotBlank())] }), recorder());
      app.post('/lost', handle(new Lost(), 'find', [], { validator, log() {} }));
    },
    { validator },
  );
  return (language, path = '/') => http.post(path).set('Accept-Language', language).type('json');
}

test.each([
  ['de-DE,en', 'de'],
  ['de-DE,en;q=0.9,de;q=0.8', 'de'],
  ['en-US,de', 'en'],
  ['it,fr-CA;q=0.5,de;q=0.4', 'fr'],
  ['de;q=0.2,fr;q=0.9', 'fr'],
  ['fr;q=0.5,de;q=0.5', 'fr'],
  ['DE-ch-1996', 'de'],
  ['de-CH,de;q=0,fr;q=0.1', 'fr'],
  ['en;q=0,*', 'de'],
  ['*;q=0.1,fr;q=0.5', 'fr'],
  ['*', 'en'],
  ['pt', 'pt-BR'],
  ['pt-br', 'pt-BR'],
  ['zh-Hant-TW', 'zh-TW'],
  ['it', 'en'],
  [';;,q=,de;q=x, fr ; Q=0.3', 'fr'],
  ['', 'en'],
])('Accept-Language: %s is answered in %s', async (header, tag) => {
  const post = start({ messages: { de, fr, pt_BR: pt, 'zh-TW': zh } });
  await post(header).send({}).expect('Content-Language', tag).expect('Vary', 'Accept-Language');
});

test('a problem is in one language: its title, its detail and the name of each field', async () => {
  const post = start({
    messages: { de: [de, { 'user.name': 'Vorname' }], en: { 'user.name': 'First name' } },
  });
  expect((await post('de').send({})).body).toMatchObject({
    title: 'Ungültige Anfrage',
    detail: 'Die Anfrage enthält 1 Fehler.',
    errors: [{ detail: `Vorname: ${de['NotBlank.message']}` }],
  });
  expect((await post('en').send({})).body).toMatchObject({
    title: 'Bad Request',
    detail: 'The request has 1 violation.',
    errors: [{ detail: 'First name: must not be blank' }],
  });
});

test.each(Object.keys(locales).filter((tag) => tag !== 'en'))(
  'each kind of problem is translated to %s',
  async (tag) => {
    const post = start(
      { messages: { [tag]: locales[tag] }, limits: { httpViolations: 2, violations: 5 } },
      { status: 422 },
    );
    const answersIn = (language) =>
      Promise.all([
        post(language).send({}),
        post(language).send('{'),
        post(language).type('text/plain').send('a'),
        post(language).type('form').send('{"name":"a"}'),
        post(language, '/list').send(Array(9).fill('')),
        post(language, '/lost').send({}),
      ]);
    const english = await answersIn('en');
    for (const [index, { body, headers }] of (await answersIn(tag)).entries()) {
      expect(headers['content-language']).toBe(tag);
      expect(body.title).not.toBe(english[index].body.title);
      if (body.status !== 500) expect(body.detail).not.toBe(english[index].body.detail);
      expect(`${body.title} ${body.detail}`).not.toMatch(/[{}]/);
    }
  },
);

test("a bundle of the application's has the last word, for any status", async () => {
  const nl = { 'Problem.title.409': 'Conflict!', 'Problem.violations': '{count} fout' };
  const post = start({ locale: 'de', messages: { de, nl } }, { status: 409 });
  expect((await post('nl').send({})).body).toMatchObject({ title: 'Conflict!', detail: '1 fout' });
  expect((await post('en').send({})).body).toMatchObject({
    title: 'Conflict',
    detail: 'The request has 1 violation.',
  });
});
