import type { Decimal } from 'decimal.js';
import type { Temporal } from 'temporal-polyfill';
import {
  Currency,
  DurationMin,
  Email,
  Matches,
  Min,
  NotEmpty,
  OneOf,
  ParameterScriptAssert,
  Past,
  ScriptAssert,
  Size,
  UniqueElements,
  type Money,
} from 'validate-on-call';
import { z } from 'zod';

enum Level {
  Low,
  High,
}

@ScriptAssert((it: Right) => it.count > 0)
@ScriptAssert({ script: '_this.count > 0' })
export class Right {
  @Email() email?: string | null;
  @Min(1) count!: number;
  @Min('0.5') exact!: Decimal | bigint;
  @Min(1) @Currency('EUR') price!: Money;
  @Size({ max: 3 }) labels!: Record<string, string>;
  @NotEmpty() @UniqueElements() tags!: readonly string[] | Set<string>;
  @OneOf(Level) level!: Level;
  @OneOf(['a', 'b'], { message: 'no' }) letter!: 'a' | 'b';
  @Past() born!: Date | string | Temporal.PlainDate;
  @DurationMin({ days: 1 }) stay!: Temporal.Duration | number;
  @Matches(z.object({})) extra!: object;

  @ParameterScriptAssert((from: Date, to: Date) => from < to)
  @ParameterScriptAssert({ script: 'from < to' })
  book(from: Date, to: Date, note?: string): void {}
}

// @ts-expect-error the function is for another class
@ScriptAssert((it: Right) => it.count > 0)
export class Wrong {
  // @ts-expect-error a number is not text
  @Email() age!: number;
  // @ts-expect-error a Date is not numeric
  @Min(1) at!: Date;
  // @ts-expect-error a number has no size
  @Size({ max: 3 }) total!: number;
  // @ts-expect-error a duration is not a moment
  @Past() stay!: Temporal.Duration;
  // @ts-expect-error there is no such attribute
  @Email({ max: 3 }) email!: string;

  // @ts-expect-error the parameters are of other types
  @ParameterScriptAssert((from: Date, to: Date) => from < to)
  book(from: string, to: string): void {}
}
