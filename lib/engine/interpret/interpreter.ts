import { PathLink, type Link } from '../../report/path-link.js';
import { isFailure } from '../check/evaluate.js';
import type { EachOp, EnterOp, Op, Plan, WholeOp } from '../plan/ops.js';
import { Extraction, ORDINARY_LENGTH } from '../run/extraction.js';
import { MEMORABLE_WORK } from '../run/graph.js';
import type { Run } from '../run/run.js';

/** Runs a plan without generating code. What it does defines what the compiler must do. */
export function interpret(plan: Plan, run: Run, link: Link, value: unknown, bean: unknown): void {
  // A body that ends its plan takes no frame of its own, so the depth limit comes before the stack's.
  for (let ops = plan, index = 0; index < ops.length;) {
    const body = perform(ops[index++] as Op, run, link, value, bean);
    if (!body) continue;
    if (index < ops.length) interpret(body, run, link, value, bean);
    else {
      ops = body;
      index = 0;
    }
  }
}

/** Gives the plan that goes on with the same value, if the op chooses one. */
function perform(op: Op, run: Run, link: Link, value: unknown, bean: unknown): Plan | void {
  const isNull = value === null || value === undefined;
  switch (op.op) {
    case 'hop': {
      const { read } = op;
      let member = value;
      if (typeof read === 'function') member = read(value);
      else if (read !== undefined) member = (value as Record<PropertyKey, unknown>)[read];
      const index = op.step.kind === 'container-element' ? (read as number) : undefined;
      const here = new PathLink(link, op.step, member, index, index);
      return interpret(op.body, run, here, member, bean);
    }
    case 'if':
      return (op.test === 'defined' ? value !== undefined : op.test(value, bean))
        ? op.body
        : op.otherwise;
    case 'guard':
      if ((isNull && !op.testsNull) || op.test(value)) return op.body;
      return void op.refuse.execute(run, link, value, bean);
    case 'check':
      if ((!isNull || op.testsNull) && isFailure(op.test(value), op.constraint)) {
        run.report(op.draft, link, value, bean);
      }
      return;
    case 'evaluate':
      return run.reportAll(op.evaluate(value, run.options, bean) ?? [], link, value, bean);
    case 'each':
      if (!isNull || op.testsNull) each(op, run, link, value, bean);
      return;
    case 'enter':
      return enter(op, run, link, value, bean);
    case 'dispatch':
      return op.otherwise;
    case 'whole':
      return whole(op, run, link, value, bean);
    case 'attempt':
      try {
        return interpret(op.body, run, link, value, bean);
      } catch (error) {
        return run.hold(error);
      }
    case 'await':
      return op.test(value) ? void op.settle.execute(run, link, value, bean) : op.body;
    case 'task':
      return void op.task.execute(run, link, value, bean);
  }
}

function each(op: EachOp, run: Run, link: Link, value: unknown, bean: unknown): void {
  const longest = op.large === undefined ? ORDINARY_LENGTH : MEMORABLE_WORK;
  const isOrdinary = op.arrayStep !== undefined && Array.isArray(value) && value.length <= longest;
  if (!isOrdinary && op.large !== undefined) return op.large.execute(run, link, value, bean);
  const extraction = isOrdinary ? new Extraction(value, op.arrayStep) : op.extract(value);
  const { values } = extraction;
  if (op.tracked) run.work += values.length;
  for (let index = 0; index < values.length; index++) {
    interpret(op.body, run, extraction.link(link, index), values[index], bean);
  }
}

function enter(op: EnterOp, run: Run, link: Link, value: unknown, bean: unknown): void {
  const isExpected = value?.constructor === op.type || value?.constructor === Object;
  if (isExpected && (link?.depth ?? 0) <= (op.maxDepth ?? Infinity)) {
    interpret(op.body, run, new PathLink(link, op.step, value), value, value);
  } else interpret(op.otherwise, run, link, value, bean);
}

function whole(op: WholeOp, run: Run, link: Link, value: unknown, bean: unknown): void {
  const { failures } = run;
  const start = run.outcomes.length;
  interpret(op.members, run, link, value, bean);
  if (!run.allowsWhole(failures, start, value)) return;
  const end = run.outcomes.length;
  interpret(op.checks, run, link, value, bean);
  run.hoist(end, start);
}
