const BILLION = 1_000_000_000n;

export const NANOSECONDS_IN = {
  days: 86_400_000_000_000n,
  hours: 3_600_000_000_000n,
  minutes: 60_000_000_000n,
  seconds: BILLION,
  millis: 1_000_000n,
  nanos: 1n,
};

const SECONDS_IN_UNIT = [604_800n, 86_400n, 3600n, 60n, 1n];

// The digits are counted because reading a bigint takes more than linear time.
// Years and months have no fixed length, so they can only be zero.
function durationPattern(): RegExp {
  const whole = '[+-]?\\d{1,30}';
  const amount = `${whole}(?:[.,]\\d{1,9}(?=.$))?`;
  const date = `(?:0Y)?(?:0M)?(?:(${whole})W)?(?:(${whole})D)?`;
  const time = `(?:(${amount})H)?(?:(${amount})M)?(?:(${amount})S)?`;
  return new RegExp(`^([+-]?)P(?!$)${date}(?:T(?!$)${time})?$`, 'i');
}

const DURATION = /* @__PURE__ */ durationPattern();

/** The nanoseconds in an ISO 8601 duration. */
export function parseDuration(text: string): bigint | undefined {
  const match = DURATION.exec(text);
  if (match === null) return undefined;
  let total = 0n;
  for (const [index, seconds] of SECONDS_IN_UNIT.entries()) {
    const amount = match[index + 2];
    if (amount === undefined) continue;
    const [whole = '', fraction = ''] = amount.split(/[.,]/);
    total += BigInt(whole + fraction.padEnd(9, '0')) * seconds;
  }
  return match[1] === '-' ? -total : total;
}
