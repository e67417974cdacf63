// Times every built-in text check on near-miss text of 100 KB and of 1 MB. Run after a build.
// Linear time shows as a ratio of about 10; quadratic time would show as 100.
import { cpus } from 'node:os';
import * as core from 'validate-on-call';
import * as ids from 'validate-on-call/ids';

const SMALL = 100_000;
const LARGE = 1_000_000;
const HIGHEST_RATIO = 40;
const HIGHEST_FOURFOLD_RATIO = 10;
// Below this, caches and the allocator decide the ratio. Quadratic work on 1 MB takes seconds.
const NEGLIGIBLE_MS = 3;

/** Each is a start, a part that is repeated, and an end that spoils the text. */
const NEAR_MISSES = [
  ['', 'a', '!'],
  ['', ' ', ''],
  ['', '1', 'x'],
  ['', '0', 'x'],
  ['1', '0', '1'],
  ['0.', '0', '1x'],
  ['1e', '9', 'x'],
  ['', '1-', '0'],
  ['', '-', 'x'],
  ['', 'a.', '@'],
  ['', '@', '.'],
  ['"', '\\"', '@a'],
  ['a@', 'a-', '.'],
  ['a@', 'a.', '.'],
  ['a@', '例子测试', '.'],
  ['', '1:', 'x'],
  ['::1%', 'a', ' '],
  ['http://', 'a.', ' '],
  ['http://', '例子测试', ':x'],
  ['http://', '@', ':x'],
  ['http://', ':@', 'a:x'],
  ['http://', '/', ':x'],
  ['http://xn--', 'a', ':x'],
  ['http://a/', 'a', ' '],
  ['http://a/é', '../', ''],
  ['http://a/é', 'a/', ''],
  ['2024-01-01T00:00:00.', '1', 'x'],
  ['PT', '1', 'x'],
  ['a', '\u0301\u0316', ''],
  ['', `a${'\u0301'.repeat(50)}${'\u0316'.repeat(50)}`, ''],
];

const ARGUMENTS = {
  Min: [1],
  Max: [1],
  DecimalMin: ['0.1'],
  DecimalMax: ['0.1'],
  Digits: [{ integer: 5, fraction: 2 }],
  OneOf: [['a', 'b']],
  Pattern: [/[a-z]+/],
  Contains: [['aab', '112'], { ignoreCase: true }],
  CodePointLength: [{ max: 10, normalizationStrategy: 'NFKC' }],
  Mod11Check: [{ ignoreNonDigitCharacters: true, processingDirection: 'LEFT_TO_RIGHT' }],
};

const NAMES = `Size Length CodePointLength NotEmpty NullOrNotEmpty NotBlank NullOrNotBlank OneOf
  Pattern Contains Normalized Email Url Hostname IpAddress UUID BitcoinAddress
  Min Max DecimalMin DecimalMax Range Positive PositiveOrZero Negative NegativeOrZero Integer
  Digits Port Past PastOrPresent Future FutureOrPresent IsoDate IsoDateTime DurationMin DurationMax
  LuhnCheck Mod10Check Mod11Check CreditCardNumber EAN ISBN`.split(/\s+/);

// A text that has been through JSON.parse is flat in memory, as a request's would be.
function textOf([start, part, end], length) {
  return JSON.parse(JSON.stringify(start + part.repeat(length / part.length) + end));
}

// A short text is checked more often, so that a busy machine disturbs both sizes alike.
function fastestRun(check, value) {
  const calls = Math.round(LARGE / value.length) || 1;
  let fastest = Infinity;
  for (let run = 0; run < 5; run++) {
    const start = performance.now();
    for (let call = 0; call < calls; call++) check({ value });
    fastest = Math.min(fastest, (performance.now() - start) / calls);
  }
  return fastest;
}

const texts = NEAR_MISSES.map((parts) => [textOf(parts, SMALL), textOf(parts, LARGE)]);
const validator = core.createValidator();

console.log(`Node ${process.version}, ${cpus()[0].model}`);
console.log(`The slowest of ${texts.length} texts for each constraint, in milliseconds\n`);
console.log('| Constraint | 100 KB | 1 MB | Ratio |\n| --- | --: | --: | --: |');
for (const name of [...NAMES, ...Object.keys(ids)]) {
  class Holder {}
  (core[name] ?? ids[name])(...(ARGUMENTS[name] ?? []))(Holder.prototype, 'value');
  const check = validator.compile(Holder);
  const timings = texts.map((sizes) => sizes.map((text) => fastestRun(check, text)));
  const [small, large] = timings.reduce((worst, next) => (next[1] > worst[1] ? next : worst));
  const ratio = large < NEGLIGIBLE_MS ? '' : (large / small).toFixed(0);
  console.log(`| ${name} | ${small.toFixed(2)} | ${large.toFixed(2)} | ${ratio} |`);
  for (const [index, [short, long]] of timings.entries()) {
    if (long < NEGLIGIBLE_MS || long / short <= HIGHEST_RATIO) continue;
    // V8 allocates large strings in a dearer way, so a suspect is tried again on two large texts.
    const [once, fourTimes] = [1, 4].map((times) =>
      fastestRun(check, textOf(NEAR_MISSES[index], times * LARGE)),
    );
    if (fourTimes / once <= HIGHEST_FOURFOLD_RATIO) continue;
    console.error(`${name} is not linear on ${JSON.stringify(NEAR_MISSES[index])}`);
    process.exitCode = 1;
  }
}
