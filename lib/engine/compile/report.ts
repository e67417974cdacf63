import type { Code, CodeTag } from '../../declare/constraint-types.js';
import { decidedKind } from '../../declare/decisive.js';
import { PathLink, type ElementStep, type Link } from '../../report/path-link.js';
import type {
  CheckOp,
  EachOp,
  EnterOp,
  EntryPlan,
  GuardOp,
  HopOp,
  IfOp,
  Op,
  Plan,
  WholeOp,
} from '../plan/ops.js';
import { ORDINARY_LENGTH, type Extraction } from '../run/extraction.js';
import { MEMORABLE_WORK } from '../run/graph.js';
import { NONE, ownError, type Task } from '../run/run.js';
import { checkCallback, replayed } from './callbacks.js';
import type { Program } from './code.js';
import { inlinePredicate } from './predicate.js';
import { isPresentCode, termOf } from './value-test.js';

/** The expressions for where an op stands. `link` allocates, so only failures evaluate it. */
interface Cursor {
  readonly value: Code;
  readonly bean: Code;
  readonly link: Code;
  /** The same path without the hops into objects, which only tracking needs; the cheaper to make. */
  readonly path: Code;
  /** What a member's `path` starts from. */
  readonly stem: Code;
  /** The expression for the number of objects above the value. */
  readonly depth: Code;
}

type Position = Pick<Cursor, 'link' | 'path' | 'stem'>;

function at(link: Code): Position {
  return { link, path: link, stem: link };
}

/** The position one hop further, where `hop` makes it from its parent. */
function next({ link, stem }: Position, hop: (parent: Code) => Code): Position {
  const path = hop(stem);
  return { link: hop(link), path, stem: path };
}

/** Makes the task that reports on a value which has failed its predicate. */
export type Explainer = (plan: Plan) => Task;

/** Declares `report`, which is like an entry point but also takes the replay of a failed scan. */
export function entryReport(
  program: Program,
  { plan, begin }: EntryPlan,
  explain: Explainer,
): Code {
  const { js } = program;
  const run = js`(run ??= ${begin}(subject, bean, options, async))`;
  const writer = new ReportWriter(program, run, js`options`, explain);
  return js`function report(subject, bean, options, async, replay) {
    let run;
    try {
      if (replay !== undefined) ${run}.replay = replay;
      ${writer.plan(plan, { value: js`subject`, bean: js`bean`, ...at(js`undefined`), depth: js`0` })}
    } catch (error) {
      if (run === undefined) throw ${ownError}(error);
      return run.abort(error);
    }
    return run === undefined ? ${NONE} : run.finish();
  }`;
}

/** Without `explain`, the task is itself one that explains, and has all its code in place. */
export function compileTask(program: Program, plan: Plan, explain?: Explainer): Task['execute'] {
  const { js } = program;
  const writer = new ReportWriter(program, js`run`, js`run.options`, explain);
  return program.run(js`function reportPart(run, link, subject, bean) {
    ${writer.plan(plan, { value: js`subject`, bean: js`bean`, ...at(js`link`), depth: js`(link?.depth ?? 0)` })}
  }`);
}

/** Writes statements that find every violation, each with its path. */
class ReportWriter {
  private readonly js: CodeTag;

  constructor(
    private readonly program: Program,
    /** Evaluates to the run, making it if need be. */
    private readonly run: Code,
    private readonly options: Code,
    private readonly explain: Explainer | undefined,
  ) {
    this.js = program.js;
  }

  plan(plan: Plan, cursor: Cursor): Code {
    return this.program.lines(plan.map((op) => this.op(op, cursor)));
  }

  /** The rules of one value, behind their predicate if that is quick. */
  private element(plan: Plan, cursor: Cursor): Code {
    const { js, program, explain } = this;
    if (explain === undefined) return this.plan(plan, cursor);
    const label = program.variable('element');
    const skip = inlinePredicate(program, plan, cursor.value, {
      accept: js`break ${label};`,
      depth: cursor.depth,
      isConstant: true,
    });
    if (skip === undefined) return this.plan(plan, cursor);
    return js`${label}: {
      ${skip}
      ${this.task(explain(plan), cursor)}
    }`;
  }

