import { randomInt } from 'node:crypto';
import {
  ConvertGroup,
  Each,
  Email,
  Integer,
  Min,
  NotBlank,
  NotNull,
  ParameterScriptAssert,
  Returns,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { Booking, Confirmation, Create, Update } from './booking.js';

/** The demo keeps only its newest bookings. */
const CAPACITY = 100;

/** `Booking` has no rule for `doorCode`, so responses leave that out. */
type StoredBooking = Booking & { doorCode: number };

export class UnknownBooking extends Error {}

@ValidateOnCall()
export class BookingService {
  // The first booking comes from an old system, and has no contact.
  private readonly bookings = new Map<number, StoredBooking>([
    [1, { id: 1, title: 'Imported', room: 'attic', start: new Date('2020-01-01'), doorCode: 1234 }],
  ]);
  private lastId = 1;

  @Returns(NotNull(), Valid())
  book(@NotNull() @Valid() @ConvertGroup({ to: Create }) booking: Booking): Booking {
    const stored = { ...booking, id: ++this.lastId, doorCode: randomInt(1000, 10_000) };
    this.bookings.set(stored.id, stored);
    if (stored.id > CAPACITY + 1) this.bookings.delete(stored.id - CAPACITY);
    return stored;
  }

  @Returns(NotNull(), Valid())
  change(
    @Integer() @Min(1) id: number,
    @NotNull() @Valid() @ConvertGroup({ to: Update }) changes: Booking,
  ): Booking {
    const given = Object.entries(changes).filter(
      ([, value]) => value !== undefined && value !== null,
    );
    return Object.assign(this.find(id), Object.fromEntries(given));
  }

  @ParameterScriptAssert((from: Date, to: Date) => from < to, {
    message: 'must start before it ends',
  })
  @Returns(Each(Valid(() => Booking)))
  between(@NotNull() from: Date, @NotNull() to: Date): Booking[] {
    return [...this.bookings.values()].filter(({ start }) => start && start >= from && start < to);
  }

  /** For booking 1 the result breaks its rules, which is the server's fault. */
  @Returns(Valid())
  confirm(@Integer() @Min(1) id: number): Confirmation {
    return { reference: `B-${id}`, sendTo: this.find(id).contact };
  }

  /** A getter by its name, so this blank notice goes out unchecked. */
  @Returns(NotBlank())
  getNotice(): string {
    return '';
  }

  /** This getter asks to be checked, so its bad address is caught. */
  @ValidateOnCall()
  @Returns(Email())
  getFrontDesk(): string {
    return 'ask at the door';
  }

  private find(id: number): Booking {
    const booking = this.bookings.get(id);
    if (booking === undefined) throw new UnknownBooking(`There is no booking ${id}.`);
    return booking;
  }
}
