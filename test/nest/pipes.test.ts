import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Get,
  Headers,
  Param,
  ParseArrayPipe,
  Patch,
  Post,
  Query,
  UseGuards,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import mongoose from 'mongoose';
import {
  Each,
  IfPresent,
  Min,
  NotBlank,
  NotNull,
  OneOf,
  Transform,
  Type,
  UUID,
  Valid,
} from 'validate-on-call';
import { ValidateInput, ValidateOnCallPipe } from 'validate-on-call/nest';
import { ADAPTERS, refusals, serve, WAYS } from './support.js';

class Line {
  @NotBlank() sku: string;
  @NotNull() @Min(1) n: number;
  @Type(Date) at?: Date;
}
class Paging {
  @Min(1) page: number = 1;
}
class Filter {
  @NotBlank() name: string;
  @Type(String) note?: string;
}
class User {
  @NotBlank() name: string;
  @Type(String) bio?: string;
}

const UserModel = mongoose.model(
  'User',
  new mongoose.Schema({ name: String, bio: String, role: String }),
);
const pipe = (transform) => ({ transform });
const settings = ADAPTERS.flatMap((adapter) => WAYS.map((way) => ({ adapter, way })));

describe.each(settings)('the $way on $adapter', (setting) => {
  let seen;
  const start = (controller, more = {}) =>
    serve({ controllers: [controller] }, { ...setting, ...more });
  const reject = { options: { unknownKeys: 'reject' } };
  const passed = async (request) => {
    seen = 'not called';
    const { ok, body } = await request;
    if (!ok) throw new Error(JSON.stringify(body));
    return seen;
  };

  test('a blank path value or header is text, and its rules see it', async () => {
    @Controller()
    class Users {
      @Get('plain/:id') plain(@Param('id') id: string, @Headers('x-key') key: string) {
        seen = [id, key];
      }
      @Get('uuid/:id') uuid(@Param('id') @UUID() id: string) {}
      @Get('number/:id') number(@Param('id') id: number) {}
      @Get('whole/:name/:note') whole(@Param() filter: Filter) {
        seen = filter;
      }
    }
    const { http } = await start(Users);
    expect(await passed(http.get('/plain/%20').set('x-key', ''))).toEqual([' ', '']);
    expect(await passed(http.get('/whole/a/%09'))).toEqual({ name: 'a', note: '\t' });
    expect(refusals(await http.get('/uuid/%20'))).toEqual(['path #/id UUID']);
    expect(refusals(await http.get('/number/%20'))).toEqual(['path #/id Type']);
  });

  test('no key of a path is unknown', async () => {
    @Controller('shops/:shop')
    class Pages {
      @Get(':page') page(@Param() paging: Paging) {
        seen = paging;
      }
    }
    for (const more of [{}, reject]) {
      const { http } = await start(Pages, more);
      expect(await passed(http.get('/shops/a/2'))).toEqual({ shop: 'a', page: 2 });
    }
  });

  test('what pipes return is final, whatever brackets the client adds', async () => {
    const cap = pipe((value) => Math.min(Number(value ?? 10), 100));
    const noAdmin = pipe((value) => [value ?? []].flat().filter((role) => role !== 'admin'));
    @Controller()
    class Lists {
      @Get('cap') cap(@Query('limit', cap) limit: number) {
        seen = limit;
      }
      @Post('cap') form(@Body('limit', cap) limit: number) {
        seen = limit;
      }
      @Get('roles') roles(@Query('roles', noAdmin) @Each(Type(String)) roles: string[]) {
        seen = roles;
      }
      @Get('outer') @UsePipes(noAdmin) outer(@Query('roles') @Each(Type(String)) roles: string[]) {
        seen = roles;
      }
    }
    const { http } = await start(Lists);
    for (const extra of ['limit[=', 'limit[]=1', 'limit%5B0%5D=1', 'limit[a]=1'])
      expect(await passed(http.get(`/cap?limit=9999&${extra}`))).toBe(100);
    // Express's form parser makes an object of it, and the pipe NaN.
    seen = 'refused';
    await http.post('/cap').type('form').send('limit=9999&limit%5B=');
    expect(seen).toBe(setting.adapter === 'express' ? 'refused' : 100);
    for (const path of ['roles', 'outer']) {
      expect(await passed(http.get(`/${path}?roles[]=admin`))).toEqual([]);
      expect(await passed(http.get(`/${path}?roles=a&roles[0]=admin`))).toEqual(['a']);
    }
  });

  test("brackets still make a list beside Nest's own pipes, and no object for an untyped key", async () => {
    @Controller()
    class Lists {
      @Get() list(
        @Query('ids', new DefaultValuePipe([7])) @Each(Type(Number)) ids: number[],
        @Query('name') name,
      ) {
        seen = [ids, name];
      }
    }
    const prepare = (app) => app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
    const { http } = await start(Lists, { prepare });
    expect(await passed(http.get('/?ids[]=1&ids[]=2'))).toEqual([[1, 2], undefined]);
    expect(await passed(http.get('/?name[$ne]=x'))).toEqual([[7], undefined]);
  });

  test('a blank value takes the default of its pipe, and a default that is blank stays', async () => {
    @Controller()
    class Pages {
      @Get() list(
        @Query('limit', new DefaultValuePipe(20)) limit: number,
        @Query('text', new DefaultValuePipe('')) text: string,
      ) {
        seen = [limit, text];
      }
      @Post() post(@Body('text', new DefaultValuePipe('none')) text: string) {
        seen = text;
      }
      @Patch() patch(@Body(new DefaultValuePipe({})) paging: Paging) {
        seen = paging;
      }
    }
    const { http } = await start(Pages);
    for (const query of ['', 'limit=&text=', 'limit=%20'])
      expect(await passed(http.get(`/?${query}`))).toEqual([20, '']);
    expect(await passed(http.post('/').type('form').send('text='))).toBe('none');
    expect(await passed(http.post('/').send({ text: '' }))).toBe('');
    expect(await passed(http.patch('/'))).toStrictEqual(new Paging());
  });

  test('JSON within a query is bound, and keeps its blank values', async () => {
    @Controller()
    class Search {
      @Get('rule') rule(@Query('f') @Transform(JSON.parse) f: Filter) {
        seen = f;
      }
      @Get('pipe') pipe(@Query('f', pipe((text) => JSON.parse(text))) f: Filter) {
        seen = f;
      }
    }
    const { http } = await start(Search);
    for (const path of ['/rule', '/pipe']) {
      const ask = (f) => http.get(path).query({ f: JSON.stringify(f) });
      expect(await passed(ask({ name: 'a', note: '', admin: true }))).toStrictEqual(
        Object.assign(new Filter(), { name: 'a', note: '' }),
      );
      expect(refusals(await ask({ name: { $ne: 1 } }))).toEqual(['query #/f/name Type']);
    }
  });

  test.each([
    ['ParseArrayPipe', new ParseArrayPipe({ items: Line })],
    ['ParseArrayPipe with a whitelist', new ParseArrayPipe({ items: Line, whitelist: true })],
    [
      "the application's own pipe",
      pipe((list) => list.map((each) => Object.assign(new Line(), each))),
    ],
  ])('an instance that %s makes from the body is still input', async (_, making) => {
    @Controller()
    class Bulk {
      @Post() add(@Body(making) @Each(Valid(() => Line)) lines: Line[]) {
        seen = lines;
      }
    }
    const line = { sku: 'a', n: 1, at: '2024-01-02T00:00:00Z' };
    const bound = Object.assign(new Line(), line, { at: new Date(line.at) });
    const stripping = await start(Bulk);
    const rejecting = await start(Bulk, reject);
    expect(await passed(rejecting.http.post('/').send([line]))).toStrictEqual([bound]);
    const sent = [{ ...line, admin: true }];
    expect(await passed(stripping.http.post('/').send(sent))).toStrictEqual([bound]);
    expect(refusals(await rejecting.http.post('/').send(sent))).toEqual([
      'body #/0/admin UnknownKey',
    ]);
    expect(await passed(stripping.http.post('/').send([{ ...sent[0], constructor: 1 }]))).toEqual([
      bound,
    ]);
  });

  test('so is one that a guard has put in the place of the body', async () => {
    const guard = {
      canActivate(context) {
        const request = context.switchToHttp().getRequest();
        return (request.body = Object.assign(new User(), request.body));
      },
    };
    @Controller()
    class Users {
      @Post() @UseGuards(guard) add(@Body() user: User) {
        seen = user;
      }
    }
    const { http } = await start(Users);
    expect(await passed(http.post('/').send({ name: 'a', admin: true }))).toEqual({ name: 'a' });
  });

  test('a list of our class behind ParseArrayPipe draws a warning if nothing names the class', async () => {
    @Controller()
    class Bulk {
      @Get() find(@Query('l', new ParseArrayPipe({ items: Line })) lines: Line[]) {}
    }
    const { warnings } = await start(Bulk);
    expect(warnings).toEqual([expect.stringMatching(/Bulk\.find\(lines\).*Each/)]);
  });

  test.each([
    ['a Mongoose document', (data) => new UserModel(data)],
    ['an instance', (data) => Object.assign(new User(), data)],
    ['a plain object', (data) => data],
  ])("%s of the server's is checked, and handed on as it is", async (_, make) => {
    let user;
    const signIn = { canActivate: (context) => (context.switchToHttp().getRequest().user = user) };
    const CurrentUser = createParamDecorator(
      (_, context) => context.switchToHttp().getRequest().user,
    );
    @Controller()
    class Me {
      @Get() @UseGuards(signIn) me(@CurrentUser() @NotNull() me: User) {
        seen = me;
      }
      @Get(':id') other(@Param('id', pipe(() => user)) @NotNull() other: User) {
        seen = other;
      }
    }
    const { http, warnings } = await start(Me, reject);
    user = make({ name: 'a', bio: '', role: 'admin' });
    for (const path of ['/', '/5']) expect(await passed(http.get(path))).toBe(user);
    expect([user.bio, user.role]).toEqual(['', 'admin']);
    user = make({ name: ' ' });
    expect(refusals(await http.get('/'))).toEqual(['argument #/me/name NotBlank']);
    expect(refusals(await http.get('/5'))).toEqual(['path #/id/name NotBlank']);
    expect(warnings).toEqual([]);
  });

  test("an entity that a pipe adds to the body stays whole, beside the client's part", async () => {
    class Note {
      @Valid() owner: User;
      @Valid() line: Line;
    }
    const owner = Object.assign(new User(), { name: 'a', role: 'admin' });
    const complete = pipe((body) => ({ owner, line: Object.assign(new Line(), body.line) }));
    @Controller()
    class Notes {
      @Post() add(@Body(complete) note: Note) {
        seen = note;
      }
    }
    const { http } = await start(Notes);
    const note = await passed(
      http.post('/').send({ owner: 5, line: { sku: 'a', n: 1, admin: 1 } }),
    );
    expect(note.owner).toBe(owner);
    expect(note.line).toEqual({ sku: 'a', n: 1 });
  });

  test('what a custom decorator takes from the request is bound', async () => {
    const From = createParamDecorator((read, context) => read(context.switchToHttp().getRequest()));
    @Controller()
    class Pages {
      @Get('whole') whole(@From((request) => request.query) @Valid() paging: Paging) {
        seen = paging;
      }
      @Get('part') part(@From(({ query }) => ({ page: query.p })) @Valid() paging: Paging) {
        seen = paging;
      }
    }
    const { http } = await start(Pages);
    expect(await passed(http.get('/whole?page='))).toStrictEqual(new Paging());
    expect((await passed(http.get('/part?p=2'))).page).toBe(2);
    expect(refusals(await http.get('/whole?page=x'))).toEqual(['argument #/paging/page Type']);
  });

  test('ValidationPipe leaves a class with any rule of ours to us, and a subclass of it still runs', async () => {
    class Loose {
      @IfPresent() note?: string;
    }
    class Shouting extends ValidationPipe {
      async transform(value, metadata) {
        const { note } = await super.transform(value, metadata);
        return { note: note.toUpperCase() };
      }
    }
    const whitelist = new ValidationPipe({ whitelist: true });
    @Controller()
    class Notes {
      @Post() @UsePipes(whitelist) add(@Body() loose: Loose) {
        seen = loose;
      }
      @Patch() amend(@Body(new Shouting({ whitelist: true })) loose: Loose) {
        seen = loose;
      }
    }
    const { http } = await start(Notes);
    expect(await passed(http.post('/').send({ note: 'a', admin: 1 }))).toEqual({ note: 'a' });
    expect(await passed(http.patch('/').send({ note: 'a' }))).toEqual({ note: 'A' });
    expect(Object.hasOwn(whitelist, 'transform')).toBe(false);
  });

  test('a key is unknown only if no parameter of that part declares it', async () => {
    @Controller()
    class Lists {
      @Get() list(
        @Query('state') state: string,
        @Query() paging: Paging,
        @Query('ids') @Each(Type(Number)) ids: number[],
        @Query() filter: Filter,
        @Headers('other') other: string,
      ) {
        seen = [state, paging, ids, filter];
      }
      @Post() add(@Body('token', pipe((each) => each)) token, @Body() filter: Filter) {
        seen = [token, filter];
      }
    }
    const { http } = await start(Lists, reject);
    expect(await passed(http.get('/?state=open&page=2&ids[]=1&name=a'))).toEqual([
      'open',
      { page: 2 },
      [1],
      { name: 'a' },
    ]);
    expect(refusals(await http.get('/?name=a&other=1'))).toEqual(['query #/other UnknownKey']);
    expect(await passed(http.post('/').send({ token: 't', name: 'a' }))).toEqual([
      't',
      { name: 'a' },
    ]);
  });

  test('the kind of a list of choices comes from the choices', async () => {
    enum Level {
      Low,
      High,
    }
    @Controller()
    class Levels {
      @Get() list(@Query('many') @Each(OneOf(Level)) many: Level[]) {
        seen = many;
      }
    }
    const { http, warnings } = await start(Levels);
    expect(await passed(http.get('/?many=0&many=1'))).toEqual([0, 1]);
    expect(refusals(await http.get('/?many=2'))).toEqual(['query #/many/0 OneOf']);
    expect(warnings).toEqual([]);
  });

  test('a body that was not read as it was meant is refused, and its content type named', async () => {
    @Controller()
    class Lines {
      @Post() add(@Body() line: Line) {}
      @Post('key') key(@Body('sku') sku: string) {}
      @Patch() @ValidateInput({ partial: true }) amend(@Body() line: Line) {}
    }
    const { http } = await start(Lines);
    const json = '{"sku":"a","n":1}';
    const form = 'application/x-www-form-urlencoded';
    for (const type of ['application/merge-patch+json', 'text/plain', form]) {
      for (const method of ['post', 'patch']) {
        const { body } = await http[method]('/').type(type).send(json).expect(400);
        expect(body.detail).toContain(type);
        expect(JSON.stringify(body)).not.toMatch(/must not be/);
      }
    }
    await http.post('/key').type('application/merge-patch+json').send(json).expect(400);
    await http.post('/key').type(form).send(json).expect(400);
    await http.patch('/').type(form).send('n=1').expect(200);
  });

  test('a subclass of our pipe runs, and the input is still bound once', async () => {
    let transforms = 0;
    class Counted {
      @Transform((text) => (transforms++, text)) @NotBlank() name: string;
    }
    class Logging extends ValidateOnCallPipe {
      transform(value, metadata) {
        seen = metadata.type;
        return super.transform(value, metadata);
      }
    }
    @Controller()
    class Names {
      @Post() add(@Body(new Logging()) counted: Counted) {}
    }
    const { http } = await start(Names);
    expect(await passed(http.post('/').send({ name: 'a' }))).toBe('body');
    expect(transforms).toBe(1);
  });
});
