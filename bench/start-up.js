// What loading the library, using a class for the first time and starting Nest cost.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { lowestDecile, median, printTable } from './support/shared.js';

const script = fileURLToPath(new URL('support/first-use.js', import.meta.url));
const timesOf = (task) => JSON.parse(execFileSync(process.execPath, [script, task]));

const FIRST_USES = {
  'validate-on-call': `const v = await import('validate-on-call'); v.NotBlank()(A.prototype, 'a'); found = v.createValidator().validate(new A());`,
  'class-validator': `const v = await import('class-validator'); v.IsNotEmpty()(A.prototype, 'a'); found = v.validateSync(new A());`,
};
const starts = [];
for (const format of ['import', 'require']) {
  const times = Object.keys(FIRST_USES).map(() => []);
  for (let round = 0; round < 21; round++) {
    Object.values(FIRST_USES).forEach((use, index) => {
      const script = `class A {} let found; const start = performance.now();
        ${format === 'import' ? use : use.replace('await import', 'require')}
        console.log(found.length === 1 ? performance.now() - start : NaN);`;
      const type = `--input-type=${format === 'import' ? 'module' : 'commonjs'}`;
      times[index].push(Number(execFileSync(process.execPath, [type, '-e', script])));
    });
  }
  starts.push([format, ...times.map((each) => lowestDecile(each).toFixed(0))]);
}
printTable(['load and validate once, ms', ...Object.keys(FIRST_USES)], starts);

printTable(
  ['first use of a class with 10 fields, ms', 'first class of a process', 'median of the next 100'],
  ['validate', 'bind'].map((task) => {
    const runs = Array.from({ length: 5 }, () => timesOf(task));
    const figures = [runs.map(([first]) => first), runs.map((times) => median(times.slice(1)))];
    return [task, ...figures.map((each) => median(each).toFixed(1))];
  }),
);

const nestStarts = Array.from({ length: 7 }, () => ['nest', 'nest with rules'].map(timesOf));
printTable(
  ['Nest with 300 routes and classes, ms', 'without rules', 'with rules and the module'],
  [
    [
      'load and start',
      ...[0, 1].map((index) => median(nestStarts.map((pair) => pair[index])).toFixed(0)),
    ],
  ],
);
