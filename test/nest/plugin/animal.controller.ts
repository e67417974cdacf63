import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { Min, NotNull, OneOf, Returns, Valid } from 'validate-on-call';
import { ValidateInput } from 'validate-on-call/nest';
import { Animal, AnimalChange, Diet, Keeper, Paging, StoredAnimal } from './animal.dto.js';

@Controller('animals')
export class Animals {
  /** Adds an animal. */
  @Post()
  @Returns(Valid(() => Animal))
  @ValidateInput({ responses: 'strip' })
  add(@Body() animal: Animal): StoredAnimal {
    return Object.assign(animal, { vetCode: 'x' });
  }

  @Patch(':id')
  @ApiOkResponse({ type: Keeper, description: 'Who did it.' })
  @Returns(Valid(() => Animal))
  change(@Param('id') @Min(1) id: number, @Body() change: AnimalChange): object {
    return { id, change };
  }

  @Get()
  list(@Query() paging: Paging, @Query('diet') @NotNull() @OneOf(Diet) diet?: Diet): unknown[] {
    return [paging, diet];
  }
}
