// Compares the patterns of Jakarta XML files with Java's own verdicts. It needs `java`, version 17.
// Usage: node scripts/java/compare-patterns.js [count] [seed]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createValidator } from 'validate-on-call';
import { loadConfig } from 'validate-on-call/config';
import { generatePatterns } from './generate-patterns.js';

const [count = 3000, seed = 1] = process.argv.slice(2).map(Number);
const cases = generatePatterns(count, seed);

const hex = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');
const verdicts = execFileSync('java', [fileURLToPath(new URL('Verdicts.java', import.meta.url))], {
  input: cases.map(({ pattern, texts }) => [pattern, ...texts].map(hex).join(',')).join('\n'),
  encoding: 'utf8',
  maxBuffer: Infinity,
}).split('\n');

class Form {
  text;
}
const folder = mkdtempSync(join(tmpdir(), 'patterns-'));

async function outcomeOf({ pattern, texts }, java) {
  const file = join(folder, 'mapping.xml');
  // XML would trim space, and cannot hold every character.
  const written = pattern.replace(/[\s\x85]/g, (each) => `\\u${hex(each)}`);
  writeFileSync(
    file,
    `<constraint-mappings><bean class="Form"><field name="text"><constraint annotation="Pattern">
      <element name="regexp">${written.replace(/[&<>]/g, (each) => `&#${each.charCodeAt(0)};`)}</element>
    </constraint></field></bean></constraint-mappings>`,
  );
  const loaded = await loadConfig(file, { types: { Form } }).catch((error) => {
    if (error.code !== 'INVALID_CONFIG') throw error;
  });
  if (loaded === undefined) return java === 'refused' ? 'refused by both' : 'refused here';
  let isWarned = false;
  const validator = createValidator({ ...loaded, onWarning: () => (isWarned = true) });
  if (isWarned) return 'warned of';
  if (java === 'refused') return 'refused by Java alone';
  const passes = (text) => validator.validateValue(Form, 'text', text).length === 0;
  const index = texts.findIndex((text, at) => passes(text) !== (java[at] === '1'));
  if (index < 0) return java.includes('1') ? 'same, with a match' : 'same, with no match';
  console.log(JSON.stringify([pattern, texts[index], java[index] === '1']));
  process.exitCode = 1;
  return 'different';
}

const counts = {};
for (const [index, each] of cases.entries()) {
  const outcome = await outcomeOf(each, verdicts[index]);
  counts[outcome] = (counts[outcome] ?? 0) + 1;
}
rmSync(folder, { recursive: true });
console.table(counts);