  private op(op: Op, cursor: Cursor): Code {
    const { js } = this;
    const { value, bean, link } = cursor;
    switch (op.op) {
      case 'hop':
        return this.hop(op, cursor);
      case 'if':
        return this.branch(op, cursor);
      case 'guard':
        return js`if (${this.passes(op, value, js`${op.test}(${value})`)}) {
          ${this.plan(op.body, cursor)}
        } else {
          ${this.task(op.refuse, cursor)}
        }`;
      case 'check': {
        const callback = checkCallback(this.program, op, value);
        const fails =
          op.constraint.definition.pure || termOf(this.program, op, value)
            ? callback.call
            : replayed(this.program, callback);
        return js`if (!(${this.passes(op, value, js`!${fails}`)})) {
          ${this.run}.report(${op.draft}, ${cursor.path}, ${value}, ${bean});
        }`;
      }
      case 'evaluate': {
        const drafts = this.program.variable('drafts');
        const verdict = this.callback(
          op.constraint,
          value,
          js`${op.evaluate}(${value}, ${this.options}, ${bean})`,
        );
        return js`const ${drafts} = ${op.testsNull ? verdict : js`${isPresentCode(this.program, value)} ? ${verdict} : undefined`};
          if (${drafts} !== undefined) ${this.run}.reportAll(${drafts}, ${link}, ${value}, ${bean});`;
      }
      case 'each':
        return this.each(op, cursor);
      case 'enter':
        return this.enter(op, cursor);
      case 'dispatch':
        return this.plan(op.otherwise, cursor);
      case 'whole':
        return this.whole(op, cursor);
      case 'attempt':
        return js`try {
          ${this.plan(op.body, cursor)}
        } catch (error) {
          ${this.run}.hold(error);
        }`;
      case 'await':
        return js`if (typeof ${value} === 'object' && ${op.test}(${value})) {
          ${this.task(op.settle, cursor)}
        } else {
          ${this.plan(op.body, cursor)}
        }`;
      case 'task':
        return this.task(op.task, cursor);
    }
  }

  /** An expression for a call. If it has a `identity`, the scan may have made it already. */
  private callback(identity: object | undefined, subject: Code, call: Code): Code {
    return identity ? replayed(this.program, { identity, subject, call }) : call;
  }

  private branch({ test, identity, body, otherwise = [] }: IfOp, cursor: Cursor): Code {
    const { js } = this;
    const { value, bean } = cursor;
    const holds = test === 'defined' ? js`${value} !== undefined` : js`${test}(${value}, ${bean})`;
    const taken = js`if (${this.callback(identity, bean, holds)}) {
      ${this.plan(body, cursor)}
    }`;
    if (otherwise.length === 0) return taken;
    return js`${taken} else {
      ${this.plan(otherwise, cursor)}
    }`;
  }

  private task(task: Task, { value, bean, link }: Cursor): Code {
    return this.js`${task}.execute(${this.run}, ${link}, ${value}, ${bean});`;
  }

  private passes({ inline, testsNull }: GuardOp | CheckOp, value: Code, test: Code): Code {
    const { js } = this;
    const quick = inline?.(js, value);
    const kind = decidedKind(quick);
    const rest =
      kind === undefined
        ? test
        : kind === 'any'
          ? js`false`
          : js`typeof ${value} !== ${kind} && ${test}`;
    const full = testsNull ? rest : js`${value} === undefined || ${value} === null || ${rest}`;
    return this.program.isCode(quick) ? js`(${quick}) || ${full}` : full;
  }

  private hop({ step, read, identity, body }: HopOp, cursor: Cursor): Code {
    const { js } = this;
    const value =
      read === undefined
        ? cursor.value
        : this.program.variable('name' in step ? (step.name ?? '') : '');
    const index = step.kind === 'container-element' ? js`, ${read}, ${read}` : js``;
    const position = next(
      cursor,
      (parent) => js`new ${PathLink}(${parent}, ${step}, ${value}${index})`,
    );
    const rules = this.sharingLink({ ...cursor, value, ...position }, (within) =>
      this.element(body, within),
    );
    if (read === undefined) return rules;
    const holder = cursor.value;
    const member = typeof read === 'function' ? js`${read}(${holder})` : js`${holder}[${read}]`;
    return js`const ${value} = ${this.callback(identity, holder, member)};
      ${rules}`;
  }

