import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Delete,
  Get,
  Headers,
  HttpCode,
  Param,
  ParseArrayPipe,
  ParseBoolPipe,
  ParseEnumPipe,
  ParseFilePipe,
  ParseFloatPipe,
  ParseIntPipe,
  ParseUUIDPipe,
  Post,
  Query,
  Search,
  UploadedFile,
  UploadedFiles,
  UseInterceptors,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FileFieldsInterceptor, FileInterceptor, FilesInterceptor } from '@nestjs/platform-express';
import {
  ApiBadRequestResponse,
  ApiBody,
  ApiHeader,
  ApiOkResponse,
  ApiParam,
  ApiProperty,
  ApiQuery,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import {
  ConvertGroup,
  Default,
  Each,
  group,
  Integer,
  IntersectionOf,
  Json,
  Length,
  Max,
  Min,
  NotNull,
  OmitOf,
  OneOf,
  PartialOf,
  PickOf,
  Required,
  Returns,
  Separated,
  Size,
  Transform,
  Type,
  Upload,
  Valid,
  WireName,
} from 'validate-on-call';
import { ValidateInput, ValidateOnCallModule } from 'validate-on-call/nest';
import { compilerFor, faultsOf, parametersOf, ref, resolved } from '../openapi/support/checks.js';
import { afterTest, moduleOf, quiet, serve } from './support.js';

const Create = group('Create', { extends: [Default] });

enum Colour {
  Red = 'red',
  Blue = 'blue',
}

@Required()
class Owner {
  @Length({ min: 2 }) name: string;
}

function schemaIn(document, { content }) {
  return resolved(document, Object.values(content)[0].schema);
}

describe.each(['3.0.0', '3.1.0'])('OpenAPI %s', (version) => {
  const about = () => new DocumentBuilder().setOpenAPIVersion(version).build();

  /** Every document of these tests is put before the outside validators. */
  async function documented(controller, settings?) {
    const { app, http } = await serve({ controllers: [controller] }, settings);
    const document = SwaggerModule.createDocument(app, about());
    expect(await faultsOf(document)).toEqual([]);
    return { document, http, paths: document.paths, schemas: document.components.schemas };
  }

  describe('schemas', () => {
    test('an optional nested class admits null, and nothing else that the class refuses', async () => {
      class Pet {
        @Valid() owner?: Owner;
      }
      @Controller()
      class Pets {
        @Post() add(@Body() _pet: Pet) {}
      }
      const { document, http } = await documented(Pets);
      const accepts = compilerFor(document)(ref('Pet'));
      for (const [owner, isValid] of [
        [null, true],
        [undefined, true],
        [{ name: 'Al' }, true],
        [{}, false],
        [1, false],
      ]) {
        expect(accepts({ owner })).toBe(isValid);
        await http
          .post('/')
          .send({ owner })
          .expect(isValid ? 201 : 400);
      }
    });

    test('elements have the type that their rules imply', async () => {
      @Required()
      class Paint {
        @Each(OneOf(Colour)) colours: Colour[];
        @Integer() coats: unknown;
      }
      @Controller()
      class Paints {
        @Post() add(@Body() _paint: Paint) {}
      }
      expect((await documented(Paints)).schemas.Paint.properties).toEqual({
        colours: { type: 'array', items: { type: 'string', enum: ['red', 'blue'] } },
        coats: { type: 'integer' },
      });
    });

    test('ApiProperty is kept through each kind of derived class, and through several', async () => {
      @Required()
      class Pet {
        @ApiProperty({ description: 'As on its collar.', example: 'Rex' })
        @WireName('pet_name')
        @Length({ max: 9 })
        name: string;
        @ApiProperty({ description: 'In years.' }) @Min(0) age: number;
      }
      class Partial extends PartialOf(Pet) {}
      class Picked extends PickOf(Pet, ['name']) {}
      class Omitted extends OmitOf(Pet, ['age']) {}
      class Joined extends IntersectionOf(PickOf(Owner, []), Pet) {}
      class Twice extends PartialOf(Picked) {}
      @Controller()
      class Pets {
        @Post('1') partial(@Body() _body: Partial) {}
        @Post('2') picked(@Body() _body: Picked) {}
        @Post('3') omitted(@Body() _body: Omitted) {}
        @Post('4') joined(@Body() _body: Joined) {}
        @Post('5') twice(@Body() _body: Twice) {}
      }
      const { schemas } = await documented(Pets);
      const seen = ['Partial', 'Picked', 'Omitted', 'Joined', 'Twice'].map((name) => {
        const { properties, required } = schemas[name];
        expect(properties.pet_name).toEqual({
          type: 'string',
          maxLength: 9,
          description: 'As on its collar.',
          example: 'Rex',
        });
        return [Object.keys(properties).join(), required?.join()];
      });
      expect(seen).toEqual([
        ['pet_name,age', undefined],
        ['pet_name', 'pet_name'],
        ['pet_name', 'pet_name'],
        ['pet_name,age', 'pet_name,age'],
        ['pet_name', undefined],
      ]);
    });
  });

  describe('names', () => {
    async function keysByPath(controller) {
      const { document, paths } = await documented(controller);
      return Object.values(paths).map(({ post }) => {
        const { $ref } = post.requestBody.content['application/json'].schema;
        const { properties, required = [] } = resolved(document, { $ref });
        return `${$ref.split('/').at(-1)}: ${Object.keys(properties).map((key) => key + (required.includes(key) ? '!' : ''))}`;
      });
    }

    test('a class keeps its name against the variant of another', async () => {
      class User {
        @NotNull({ groups: [Create] }) email: string;
      }
      class UserCreate {
        @NotNull() token: string;
      }
      @Controller()
      class Users {
        @Post('1') variant(@Body() @Valid() @ConvertGroup({ to: Create }) _user: User) {}
        @Post('2') real(@Body() _user: UserCreate) {}
      }
      expect(await keysByPath(Users)).toEqual(['UserCreate_2: email!', 'UserCreate: token!']);
    });

    test('classes that are named alike are not merged, whoever describes them', async () => {
      const First = (() => {
        class Item {
          @ApiProperty({ description: 'One.' }) @NotNull() one: string;
        }
        return Item;
      })();
      const Second = (() => {
        class Item {
          @ApiProperty({ description: 'Two.' }) @NotNull() two: string;
        }
        return Item;
      })();
      const Unruled = (() => {
        class Item {
          @ApiProperty() three: string;
        }
        return Item;
      })();
      @Controller()
      class Items {
        @Post('1') first(@Body() @Valid(() => First) _item: object) {}
        @Post('2') second(@Body() @Valid(() => Second) _item: object) {}
        @Post('3') @ApiBody({ type: Unruled }) third() {}
      }
      expect(await keysByPath(Items)).toEqual(['Item_2: one!', 'Item_3: two!', 'Item: three!']);
    });

    test('each use of a generic class has its own schema', async () => {
      const pageOf = (type) => {
        class Page {
          @NotNull() @Each(NotNull(), Valid(() => type)) items: unknown[];
        }
        return Page;
      };
      class Pet {
        @Min(0) age: number;
      }
      const [Owners, Pets] = [pageOf(Owner), pageOf(Pet)];
      @Controller()
      class Pages {
        @Get('owners') @Returns(Valid(() => Owners)) owners() {}
        @Get('pets') @Returns(Valid(() => Pets)) pets() {}
      }
      const { document, paths } = await documented(Pages);
      const items = Object.values(paths).map(
        ({ get }) => schemaIn(document, get.responses[200]).properties.items.items,
      );
      expect(items).toEqual([ref('Owner'), ref('Pet')]);
    });
  });

  describe('requests', () => {
    const pipes = {
      ParseIntPipe: [[ParseIntPipe], '3', { type: 'integer' }],
      ParseFloatPipe: [[ParseFloatPipe], '1.5', { type: 'number' }],
      ParseBoolPipe: [[ParseBoolPipe], 'true', { type: 'boolean' }],
      ParseUUIDPipe: [
        [ParseUUIDPipe],
        '6f1c1f3e-8a57-4c0e-9d6b-2f4b7a1e5c90',
        { type: 'string', format: 'uuid' },
      ],
      ParseEnumPipe: [
        [new ParseEnumPipe(Colour)],
        'red',
        { type: 'string', enum: ['red', 'blue'] },
      ],
      ParseArrayPipe: [
        [new ParseArrayPipe({ items: Number })],
        '1,2',
        { type: 'array', items: { type: 'number' } },
      ],
      'an optional pipe': [[new ParseIntPipe({ optional: true })], '3', { type: 'integer' }],
      'a default before a pipe': [
        [new DefaultValuePipe(7), ParseIntPipe],
        '3',
        { type: 'integer', default: 7 },
      ],
    };

    test.each(Object.keys(pipes))(
      'with %s, a parameter is required just if leaving it out is refused',
      async (name) => {
        const [used, sent, schema] = pipes[name];
        @Controller()
        class Things {
          @Get() list(@Query('value', ...used) _value: unknown) {}
        }
        const { paths, http } = await documented(Things);
        const { value } = parametersOf(paths['/'].get);
        const { status, type, body } = await http.get('/');
        expect(value).toMatchObject({ required: status === 400, schema });
        expect(value.required).toBe(name.startsWith('Parse'));
        await http.get(`/?value=${sent}`).expect(200);
        if (status === 400)
          expect(paths['/'].get.responses[400].content[type].schema.$ref).toBe(
            ref('ValidationMessages').$ref,
          );
        expect(status === 200 || 'statusCode' in body).toBe(true);
      },
    );

    test('lists and objects in a query have the form that is read', async () => {
      class Filter {
        @Transform((text) => text.split(',')) @Each(Type(Number)) split: number[];
        @Transform((text) => text.split('|')) @Each(Type(Number)) piped: number[];
        @Transform((text) => JSON.parse(text)) @Valid() parsed: Owner;
        @Separated(';') @Each(Type(Number)) separated: number[];
        @Each(Type(Number)) repeated: number[];
        @Json() @Valid() json: Owner;
      }
      @Controller()
      class Things {
        @Get() list(@Query() filter: Filter) {
          return filter;
        }
      }
      const { paths, http } = await documented(Things);
      const forms = paths['/'].get.parameters.map(({ name, style, explode, content }) => [
        name,
        content ? Object.keys(content) : style,
        explode,
      ]);
      expect(forms).toEqual([
        ['split', 'form', false],
        ['piped', 'pipeDelimited', false],
        ['parsed', ['application/json'], undefined],
        ['separated', undefined, undefined],
        ['repeated', undefined, undefined],
        ['json', ['application/json'], undefined],
      ]);
      const [owner, list] = [{ name: 'Al' }, [1, 2]];
      const text = encodeURIComponent(JSON.stringify(owner));
      await http
        .get(
          `/?split=1,2&piped=1|2&parsed=${text}&separated=1&separated=2&repeated=1&repeated=2&json=${text}`,
        )
        .expect(200, {
          split: list,
          piped: list,
          parsed: owner,
          separated: list,
          repeated: list,
          json: owner,
        });
    });

    test('a description changes nothing else', async () => {
      const description = 'Told.';
      const documentWith = async (tell) => {
        class Note {
          @tell(ApiProperty({ description })) @Length({ max: 9 }) title?: string;
          @tell(ApiProperty({ description }))
          @NotNull()
          @Each(NotNull(), OneOf(Colour))
          colours: Colour[];
          @tell(ApiProperty({ description })) @Valid() owner?: Owner;
        }
        class Paging {
          @tell(ApiProperty({ description })) @Integer() page: number = 1;
        }
        @Controller()
        class Notes {
          @tell(ApiParam({ name: 'id', description }))
          @tell(ApiQuery({ name: 'ids', description }))
          @tell(ApiHeader({ name: 'x-try', description }))
          @tell(ApiBody({ description }))
          @tell(ApiOkResponse({ description }))
          @tell(ApiBadRequestResponse({ description }))
          @Post(':id')
          @HttpCode(200)
          @Returns(Valid(() => Note))
          add(
            @Param('id') @Integer() _id: number,
            @Query('ids') @Separated(',') @Each(Integer()) _ids: number[],
            @Headers('x-try') @Max(3) _try: number,
            @Query() _paging: Paging,
            @Body() _note: Note,
          ) {}
        }
        const { document } = await documented(Notes);
        const { post } = document.paths['/{id}'];
        post.parameters = parametersOf(post);
        return JSON.stringify(document);
      };
      const untold = (text) =>
        JSON.parse(text, (key, value) => (key === 'description' ? undefined : value));
      const told = await documentWith((decorator) => decorator);
      expect(untold(told)).toEqual(untold(await documentWith(() => () => undefined)));
      expect(told.split(description).length - 1).toBeGreaterThanOrEqual(10);
    });

    test('the fields of a file interceptor join those of the body', async () => {
      @Controller()
      class Photos {
        @Post('one')
        @UseInterceptors(FileInterceptor('photo'))
        one(
          @Body() _owner: Owner,
          @UploadedFile() @NotNull() @Upload({ types: ['image/*'] }) _photo: unknown,
        ) {}
        @Post('many')
        @UseInterceptors(FilesInterceptor('photos', 3))
        many(@UploadedFiles() @Size({ min: 1 }) @Each(Upload()) _photos: unknown[]) {}
        @Post('keyed')
        @UseInterceptors(FileFieldsInterceptor([{ name: 'front', maxCount: 1 }, { name: 'back' }]))
        keyed(@UploadedFiles() _photos: unknown) {}
        @Post('piped')
        @UseInterceptors(FileInterceptor('photo'))
        piped(@UploadedFile(new ParseFilePipe()) _photo: unknown) {}
      }
      const { paths, http } = await documented(Photos);
      const file = { type: 'string', format: 'binary' };
      const [one, many, keyed, piped] = Object.values(paths).map(
        ({ post }) => post.requestBody.content['multipart/form-data'],
      );
      expect(one).toEqual({
        schema: {
          type: 'object',
          properties: { name: { type: 'string', minLength: 2 }, photo: file },
          required: ['name', 'photo'],
        },
        encoding: { photo: { contentType: 'image/*' } },
      });
      expect(many.schema).toMatchObject({
        properties: { photos: { items: file, minItems: 1, maxItems: 3 } },
        required: ['photos'],
      });
      expect(keyed.schema).toEqual({
        type: 'object',
        properties: {
          front: { type: 'array', items: file, maxItems: 1 },
          back: { type: 'array', items: file },
        },
      });
      expect(piped.schema.required).toEqual(['photo']);
      await http
        .post('/one')
        .field('name', 'Al')
        .attach('photo', Buffer.from('x'), 'a.png')
        .expect(201);
      await http.post('/one').field('name', 'Al').expect(400);
    });
  });

  describe('responses', () => {
    @Required()
    class Account {
      @WireName('user_name') @Length({ min: 2 }) userName: string;
    }
    const stored = { userName: 'al', hash: 'x' };

    @Controller()
    class Accounts {
      @Get('kept') @Returns(Valid(() => Account)) kept() {
        return stored;
      }
      @Post('stripped')
      @ValidateInput({ responses: 'strip' })
      @Returns(
        Each(
          NotNull(),
          Valid(() => Account),
        ),
      )
      async stripped(@Body() _account: Account) {
        return [stored];
      }
      @Post('nest') @ValidateInput({ format: 'nest', status: 422 }) nest(
        @Body() _account: Account,
      ) {}
      @Get('declared')
      @ApiOkResponse({ type: String })
      @ApiBadRequestResponse({ type: Number })
      @Returns(Valid(() => Account))
      declared(@Query('page') @Min(1) _page: number) {}
      @Delete('gone') @HttpCode(204) @Returns(Valid(() => Account)) gone() {}
      @Get('plain') plain() {}
    }

    test.each([
      ['get', '/kept', undefined, 200, stored],
      ['post', '/stripped', { user_name: 'al' }, 201, [{ user_name: 'al' }]],
      ['post', '/stripped', {}, 400, { errors: [{ pointer: '#/user_name' }] }],
      ['post', '/nest', {}, 422, { statusCode: 422 }],
    ])('describe what %s %s sends for %j', async (method, path, sent, expected, content) => {
      const { document, paths, http } = await documented(Accounts);
      const { status, type, body } = await http[method](path).send(sent);
      expect({ status, body }).toMatchObject({ status: expected, body: content });
      const accepts = compilerFor(document)(
        paths[path][method].responses[status].content[type].schema,
      );
      expect([accepts(body), accepts({}), accepts([{}])]).toEqual([true, false, false]);
    });

    test('are as the user has declared them, and absent where there is none', async () => {
      const { paths } = await documented(Accounts);
      const types = Object.values(paths['/declared'].get.responses).map(({ content }) => content);
      expect(types).toEqual(
        ['string', 'number'].map((type) => ({ 'application/json': { schema: { type } } })),
      );
      expect(paths['/gone'].delete.responses[204]).not.toHaveProperty('content');
      expect(paths['/plain'].get.responses).toEqual({ 200: { description: '' } });
    });
  });

  describe('under preview: true', () => {
    @Controller()
    class Owners {
      @Post() @Returns(Valid(() => Owner)) add(
        @Body() _owner: Owner,
        @Query('try', ParseIntPipe) @Max(3) _try: number,
      ) {}
    }
    async function previewed(module) {
      const app = await NestFactory.create(moduleOf({ imports: [module], controllers: [Owners] }), {
        ...quiet(),
        preview: true,
      });
      afterTest(() => app.close());
      return SwaggerModule.createDocument(app, about());
    }

    test('the document is that of the running application', async () => {
      const options = { unknownKeys: 'reject' };
      const { document } = await documented(Owners, { options });
      expect(await previewed(ValidateOnCallModule.forRoot(options))).toEqual(document);
      expect(document.components.schemas.Owner).toMatchObject({ additionalProperties: false });
    });

    test('options that need injection are an error', async () => {
      const settings = moduleOf({
        providers: [{ provide: 'settings', useValue: {} }],
        exports: ['settings'],
      });
      const module = ValidateOnCallModule.forRootAsync({
        imports: [settings],
        inject: ['settings'],
        useFactory: (given) => given,
      });
      await expect(previewed(module)).rejects.toThrow(/Under preview: true.*Use forRoot/);
    });
  });
});

test('in OpenAPI 3.2, an additional operation is like any other', async () => {
  @Controller()
  class Owners {
    @Search() search(@Body() _owner: Owner) {}
    @Post() add(@Body() _owner: Owner) {}
  }
  const { app } = await serve({ controllers: [Owners] });
  const document = SwaggerModule.createDocument(app, {
    ...new DocumentBuilder().build(),
    openapi: '3.2.0',
  });
  // Swagger 11 does not know the field.
  const { post, additionalOperations, search = additionalOperations.SEARCH } = document.paths['/'];
  expect(search.requestBody).toEqual(post.requestBody);
  expect(schemaIn(document, search.requestBody).required).toEqual(['name']);
  expect(JSON.stringify(document)).not.toContain('"x-');
});
