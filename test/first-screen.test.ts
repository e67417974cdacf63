import { expect, test } from '@jest/globals';
import {
  configure,
  ConstraintViolationError,
  ConvertGroup,
  Default,
  Each,
  Future,
  group,
  NotBlank,
  NotEmpty,
  NotNull,
  Null,
  ParameterScriptAssert,
  Range,
  Returns,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { onBothBackEnds, summary } from './support/back-ends.js';

const Create = group('Create', { extends: [Default] });

class Line {
  @NotBlank() sku!: string;
  @NotNull() @Range({ min: 1, max: 99 }) quantity!: number;
}
class Order {
  @Null({ groups: [Create] }) id?: string;
  @NotEmpty() @Each(NotNull(), Valid(() => Line)) lines!: Line[];
}

@ValidateOnCall()
class OrderService {
  placed = 0;
  result: unknown;

  @ParameterScriptAssert((order: Order, from: Date, to: Date) => from < to, {
    message: 'must start before it ends',
  })
  @Returns(NotNull(), Valid(() => Order))
  async place(
    @NotNull() @Valid(() => Order) @ConvertGroup({ to: Create }) order: Order,
    @Future() from: Date,
    @Future() to: Date,
  ): Promise<Order> {
    this.placed++;
    return (this.result ?? { ...order, id: 'A1' }) as Order;
  }
}

const lines = [{ sku: 'pen', quantity: 2 }];
const inDays = (days) => new Date(Date.now() + days * 86_400_000);

onBothBackEnds('a validated service', ({ backEnd }) => {
  test('runs a good call, whose result may have the id that its argument may not', async () => {
    configure(backEnd);
    await expect(new OrderService().place({ lines }, inDays(1), inDays(2))).resolves.toEqual({
      id: 'A1',
      lines,
    });
  });

  test('rejects with the violations of all arguments, and does not run the body', async () => {
    configure(backEnd);
    const service = new OrderService();
    const order = { id: 'mine', lines: [...lines, { sku: ' ', quantity: 100 }, null] };
    const error = await service.place(order, inDays(2), inDays(-1)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConstraintViolationError);
    expect(error.violations.map(({ path, message }) => `${path}: ${message}`)).toEqual([
      'place.<cross-parameter>: must start before it ends',
      'place.order.id: must be null',
      'place.order.lines[1].sku: must not be blank',
      'place.order.lines[1].quantity: must be between 1 and 99',
      'place.order.lines[2].<list element>: must not be null',
      expect.stringMatching(/^place\.to: must be .*future/),
    ]);
    expect(service.placed).toBe(0);
  });

  test('checks what the promise resolves to', async () => {
    configure(backEnd);
    const service = Object.assign(new OrderService(), { result: { lines: [] } });
    const error = await service.place({ lines }, inDays(1), inDays(2)).catch((thrown) => thrown);
    expect(summary(error.violations)).toEqual(['place.<return value>.lines: NotEmpty']);
  });
});
