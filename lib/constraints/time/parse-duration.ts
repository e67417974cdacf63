const BILLION = 1_000_000_000n;

export const NANOSECONDS_IN = {
  days: 86_400n * BILLION,
  hours: 3600n * BILLION,
  minutes: 60n * BILLION,
  seconds: BILLION,
  millis: 1_000_000n,
  nanos: 1n,
};

const { days, hours, minutes, seconds } = NANOSECONDS_IN;
const UNITS = [7n * days, days, hours, minutes, seconds];

// The digits are counted because reading a bigint takes more than linear time.
const WHOLE = '[+-]?\\d{1,30}';
const AMOUNT = `${WHOLE}(?:[.,]\\d{1,9}(?=.$))?`;

// Years and months have no fixed length, so they can only be zero.
const DURATION = new RegExp(
  `^([+-]?)P(?!$)(?:0Y)?(?:0M)?(?:(${WHOLE})W)?(?:(${WHOLE})D)?` +
    `(?:T(?!$)(?:(${AMOUNT})H)?(?:(${AMOUNT})M)?(?:(${AMOUNT})S)?)?$`,
  'i',
);

/** The nanoseconds in an ISO 8601 duration. */
export function parseDuration(text: string): bigint | undefined {
  const match = DURATION.exec(text);
  if (match === null) return undefined;
  let total = 0n;
  for (const [index, unit] of UNITS.entries()) {
    const amount = match[index + 2];
    if (amount === undefined) continue;
    const [whole = '', fraction = ''] = amount.split(/[.,]/);
    total += BigInt(whole + fraction.padEnd(9, '0')) * (unit / BILLION);
  }
  return match[1] === '-' ? -total : total;
}
