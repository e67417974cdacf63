import type { Code } from '../../declare/constraint-types.js';
import type { Class } from '../../report/values.js';
import type { EachOp, Plan } from '../plan/ops.js';
import { Scan, type Predicate } from '../run/scan.js';
import type { Program } from './code.js';
import { objectCode } from './predicate-cascades.js';
import { collectionCode } from './predicate-containers.js';
import type { Scanning, Subject } from './predicate-host.js';
import { PredicateWriter } from './predicate-writer.js';

/** Deeper values are left to a run, whose use of the stack then decides, as it does without code. */
const DEEPEST_SCAN = 512;

/** Compiles the predicates of one validator. */
export class Predicates {
  readonly #maxDepth: number;
  readonly #ofContainer = new WeakMap<Plan, Predicate>();
  readonly #ofCollection = new WeakMap<Plan, Predicate>();

  constructor(depthLimit: number) {
    this.#maxDepth = Math.min(depthLimit, DEEPEST_SCAN);
  }

  /**
   * The statements at the head of an entry point, which has `subject`, `bean` and `options`, and a
   * variable `scan` that is set if they come to need one.
   */
  ofEntryPoint(program: Program, plan: Plan, fail: Code): Code {
    const { js } = program;
    const kept = new Scan(false);
    const scanning = this.#scanning(program, js`scan ??= ${kept}.open(options);`);
    const writer = new PredicateWriter(program, { fail, scanning });
    const statements = writer.plan(plan, { ...subjectIn(program), repeats: false, isLast: true });
    kept.tracksAncestors = writer.callbacks > 0;
    return writer.needsScan
      ? js`scan = ${kept}.open(options);
      ${statements}`
      : statements;
  }

  ofClass(program: Program, type: Class, plan: Plan): Predicate {
    const { js } = program;
    return this.#compile(
      program,
      (writer) => js`if (!scan.affords(subject, 1)) return false;
        ${objectCode(writer, type, plan, subjectIn(program), this.#maxDepth)}`,
    );
  }

  #compile(program: Program, write: (writer: PredicateWriter) => Code): Predicate {
    const { js } = program;
    const scanning = this.#scanning(program, js``);
    const writer = new PredicateWriter(program, {
      fail: js`return false;`,
      depth: js`depth`,
      scanning,
    });
    const body = write(writer);
    const demand = js`if (!scan.tracksAncestors) {
      scan.tracksAncestors = true;
      return false;
    }`;
    return program.run(js`function isValid(subject, depth, scan, bean) {
      ${writer.callbacks > 0 ? demand : js``}
      ${body}
      return true;
    }`);
  }

  #scanning(caller: Program, openScan: Code): Scanning {
    const compile = (write: (writer: PredicateWriter, subject: Subject) => Code): Predicate => {
      const program = caller.another();
      return this.#compile(program, (writer) => write(writer, subjectIn(program)));
    };
    const ofPlan = (plan: Plan): Predicate =>
      compile((writer, subject) => writer.plan(plan, subject));
    return {
      openScan,
      maxDepth: this.#maxDepth,
      ofPlan,
      ofContainer: (op) => cached(this.#ofContainer, op, () => ofPlan([op])),
      ofCollection: (op) =>
        cached(this.#ofCollection, op, () =>
          compile((writer, subject) => collectionCode(writer, op, subject)),
        ),
    };
  }
}

/** Each level of a recursion asks for the same container's predicate. */
function cached(
  known: WeakMap<Plan, Predicate>,
  { body }: EachOp,
  compile: () => Predicate,
): Predicate {
  if (!known.has(body)) known.set(body, compile());
  return known.get(body) as Predicate;
}

function subjectIn({ js }: Program): Subject {
  return { value: js`subject`, bean: js`bean`, entered: [], repeats: true };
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
  { accept, depth, parameters, isConstant = false }: InlineOptions,
): Code | undefined {
  const { js } = program;
  const label = program.variable('test');
  const writer = new PredicateWriter(program, { fail: js`break ${label};`, depth, parameters });
  const statements = writer.plan(plan, { value, bean: js`undefined`, entered: [], repeats: false });
  if (!writer.isComplete || (isConstant && writer.descents > 0)) return undefined;
  return js`${label}: {
    ${statements}
    ${accept}
  }`;
}
