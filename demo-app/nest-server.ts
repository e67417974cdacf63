import type { Server } from 'node:http';
import {
  Body,
  Catch,
  Controller,
  Get,
  Module,
  Param,
  Patch,
  Post,
  Query,
  UseFilters,
  type ArgumentsHost,
  type ExceptionFilter,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { Response } from 'express';
import { ConvertGroup, Each, Integer, Min, NotNull, Returns, Valid } from 'validate-on-call';
import { ValidateOnCallModule } from 'validate-on-call/nest';
import { BookingService, UnknownBooking } from './booking-service.js';
import { Booking, Confirmation, Create, Update } from './booking.js';

@Catch(UnknownBooking)
class NotFoundFilter implements ExceptionFilter {
  catch({ message }: UnknownBooking, host: ArgumentsHost): void {
    host.switchToHttp().getResponse<Response>().status(404).json({ message });
  }
}

@Controller()
@UseFilters(NotFoundFilter)
class BookingController {
  constructor(private readonly bookings: BookingService) {}

  @Post('bookings')
  @Returns(NotNull(), Valid())
  book(@Body() @Valid() @ConvertGroup({ to: Create }) booking: Booking): Booking {
    return this.bookings.book(booking);
  }

  @Patch('bookings/:id')
  @Returns(NotNull(), Valid())
  change(
    @Param('id') @Integer() @Min(1) id: number,
    @Body() @Valid() @ConvertGroup({ to: Update }) changes: Booking,
  ): Booking {
    return this.bookings.change(id, changes);
  }

  @Get('bookings')
  @Returns(Each(Valid(() => Booking)))
  between(@Query('from') @NotNull() from: Date, @Query('to') @NotNull() to: Date): Booking[] {
    return this.bookings.between(from, to);
  }

  @Get('bookings/:id/confirmation')
  @Returns(Valid())
  confirm(@Param('id') @Integer() @Min(1) id: number): Confirmation {
    return this.bookings.confirm(id);
  }

  @Get('notice')
  notice(): string {
    return this.bookings.getNotice();
  }

  @Get('front-desk')
  frontDesk(): string {
    return this.bookings.getFrontDesk();
  }
}

@Module({
  imports: [ValidateOnCallModule.forRoot({ responses: 'strip' })],
  controllers: [BookingController],
  providers: [BookingService],
})
class AppModule {}

export async function nestServer(): Promise<Server> {
  const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
  const about = new DocumentBuilder().setTitle('Room bookings').setOpenAPIVersion('3.1.0').build();
  SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, about));
  await app.init();
  return app.getHttpServer() as Server;
}
