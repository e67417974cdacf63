import type { Code } from '../../declare/constraint-types.js';
import type { EachOp, Plan } from '../plan/ops.js';
import { Scan, type Predicate } from '../run/scan.js';
import type { Program } from './code.js';
import { PredicateWriter, type Host } from './predicate-writer.js';

/** Deeper values are left to a run, whose use of the stack then decides, as it does without code. */
const DEEPEST_SCAN = 512;

/** The predicate of a class's rules. */
export function compilePredicate(program: Program, plan: Plan, maxDepth: number): Predicate {
  const { js } = program;
  const subject = { value: js`subject`, bean: js`subject`, entered: [js`subject`] };
  return compileFunction(
    program,
    (writer) => js`if (depth >= ${Math.min(maxDepth, DEEPEST_SCAN)}) return false;
      if (--scan.fuel < 0 && !scan.refuel(subject)) return false;
      ${writer.plan(plan, subject)}`,
  );
}

function compileFunction(program: Program, write: (writer: PredicateWriter) => Code): Predicate {
  const { js } = program;
  const writer = scanningWriter(program, {
    fail: js`return false;`,
    scan: js`scan`,
    depth: js`depth`,
  });
  const body = write(writer);
  const demand = js`if (!scan.tracksAncestors) {
    scan.tracksAncestors = true;
    return false;
  }`;
  return program.run(js`function isValid(subject, depth, scan, bean) {
    ${writer.hasCallbacks ? demand : js``}
    ${body}
    return true;
  }`);
}

function scanningWriter(program: Program, host: Host): PredicateWriter {
  const compileWalk = (op: EachOp): Predicate => {
    const another = program.another();
    const subject = { value: another.js`subject`, bean: another.js`bean`, entered: [] };
    return compileFunction(another, (writer) => writer.walk(op, subject));
  };
  return new PredicateWriter(program, { ...host, compileWalk });
}

/**
 * The predicate at the head of an entry point, which has `subject`, `bean` and `options`, and a
 * variable `scan` that is set if the statements come to need one.
 */
export function entryPredicate(program: Program, plan: Plan, fail: Code): Code {
  const { js } = program;
  const kept = new Scan(false);
  const scan = js`(scan ??= ${kept}.open(options))`;
  const writer = scanningWriter(program, { fail, scan, depth: js`0` });
  const statements = writer.plan(plan, { value: js`subject`, bean: js`bean`, entered: [] });
  kept.tracksAncestors = writer.hasCallbacks;
  return statements;
}

interface InlineOptions {
  /** The statement to run if the value is valid. Otherwise the code goes on. */
  readonly accept: Code;
  readonly depth?: Code;
  readonly parameters?: readonly Code[];
  /** The statements must take constant time. */
  readonly isConstant?: boolean;
}

/** A predicate as a block within other code; `undefined` if it would need a scan. */
export function inlinePredicate(
  program: Program,
  plan: Plan,
  value: Code,
  { accept, depth = program.js`0`, parameters, isConstant = false }: InlineOptions,
): Code | undefined {
  const { js } = program;
  const label = program.variable('test');
  const writer = new PredicateWriter(program, { fail: js`break ${label};`, depth, parameters });
  const statements = writer.plan(plan, { value, bean: js`undefined`, entered: [] });
  if (!writer.isComplete || (isConstant && writer.hasLoops)) return undefined;
  return js`${label}: {
    ${statements}
    ${accept}
  }`;
}
