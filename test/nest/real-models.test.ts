import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  Get,
  Param,
  Post,
  Query,
  Sse,
  UploadedFile,
  UploadedFiles,
  UseInterceptors,
} from '@nestjs/common';
import {
  AnyFilesInterceptor,
  FileFieldsInterceptor,
  FileInterceptor,
  FilesInterceptor,
} from '@nestjs/platform-express';
import { of } from 'rxjs';
import {
  AnyOf,
  BlankAs,
  Each,
  Email,
  IfPresent,
  Json,
  Length,
  Max,
  Min,
  NotBlank,
  Nullable,
  OneOf,
  Required,
  Returns,
  SameAs,
  Separated,
  Size,
  snakeCase,
  Tuple,
  Type,
  Upload,
  UUID,
  Valid,
  WireName,
} from 'validate-on-call';
import { ValidateInput } from 'validate-on-call/nest';
import { ADAPTERS, create, refusals, serve, WAYS } from './support.js';

enum Role {
  Customer = 'customer',
  Admin = 'admin',
}

@Required()
@WireName(snakeCase)
class Signup {
  @Email() email!: string;
  @Length({ min: 12 }) password!: string;
  @SameAs('password') passwordAgain!: string;
  @OneOf(Role) role = Role.Customer;
  @IfPresent() @Nullable() @Length({ max: 200 }) bio?: string | null;
  @IfPresent() @AnyOf([Type(String)], [Type(Array), Each(Type(String))]) tags?: string | string[];
  @IfPresent() @Tuple([Type(Number), Max(180)], [Type(Number), Max(90)]) place?: [number, number];
}

@Required()
class PublicUser {
  @Min(1) id: number;
  @Email() email: string;
}
class User {
  id = 1;
  email = 'ada@example.com';
  passwordHash = 'secret';
}
const shown = { id: 1, email: 'ada@example.com' };
const options = { strict: true, responses: 'strip' };

describe.each(ADAPTERS)('on %s', (adapter) => {
  test.each(WAYS)('a sign-up behaves as it reads, through the %s', async (way) => {
    const received = [];
    @Controller('users')
    class Users {
      @Post()
      @Returns(Valid(() => PublicUser))
      async add(@Body() signup: Signup): Promise<User> {
        received.push(signup);
        return new User();
      }
    }
    const { http, warnings } = await serve({ controllers: [Users] }, { adapter, way, options });
    const password = 'a long password';
    const good = { email: 'ada@example.com', password, password_again: password };
    const post = (more) => http.post('/users').send({ ...good, ...more });
    await post({}).expect(201, shown);
    await post({ bio: null, tags: ['a'], place: [1, 2], role: 'admin' }).expect(201, shown);
    await post({ tags: 'a', 'place[0]': 1, 'place[1]': 2 }).type('form').expect(201, shown);
    const bound = { email: good.email, password, passwordAgain: password, role: 'customer' };
    expect(received).toEqual([
      bound,
      { ...bound, bio: null, tags: ['a'], place: [1, 2], role: 'admin' },
      { ...bound, tags: 'a', place: [1, 2] },
    ]);
    expect(refusals(await http.post('/users').send({}))).toEqual([
      'body #/email NotNull',
      'body #/password NotNull',
      'body #/password_again NotNull',
    ]);
    expect(
      refusals(await post({ password_again: 'x', role: 5, tags: 5, place: [null, 91] })),
    ).toEqual([
      'body #/password_again SameAs',
      'body #/role Type',
      'body #/tags AnyOf',
      'body #/place/0 NotNull',
      'body #/place/1 Max',
    ]);
    expect(warnings).toEqual([]);
  });

  test('the rules for text work on single parameters', async () => {
    @Controller()
    class Search {
      @Get() find(
        @Query('ids') @Separated(',') @Each(Type(Number)) ids: number[],
        @Query('by') @Json() by: PublicUser,
        @Query('since') @BlankAs(null) since: Date,
        @Query('size') @AnyOf([Type(Number)], [OneOf(['all'])]) size: number | 'all',
        @Query('at') @Separated(',') @Tuple([Type(Number)], [Type(Number)]) at: [number, number],
      ) {
        return { ids, by, since, size, at };
      }
    }
    const { http } = await serve({ controllers: [Search] }, { adapter, options });
    const query = `ids=1,2&ids=3&by=${encodeURIComponent(JSON.stringify(new User()))}&since=&size=5&at=1,2`;
    await http
      .get(`/?${query}`)
      .expect(200, { ids: [1, 2, 3], by: shown, since: null, size: 5, at: [1, 2] });
    expect(refusals(await http.get('/?ids[]=x&by=%7B&size=some&at=1'))).toEqual([
      'query #/ids/0 Type',
      'query #/by Type',
      'query #/size OneOf',
      'query #/at Tuple',
    ]);
  });
});

