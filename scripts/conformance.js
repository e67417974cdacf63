// Checks the built package against a file of reference verdicts, on both back ends.
// A line is { constraint, options, value, valid }. What JSON lacks is tagged: {"$bigint": "1"}.
import { readFileSync } from 'node:fs';
import * as core from 'validate-on-call';
import * as ids from 'validate-on-call/ids';

const TAGS = {
  $bigint: BigInt,
  $number: Number,
  $map: (entries) => new Map(entries),
  $set: (items) => new Set(items),
  $duration: (text) => text,
};

function untag(_, value) {
  const tag = Object.keys(TAGS).find((name) => value?.[name] !== undefined);
  return tag === undefined ? value : TAGS[tag](value[tag]);
}

function verdictOf(validator, { constraint, options, value }) {
  const create = core[constraint] ?? ids[constraint];
  if (create === undefined) return `there is no constraint ${constraint}`;
  try {
    class Holder {}
    create(options)(Holder.prototype, 'value');
    return validator.validate(Object.assign(new Holder(), { value })).length === 0;
  } catch (error) {
    return String(error);
  }
}

const file = process.argv[2];
if (file === undefined) {
  console.error('Usage: npm run conformance -- <cases.jsonl>');
  process.exit(2);
}
const lines = readFileSync(file, 'utf8')
  .split('\n')
  .filter((line) => line.trim() !== '');
if (lines.length === 0) {
  console.error(`${file} holds no cases.`);
  process.exit(2);
}

for (const [backEnd, jit] of Object.entries({ compiler: true, interpreter: false })) {
  const validator = core.createValidator({ jit });
  let agreed = 0;
  for (const line of lines) {
    const reference = JSON.parse(line, untag);
    const verdict = verdictOf(validator, reference);
    if (verdict === reference.valid) agreed++;
    else console.error(`${backEnd}: got ${verdict} for ${line}`);
  }
  console.log(`${backEnd}: ${agreed} of ${lines.length} cases agree`);
  if (agreed < lines.length) process.exitCode = 1;
}
