import assert from 'node:assert/strict';
import {
  ConstraintViolationError,
  defaultValidator,
  Each,
  Min,
  NotBlank,
  NotNull,
  Params,
  Returns,
  Type,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';

class Line {
  @NotBlank() sku!: string;
  @Type(Number) @Min(1) quantity = 1;
}

@ValidateOnCall()
class Cart {
  // Params keeps the names where a minifier drops them.
  @Params({ lines: [] })
  @Returns(Min(2))
  add(@NotNull() @Each(Valid(() => Line)) lines: Line[]): number {
    return lines.length;
  }
}

function refused(lines: Line[]): string[] {
  try {
    new Cart().add(lines);
    return [];
  } catch (error) {
    assert.ok(error instanceof ConstraintViolationError);
    return error.violations.map(({ path, constraint }) => `${path} ${constraint}`);
  }
}

const line = defaultValidator().bind(Line, { sku: 'pen', quantity: '0' }, { source: 'text' }).value;
console.log(JSON.stringify([refused([line]), refused([{ sku: 'pen', quantity: 1 }])]));