  /** All violations at and below a place share the link to it. */
  private sharingLink(cursor: Cursor, write: (cursor: Cursor) => Code): Code {
    const shared = this.program.variable('link');
    return this.js`let ${shared};
      ${write({ ...cursor, link: this.js`(${shared} ??= ${cursor.link})` })}`;
  }

  private each(
    { arrayStep, extract, testsNull, tracked, large, body }: EachOp,
    cursor: Cursor,
  ): Code {
    const { js } = this;
    const { value } = cursor;
    const [extraction, items] = this.program.variables('extraction', 'items');
    const [index, item] = this.program.variables('index', 'item');
    const applies = testsNull ? js`true` : isPresentCode(this.program, value);
    const isUpTo = (length: number): Code =>
      arrayStep === undefined
        ? js`false`
        : js`Array.isArray(${value}) && ${value}.length <= ${length}`;
    const loop = (
      list: Code,
      hop: (parent: Code) => Code,
    ): Code => js`${tracked ? js`${this.run}.work += ${list}.length;` : js``}
      for (let ${index} = 0; ${index} < ${list}.length; ${index}++) {
        const ${item} = ${list}[${index}];
        ${this.element(body, { ...cursor, value: item, ...next(cursor, hop) })}
      }`;
    if (large !== undefined) {
      return js`if (${isUpTo(MEMORABLE_WORK)}) {
        ${arrayStep ? loop(value, (parent) => js`new ${PathLink}(${parent}, ${arrayStep}, ${item}, ${index}, ${index})`) : js``}
      } else if (${applies}) {
        ${this.task(large, cursor)}
      }`;
    }
    return js`if (${applies}) {
      const ${extraction} = ${isUpTo(ORDINARY_LENGTH)} ? undefined : ${extract}(${value});
      const ${items} = ${extraction} === undefined ? ${value} : ${extraction}.values;
      ${loop(items, (parent) => js`${elementLink}(${parent}, ${extraction}, ${arrayStep}, ${item}, ${index})`)}
    }`;
  }

  private enter({ type, step, maxDepth, body, otherwise }: EnterOp, cursor: Cursor): Code {
    const { js } = this;
    const { value, depth } = cursor;
    const made = this.program.variable('constructor');
    const hasRoom = maxDepth === undefined ? js`` : js` && ${depth} <= ${maxDepth}`;
    const inside = next(cursor, (parent) => js`new ${PathLink}(${parent}, ${step}, ${value})`);
    return js`const ${made} = ${value}?.constructor;
    if ((${made} === ${Object} || ${made} === ${type})${hasRoom}) {
      ${this.sharingLink({ ...cursor, bean: value, ...inside, stem: cursor.stem, depth: js`${depth} + 1` }, (within) => this.plan(body, within))}
    } else {
      ${this.plan(otherwise, cursor)}
    }`;
  }

  private whole({ members, checks }: WholeOp, cursor: Cursor): Code {
    const [failures, start, end] = this.program.variables('failures', 'start', 'end');
    return this.js`const ${failures} = run?.failures ?? 0, ${start} = run?.outcomes.length ?? 0;
      ${this.plan(members, cursor)}
      if (run === undefined || run.allowsWhole(${failures}, ${start}, ${cursor.value})) {
        const ${end} = run?.outcomes.length ?? 0;
        ${this.plan(checks, cursor)}
        run?.hoist(${end}, ${start});
      }`;
  }
}

function elementLink(
  parent: Link,
  extraction: Extraction | undefined,
  arrayStep: ElementStep,
  item: unknown,
  index: number,
): PathLink {
  return extraction?.link(parent, index) ?? new PathLink(parent, arrayStep, item, index, index);
}
