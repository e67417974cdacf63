import { Module, type INestApplication } from '@nestjs/common';
import express from 'express';
import {
  ValidateOnCall,
  Returns,
  Valid,
  ConvertGroup,
  Each,
  NotNull,
  NotBlank,
  NotEmpty,
  Null,
  Range,
  Future,
  ParameterScriptAssert,
  group,
  Default,
} from 'validate-on-call';
import { validate } from 'validate-on-call/express';
import { ValidateOnCallModule, ValidateOnCallPipe } from 'validate-on-call/nest';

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
export class OrderService {
  @ParameterScriptAssert((order: Order, from: Date, to: Date) => from < to, {
    message: 'must start before it ends',
  })
  @Returns(NotNull(), Valid(() => Order))
  async place(
    @NotNull() @Valid(() => Order) @ConvertGroup({ to: Create }) order: Order,
    @Future() from: Date,
    @Future() to: Date,
  ): Promise<Order> {
    return order;
  }
}

declare const handler: express.RequestHandler;
express().post('/orders', validate({ body: Order, groups: [Create] }), handler);

declare const app: INestApplication;
app.useGlobalPipes(new ValidateOnCallPipe());

@Module({ imports: [ValidateOnCallModule.forRoot()] })
export class AppModule {}
