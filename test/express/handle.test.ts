import 'reflect-metadata';
import { beforeEach, describe, expect, test } from '@jest/globals';
import { of } from 'rxjs';
import {
  configure,
  ConvertGroup,
  createValidator,
  Default,
  defineConstraint,
  Each,
  group,
  intercept,
  Min,
  NotBlank,
  NotNull,
  Null,
  ParameterScriptAssert,
  Returns,
  Type,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { handle } from 'validate-on-call/express';
import { de } from 'validate-on-call/locales';
import { errorsOf, serve } from './support.js';
import { bound } from '../support/fixtures.js';

const Create = group('Create', { extends: [Default] });
let checks = 0;
const Counted = defineConstraint({ name: 'Counted', message: 'no', isValid: () => ++checks > 0 });

class Note {
  @Null({ groups: [Create] }) id?: number;
  @NotBlank() @Counted() text!: string;
}
class Tree {
  @Valid(() => Tree) child?: object;
}
const tower = (depth) => Array.from({ length: depth }).reduce((child) => ({ child }), {});

@ValidateOnCall()
class Notes {
  calls = [];

  @Returns(Valid(() => Note))
  async add(@Min(1) folder: number, @Valid() @ConvertGroup({ to: Create }) note: Note) {
    this.calls.push([folder, note]);
    return { id: 1, text: folder === 13 ? '' : 'kept' };
  }

  @ParameterScriptAssert((from, to) => from < to)
  between(@NotNull() from: Date, @NotNull() to: Date) {
    return to.getTime() - from.getTime();
  }

  forget(@Min(1) id: number, @NotBlank() user: string) {
    this.calls.push([id, user]);
  }

  @Returns(NotBlank())
  getMotto() {
    return '';
  }

  @ValidateOnCall()
  @Returns(NotBlank())
  getTitle() {
    return '';
  }

  @Returns(Min(1))
  count(@Each(Type(Number)) items: number[]) {
    return of(...items);
  }

  @Returns(Valid(() => Tree))
  grow(@Valid() tree: Tree) {
    return tower(300);
  }
}

let notes, logged, client;
beforeEach(() => {
  configure({ onWarning() {}, messages: { de } });
  [notes, logged, checks] = [new Notes(), [], 0];
  const log = (error) => logged.push(error);
  client = serve(
    (app) => {
      app.post(
        '/folders/:id',
        handle(notes, 'add', ['params.id', 'body'], { log, successStatus: 201 }),
      );
      app.get('/between', handle(notes, 'between', ['query.from', 'query.to']));
      app.delete('/notes/:id', handle(notes, 'forget', ['params.id', (req) => req.get('user')]));
      app.get('/motto', handle(notes, 'getMotto'));
      app.get('/title', handle(notes, 'getTitle', [], { log }));
      app.get('/count', handle(notes, 'count', ['query.items'], { log }));
      app.post('/direct', (req, res, next) =>
        notes.add(req.body.folder, req.body.note).then((note) => res.json(note), next),
      );
      app.post('/grow', (req, res) => res.json(notes.grow(req.body)));
      app.get('/own/:id', () => {
        throw Object.assign(new Error('mine'), { status: 409 });
      });
    },
    { log, serviceStatus: 422 },
  );
});

describe('handle', () => {
  test('binds the parts to the parameters, checks each once, and sends the result', async () => {
    await client
      .post('/folders/5')
      .send({ text: 'hi', junk: 1 })
      .expect(201, { id: 1, text: 'kept' });
    expect(notes.calls).toStrictEqual([[5, bound(Note, { text: 'hi' })]]);
    expect(checks).toBe(2);
  });

  test('applies parameter rules and conversions in one answer, without calling the method', async () => {
    const response = await client.post('/folders/0').send({ id: 4, text: ' ' });
    expect(errorsOf(response)).toEqual(['path #/id Min', 'body #/id Null', 'body #/text NotBlank']);
    expect(notes.calls).toEqual([]);
  });

  test('applies a cross-parameter rule to converted values', async () => {
    await client
      .get('/between?from=2030-01-01T00:00:00+01:00&to=2030-01-01')
      .expect(200, '3600000');
    expect(errorsOf(await client.get('/between?from=2030-01-02&to=2030-01-01'))).toEqual([
      'argument # ParameterScriptAssert',
    ]);
  });

  test('takes an argument from a function, and answers 204 for no result', async () => {
    await client.delete('/notes/3').set('user', 'a').expect(204);
    expect(notes.calls).toEqual([[3, 'a']]);
    expect(errorsOf(await client.delete('/notes/3'))).toEqual(['argument #/user NotBlank']);
  });

  test('answers a bad result with a 500 that leaks nothing, and logs it', async () => {
    const { body } = await client.post('/folders/13').send({ text: 'hi' }).expect(500);
    expect(body).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
    expect(logged.map(({ message }) => message)).toEqual([
      'add.<return value>.text: must not be blank',
    ]);
  });

  test('leaves a getter unchecked unless a setting includes it', async () => {
    await client.get('/motto').expect(200, '""');
    await client.get('/title').expect(500);
  });

  test('reads a bracketed list for one key, and checks each item of a stream', async () => {
    await client.get('/count?items[]=1&items[]=2').expect(200, [1, 2]);
    await client.get('/count?items=1&items=0').expect(500);
  });

  test('uses the validator that intercepts the service', async () => {
    const validator = createValidator({ messages: { en: { 'Min.message': 'too small' } } });
    const own = serve((app) =>
      app.get(
        '/:id',
        handle(intercept(new Notes(), { validator }), 'forget', ['params.id', () => 'a']),
      ),
    );
    expect((await own.get('/0')).body.errors[0].detail).toBe('too small');
  });

  test('refuses an unknown method or part, or a source too many, when the route is defined', () => {
    expect(() => handle(notes, 'ad', [])).toThrow('Notes has no method ad');
    expect(() => handle(notes, 'add', ['param.id'])).toThrow('param.id is no part');
    expect(() => handle(notes, 'getMotto', ['body'])).toThrow('no parameter at index 0');
  });
});

describe('validationErrorHandler', () => {
  test('answers for the arguments of a service, in the language of the request', async () => {
    const { body } = await client
      .post('/direct')
      .set('Accept-Language', 'de')
      .send({ folder: 1, note: {} })
      .expect(422);
    expect(body.errors).toEqual([
      {
        in: 'argument',
        pointer: '#/note/text',
        constraint: 'NotBlank',
        attributes: {},
        detail: de['NotBlank.message'],
      },
    ]);
  });

  test('answers 500 for the result of a service', async () => {
    await client
      .post('/direct')
      .send({ folder: 13, note: { text: 'a' } })
      .expect(500);
    expect(logged).toHaveLength(1);
  });

  test('blames the client for an argument that is too deep, but not for such a result', async () => {
    await client.post('/grow').send(tower(300)).expect(422);
    await client.post('/grow').send({}).expect(500);
  });

  test('answers malformed JSON and a malformed path as problems, without quoting them', async () => {
    const response = await client
      .post('/direct')
      .type('json')
      .send('{"secret": oops')
      .expect('Content-Type', /problem\+json/);
    expect(response.body).toEqual({
      type: 'about:blank',
      title: 'Bad Request',
      status: 400,
      detail: 'The request body is not well-formed JSON.',
    });
    await client
      .get('/own/%E0%A4%A')
      .expect(400)
      .expect('Content-Type', /problem\+json/);
  });

  test('passes other errors on', async () => {
    await client.get('/own/1').expect(409).expect('Content-Type', /html/);
  });
});