test('the nearest setting says whether a response is stripped, and a service keeps its whole result', async () => {
  class Store {
    @Returns(Valid(() => PublicUser)) find() {
      return new User();
    }
  }
  class Event {
    @Valid(() => PublicUser) data: PublicUser;
  }
  @Controller()
  class Users {
    constructor(private readonly store: Store) {}
    @Get('default') @Returns(Valid(() => PublicUser)) whole() {
      return this.store.find();
    }
    @Get('strip')
    @ValidateInput({ responses: 'strip' })
    @Returns(Each(Valid(() => PublicUser)))
    list() {
      return of([{ ...this.store.find(), id: this.store.find().passwordHash.length }]);
    }
    @Sse('events') @ValidateInput({ responses: 'strip' }) @Returns(Valid(() => Event)) events() {
      return of({ data: new User() }, { data: new User() });
    }
  }
  const { http } = await serve({ controllers: [Users], providers: [Store] });
  await http.get('/default').expect(200, { ...new User() });
  await http.get('/strip').expect(200, [{ ...shown, id: 6 }]);
  expect((await http.get('/events')).text.match(/^data: .*/gm)).toEqual(
    Array(2).fill(`data: ${JSON.stringify(shown)}`),
  );
});

test('strict stops start-up with the faults of all handlers, and asks nothing of a path', async () => {
  class Note {
    @Length({ max: 9 }) text: string;
  }
  class Ids {
    @UUID() id: string;
  }
  @Controller()
  class Notes {
    @Post(':id') add(@Param() ids: Ids, @Body() note: Note) {}
    @Get() find(@Query('filter') filter: unknown) {}
  }
  const { app } = await create({ controllers: [Notes] }, { options });
  const { message } = await app.init().catch((error) => error);
  expect(message.split('\n')).toEqual([
    expect.stringMatching(/^Note.text does not say/),
    expect.stringMatching(/^Notes.find\(filter\) has no known type/),
  ]);
});

test('a file that breaks a rule is in the body, under its form field', async () => {
  const image = () => Upload({ maxSize: 3, types: ['image/*'] });
  class Pictures {
    @Required() @Each(image()) front: object[];
  }
  @Required()
  class Profile {
    @NotBlank() name: string;
    @image() avatar: { size: number };
  }
  @Controller()
  class Files {
    @Post('one') @UseInterceptors(FileInterceptor('avatar')) one(
      @UploadedFile() @Required() @image() file,
    ) {}
    @Post('many') @UseInterceptors(FilesInterceptor('photos')) many(
      @UploadedFiles() @Size({ min: 1, max: 2 }) @Each(image()) files,
    ) {}
    @Post('any') @UseInterceptors(AnyFilesInterceptor()) any(
      @UploadedFiles() @Each(image()) files,
    ) {}
    @Post('fields') @UseInterceptors(FileFieldsInterceptor([{ name: 'front' }])) fields(
      @UploadedFiles() files: Pictures,
    ) {}
    @Post('form') @UseInterceptors(FileInterceptor('avatar')) form(
      @Body() { name, avatar }: Profile,
    ) {
      return { name, size: avatar.size };
    }
  }
  const { http } = await serve({ controllers: [Files] }, { options });
  const send = (path, ...files) =>
    files.reduce(
      (request, [field, content]) => request.attach(field, Buffer.from(content), 'a.png'),
      http.post(path).field('name', 'a'),
    );
  await send('/one', ['avatar', 'abc']).expect(201);
  await send('/form', ['avatar', 'abc']).expect(201, { name: 'a', size: 3 });
  for (const [expected, ...request] of [
    ['#/avatar Upload', '/one', ['avatar', 'abcd']],
    ['#/avatar NotNull', '/one'],
    ['#/photos/1 Upload', '/many', ['photos', 'a'], ['photos', 'abcd']],
    ['#/photos Size', '/many'],
    ['#/second/0 Upload', '/any', ['first', 'a'], ['second', 'abcd']],
    ['#/front/0 Upload', '/fields', ['front', 'abcd']],
    ['#/front NotNull', '/fields'],
    ['#/avatar Upload', '/form', ['avatar', 'abcd']],
    ['#/avatar NotNull', '/form'],
  ])
    expect(refusals(await send(...request))).toEqual([`body ${expected}`]);
});
