import { applyDecorators } from '@nestjs/common';
import type { Observable } from 'rxjs';
import {
  AssertTrue,
  createValidator,
  CrossParameter,
  defineConstraint,
  Each,
  Email,
  Future,
  IfPresent,
  Keys,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  OneOf,
  ParameterScriptAssert,
  Params,
  PartialOf,
  Pattern,
  PickOf,
  Returns,
  ScriptAssert,
  Size,
  Transform,
  Type,
  Valid,
  ValidateOnCall,
  validateOnCall,
  Values,
  When,
  type ConstraintContext,
  type ConstraintValidator,
  type Violation,
} from 'validate-on-call';

const Even = defineConstraint({
  name: 'Even',
  message: 'must be even',
  isValid: (value: number) => value % 2 === 0,
});
class FreeValidator implements ConstraintValidator<string> {
  constructor(private readonly taken: string[]) {}
  isValid(value: string, context: ConstraintContext) {
    return !this.taken.includes(value) || context.context === 'admin';
  }
}
const Free = defineConstraint({
  name: 'Free',
  message: '{shop.taken}',
  validatedBy: FreeValidator,
});
const Zip = defineConstraint({
  name: 'Zip',
  message: 'no',
  composedOf: () => [Size({ min: 5, max: 5 }), Pattern(/\d+/)],
  reportAsSingleViolation: true,
});
const Multiple = defineConstraint({
  name: 'Multiple',
  isValid: (value: number, { attributes }: ConstraintContext<{ of: number }>) =>
    value % attributes.of === 0,
});
const Short = defineConstraint({
  name: 'Short',
  composedOf: ({ max }: { max: number }) => [Size({ max })],
});
const Ordered = defineConstraint({
  name: 'Ordered',
  target: 'parameters',
  isValid: ([from, to]: [Date, Date]) => from < to,
});
const Name = () => applyDecorators(NotBlank(), Size({ max: 9 }));

enum Colour {
  Red,
  Green,
}

class Item {
  @NotBlank() name!: string;
}
interface Rates {
  [currency: string]: number;
}

@ScriptAssert((fine: Fine) => fine.count > 0)
export class Fine<Content = unknown> {
  @Email() optional?: string | null;
  @Email() literal!: 'a@b.c';
  @Email() private hidden = '';
  @Min(1) @Even() @Multiple({ of: 3 }) count = 5;
  @Min(1) big!: bigint;
  @Free() @Zip() @Short({ max: 3 }) @Name() code!: string;
  @OneOf(Colour) colour!: Colour;
  @NotNull() generic!: Content;
  @Size({ max: 3 }) generics!: Content[];
  @Type(String) vague: unknown;
  @Each(NotNull(), Email(), Size({ max: 9 })) emails!: readonly (string | null)[];
  @Type(Set) @Each(Min(1)) numbers!: Set<number>;
  @Keys(NotNull(), Valid()) @Values(Size({ min: 1 }), Each(NotNull(), Valid())) nested!: Map<
    Item,
    Item[]
  >;
  @NotEmpty() @Keys(Pattern(/\w+/)) @Values(Min(0)) rates!: Rates;
  @When((fine: Fine) => fine.count > 1)
  @IfPresent()
  @Transform((text) => text.trim())
  note?: string;
  @Type(() => Item) item?: Item;

  constructor(
    @NotBlank() name: string,
    @Min(1) private readonly size?: number,
  ) {}

  @Min(1) get total(): number {
    return 1;
  }
  @ValidateOnCall() @AssertTrue() isOpen(): boolean {
    return true;
  }
  @Returns(Email()) async later(
    @Future() at?: Date,
    @Each(Min(1)) ...rest: number[]
  ): Promise<string | undefined> {
    return '';
  }
  @Returns(Email()) stream(): Observable<string> {
    throw new Error();
  }
  @Returns(Email()) async *items(): AsyncGenerator<string> {
    yield '';
  }
  @Ordered() @CrossParameter(Ordered()) between(from: Date, to: Date): void {}
  @ParameterScriptAssert((first: string) => first !== '') fewer(
    first: string,
    second: number,
  ): void {}
  @Params({ id: [Min(1)] }) static find(@Min(1) id: number): void {}
}

export class Wrong {
  // @ts-expect-error a number is no text
  @Email() age!: number;
  // @ts-expect-error nor is a list
  @Email() either!: string | string[];
  // @ts-expect-error a date has no bound of this kind
  @Min(1) at!: Date;
  // @ts-expect-error the type of a custom constraint comes from its function
  @Even() name!: string;
  // @ts-expect-error or from its class
  @Free() count!: number;
  // @ts-expect-error an attribute is missing
  @Multiple() size!: number;
  // @ts-expect-error an attribute is misspelt
  @Size({ minimum: 1 }) text!: string;
  // @ts-expect-error the elements are numbers
  @Each(Email()) numbers!: number[];
  // @ts-expect-error text is no container
  @Each(NotBlank()) word!: string;
  // @ts-expect-error the values are text
  @Values(AssertTrue()) flags!: Map<string, string>;
  // @ts-expect-error text has no rules to cascade to
  @Valid() plain!: string;
  // @ts-expect-error Type contradicts the property
  @Type(Number) label!: string;

  // @ts-expect-error on a constructor's parameter
  constructor(@Email() size: number) {}

  // @ts-expect-error on a getter
  @Email() get total(): number {
    return 1;
  }
  // @ts-expect-error on the second parameter
  save(@Email() to: string, @Email() age: number): void {}
  // @ts-expect-error on an optional parameter
  maybe(@Email() age?: number): void {}
  // @ts-expect-error on a result
  @Returns(NotNull(), Email()) load(): number {
    return 1;
  }
  // @ts-expect-error on what a promise gives
  @Returns(Email()) async later(): Promise<number> {
    return 1;
  }
  // @ts-expect-error on what an Observable gives
  @Returns(Email()) stream(): Observable<number> {
    throw new Error();
  }
  // @ts-expect-error the function does not fit the parameters
  @ParameterScriptAssert((from: Date, to: Date) => from < to) move(
    from: string,
    to: string,
  ): void {}
}

export class Patch extends PartialOf(PickOf(Item, ['name'])) {}
// @ts-expect-error there is no such property
PickOf(Item, ['nmae']);

const validator = createValidator();
export const violations: Violation[] = validator.validate(new Item());
export const item: Item = validator.bind(Item, {}).value;
export const twice: (count: number) => number = validateOnCall((count: number) => count * 2, {
  params: { count: [Min(1)] },
  returns: [Min(2)],
});
