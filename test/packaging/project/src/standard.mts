import {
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
  type ConstraintViolationError,
} from 'validate-on-call';

class Line {
  @NotBlank() sku!: string;
  @Type(Number) @Min(1) quantity = 1;
}

@ValidateOnCall()
class Cart {
  @Params({ lines: [NotNull(), Each(Valid(() => Line))] })
  @Returns(Min(2))
  add(lines: Line[]): number {
    return lines.length;
  }
}

const { value } = defaultValidator().bind(Line, { sku: 'pen', quantity: '0' }, { source: 'text' });
const results = [value, { sku: 'pen', quantity: 1 }].map((line) => {
  try {
    return new Cart().add([line]);
  } catch (error) {
    return (error as ConstraintViolationError).violations.map(
      ({ path, constraint }) => `${path} ${constraint}`,
    );
  }
});
console.log(JSON.stringify(results));
