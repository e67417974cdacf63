import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Injectable, Post } from '@nestjs/common';
import * as graphql from '@nestjs/graphql';
import * as mappedTypes from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { IsString } from 'class-validator';
import { Each, Min, NotBlank, NotNull, Type, Valid } from 'validate-on-call';
import { serve } from './support.js';

@graphql.InputType()
class Line {
  @graphql.Field() @swagger.ApiProperty() @NotBlank() sku: string;
  @graphql.Field() @NotNull() @Min(1) n: number;
}

@graphql.InputType()
class Theirs {
  @graphql.Field() @IsString() name: string;
}

async function warningsFor(type) {
  class Outer {
    @Each(Valid(() => type)) items: object[];
  }
  @Controller()
  class Direct {
    @Post() add(@Body() body) {}
  }
  Reflect.defineMetadata('design:paramtypes', [type], Direct.prototype, 'add');
  @Controller()
  class Nested {
    @Post() add(@Body() body: Outer) {}
  }
  @Injectable()
  class Service {
    save(@Valid(() => type) item) {}
  }
  const found = [];
  for (const metadata of [
    { controllers: [Direct] },
    { controllers: [Nested] },
    { providers: [Service] },
  ])
    found.push((await serve(metadata)).warnings.filter((text) => text.startsWith(`${type.name} `)));
  return found;
}

describe.each(Object.entries({ mappedTypes, swagger, graphql }))(
  'a mapped type of %s',
  (_, nest) => {
    test.each([
      ['PartialType', () => nest.PartialType(Line)],
      ['PickType', () => nest.PickType(Line, ['n'])],
      ['OmitType', () => nest.OmitType(Line, ['sku'])],
      ['IntersectionType', () => nest.IntersectionType(Line, Line)],
    ])('from %s is named at start-up, with PartialOf, wherever it is used', async (_, derive) => {
      class Bare extends derive() {}
      class Extended extends class extends derive() {} {
        @Type(String) note: string;
      }
      for (const type of [Bare, Extended])
        expect(await warningsFor(type)).toEqual(
          Array(3).fill([expect.stringContaining('PartialOf')]),
        );
    });

    test('of a class-validator class is named for that alone', async () => {
      class Update extends nest.PartialType(Theirs) {}
      expect(await warningsFor(Update)).toEqual(
        Array(3).fill([expect.stringContaining('has class-validator decorators')]),
      );
    });
  },
);
