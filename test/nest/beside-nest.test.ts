import { describe, expect, jest, test } from '@jest/globals';
import * as common from '@nestjs/common';
import {
  BadRequestException,
  Body,
  Catch,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Get,
  HttpException,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Query,
  Sse,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { IsEmail } from 'class-validator';
import { of } from 'rxjs';
import {
  ConstraintViolationError,
  defineConstraint,
  group,
  Max,
  Min,
  NotBlank,
  NotNull,
  schemaOf,
  Type,
  Valid,
} from 'validate-on-call';
import { ValidateOnCallInterceptor, ValidateOnCallPipe } from 'validate-on-call/nest';
import { refusals, serve, WAYS } from './support.js';

class Item {
  @NotBlank() name: string;
}

describe.each(WAYS)("the %s beside Nest's own tools", (way) => {
  test("checks what a parameter's pipes have made", async () => {
    const lookUp = { transform: () => new Item() };
    @Controller()
    class Pages {
      @Get(':id')
      page(
        @Param('id', ParseIntPipe) @Min(1) id: number,
        @Query('size', new DefaultValuePipe(10), ParseIntPipe) @NotNull() @Max(50) size: number,
        @Query('all', new DefaultValuePipe(false)) all: boolean,
        @Param('id', lookUp) entity: Item,
      ) {
        return { id, size, all };
      }

      @Get('only/:id')
      @UsePipes(ParseIntPipe)
      only(@Param('id') @Min(1) id: number) {
        return { id };
      }
    }
    const { http, warnings } = await serve({ controllers: [Pages] }, { way });
    await http.get('/3').expect(200, { id: 3, size: 10, all: false });
    await http.get('/3?all=on').expect(200, { id: 3, size: 10, all: true });
    await http.get('/only/3').expect(200, { id: 3 });
    expect(refusals(await http.get('/0?size=51'))).toEqual(['path #/id Min', 'query #/size Max']);
    expect((await http.get('/x').expect(400)).body.message).toMatch(/numeric string/);
    expect(warnings).toEqual([]);
  });

  test('checks a custom parameter by its rules, and leaves one without rules alone', async () => {
    const Header = createParamDecorator(
      (name, context) => context.switchToHttp().getRequest().headers[name],
    );
    const User = createParamDecorator(async () => ({ name: '', role: 'admin' }));
    @Controller()
    class Custom {
      @Get() get(@Header('x-n') @Min(1) count: number, @User() user: Item) {
        return { count, user };
      }
      @Get('valid') valid(@User() @Valid() user: Item) {}
    }
    const { http } = await serve({ controllers: [Custom] }, { way });
    await http
      .get('/')
      .set('x-n', '2')
      .expect(200, { count: 2, user: { name: '', role: 'admin' } });
    expect(refusals(await http.get('/').set('x-n', '0'))).toEqual(['argument #/count Min']);
    expect(refusals(await http.get('/valid'))).toEqual(['argument #/user/name NotBlank']);
  });

  test.each([
    {},
    { transform: true },
    { transform: true, whitelist: true, forbidNonWhitelisted: true },
  ])('shares an application with ValidationPipe(%j)', async (options) => {
    class Old {
      @IsEmail() email: string;
    }
    class Ours {
      @Min(1) count: number;
      @Type(Date) at: Date;
    }
    class Both {
      @IsEmail() @Type(String) email: string;
      @NotBlank() @IsEmail() other: string;
    }
    @Controller()
    class Mixed {
      @Post('old') old(@Body() body: Old) {
        return body;
      }
      @Post('both') both(@Body() body: Both) {}
      @Post('ours') ours(@Body() body: Ours) {
        return { ...body, at: body.at.getTime() };
      }
    }
    const prepare = (app) => app.useGlobalPipes(new ValidationPipe(options));
    const { http, warnings } = await serve({ controllers: [Mixed] }, { way, prepare });
    await http.post('/old').send({ email: 'a@b.de' }).expect(201, { email: 'a@b.de' });
    expect((await http.post('/old').send({ email: 'x' })).body.message).toEqual([
      'email must be an email',
    ]);
    expect((await http.post('/both').send({ email: 'x', other: 'a@b.de' })).body.message).toEqual([
      'email must be an email',
    ]);
    await http
      .post('/ours')
      .send({ count: 1, at: '1970-01-01T00:00:01Z', admin: true })
      .expect(201, { count: 1, at: 1000 });
    expect(refusals(await http.post('/ours').send({ count: 0 }))).toEqual(['body #/count Min']);
    expect(warnings).toContainEqual(expect.stringMatching(/^Old has class-validator decorators/));
  });

  test("lets an application's filters see a 400 and a ConstraintViolationError", async () => {
    @Catch()
    class Envelope {
      catch(error, host) {
        const kinds = [error instanceof HttpException, error instanceof ConstraintViolationError];
        host
          .switchToHttp()
          .getResponse()
          .status(error.getStatus())
          .json({ kinds, count: error.violations.length });
      }
    }
    @Controller()
    class Items {
      @Post() add(@Body() item: Item) {}
    }
    const providers = [{ provide: APP_FILTER, useClass: Envelope }];
    const { http } = await serve({ controllers: [Items], providers }, { way });
    await http
      .post('/')
      .send({})
      .expect(400, { kinds: [true, true], count: 1 });
  });

  test("leaves the application's own exceptions and streams as they are", async () => {
    const message = 'Unexpected end of JSON input';
    @Controller()
    class Own {
      @Get() get() {
        throw new BadRequestException(message);
      }
      @Post() post() {
        throw new BadRequestException(message);
      }
      @Sse('events') events(@Query('n') @Min(1) n: number) {
        return of({ data: { n } });
      }
    }
    const { http } = await serve({ controllers: [Own] }, { way });
    const body = { statusCode: 400, error: 'Bad Request', message };
    await http.get('/').expect(400, body);
    await http.post('/').send({}).expect(400, body);
    expect((await http.get('/events?n=1').buffer().expect(200)).text).toContain('data: {"n":1}');
  });
});

describe('the pipe and the interceptor', () => {
  test('apply where they are put, with the options given there', async () => {
    @Controller()
    class Local {
      @Post('none') none(@Body() item: Item) {}
      @Post('class') @UsePipes(ValidateOnCallPipe) byClass(@Body() item: Item) {}
      @Post('interceptor') @UseInterceptors(ValidateOnCallInterceptor) around(@Body() item: Item) {}
      @Post('parameter') parameter(@Body(new ValidateOnCallPipe({ status: 422 })) item: Item) {}
      @Patch() @UsePipes(new ValidateOnCallPipe({ partial: true })) amend(@Body() item: Item) {}
    }
    const { http } = await serve({ controllers: [Local] }, { way: 'none' });
    const statuses = { none: 201, class: 400, interceptor: 400, parameter: 422 };
    for (const [path, status] of Object.entries(statuses))
      await http.post(`/${path}`).send({}).expect(status);
    await http.patch('/').send({}).expect(200);
    await http.patch('/').send({ name: '' }).expect(400);
  });

  test.each(['none', 'module'])(
    'check once between them, with %s installed besides',
    async (way) => {
      const isValid = jest.fn(() => true);
      const Counted = defineConstraint({ name: 'Counted', message: '', isValid });
      class Note {
        @Counted() text: string;
      }
      @Controller()
      class Notes {
        @Post() add(@Body() note: Note) {}
      }
      const { http } = await serve(
        { controllers: [Notes], providers: [{ provide: APP_PIPE, useClass: ValidateOnCallPipe }] },
        { way, prepare: (app) => app.useGlobalInterceptors(new ValidateOnCallInterceptor()) },
      );
      await http.post('/').send({ text: 'a' }).expect(201);
      expect(isValid).toHaveBeenCalledTimes(1);
    },
  );

  test('are found behind the proxy that instrumentation puts around them', async () => {
    @Controller()
    class Pages {
      @Get() page(@Query('n') @Min(1) n: number) {}
    }
    const get = (target, key) =>
      typeof target[key] === 'function' ? target[key].bind(target) : target[key];
    const prepare = (app) => app.useGlobalPipes(new Proxy(new ValidateOnCallPipe(), { get }));
    const { http } = await serve({ controllers: [Pages] }, { way: 'none', prepare });
    expect(refusals(await http.get('/?n=0'))).toEqual(['query #/n Min']);
  });

  test('the pipe binds one value when it is called by hand', async () => {
    const pipe = new ValidateOnCallPipe();
    expect(await pipe.transform('5', { type: 'param', metatype: Number, data: 'id' })).toBe(5);
    expect(await pipe.transform({ name: 'a' }, { type: 'body', metatype: Item })).toBeInstanceOf(
      Item,
    );
    const error = await pipe
      .transform({}, { type: 'body', metatype: Item })
      .catch((thrown) => thrown);
    expect(error.getResponse().errors).toMatchObject([{ in: 'body', pointer: '#/name' }]);
  });
});

// Nest 11 has no schema pipe.
const { StandardSchemaValidationPipe } = common;
(StandardSchemaValidationPipe ? test : test.skip)(
  "schemaOf works with Nest's schema pipe, in its own groups",
  async () => {
    const Draft = group('Draft');
    class Article {
      @NotBlank() title: string;
      @NotBlank({ groups: [Draft] }) author: string;
    }
    @Controller()
    class Articles {
      @Post() add(@Body({ schema: schemaOf(Article, { groups: [Draft] }) }) article: Article) {
        return { isBound: article instanceof Article };
      }
    }
    const prepare = (app) => app.useGlobalPipes(new StandardSchemaValidationPipe());
    const { http } = await serve({ controllers: [Articles] }, { prepare });
    await http.post('/').send({ author: 'a' }).expect(201, { isBound: true });
    expect((await http.post('/').send({}).expect(400)).body.message).toEqual([
      expect.stringMatching(/author.*must not be blank/),
    ]);
  },
);
