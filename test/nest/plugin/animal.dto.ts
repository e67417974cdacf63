import { ApiProperty } from '@nestjs/swagger';
import {
  Each,
  group,
  IfPresent,
  Integer,
  Length,
  Max,
  Min,
  NotNull,
  OneOf,
  PartialOf,
  Valid,
  WireName,
} from 'validate-on-call';

const Adult = group('Adult');

export enum Diet {
  Meat = 'meat',
  Plants = 'plants',
}

export class Keeper {
  @NotNull() name!: string;
}

export class Animal {
  /**
   * What it is called.
   * @example "Rex"
   */
  @NotNull() @Length({ min: 2, max: 9 }) name!: string;
  @Min(18, { groups: [Adult] }) age!: number;
  @IfPresent() @Each(OneOf(Diet)) diets?: Diet[];
  @Valid() keeper?: Keeper;
  @WireName('born_on') @NotNull() bornOn!: Date;
  @ApiProperty({ maximum: 4 }) @NotNull() @Integer() legs!: number;
  unread?: string;
}

export class AnimalChange extends PartialOf(Animal) {}

export class Paging {
  /** Starts at 1. */
  @Integer() @Min(1) page = 1;
  @Max(50) size?: number;
}

export class StoredAnimal extends Animal {
  vetCode!: string;
}
