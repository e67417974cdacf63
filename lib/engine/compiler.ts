import type { Code, CodeTag } from '../declare/constraint-types.js';
import { Trail, type ElementStep } from '../report/trail.js';
import { isCode, type Program } from './code.js';
import { isFailure } from './evaluate.js';
import type { Extraction } from './extraction.js';
import {
  ORDINARY_LENGTH,
  type CheckOp,
  type EachOp,
  type EnterOp,
  type Entry,
  type GateOp,
  type HopOp,
  type Op,
  type Plan,
  type Task,
  type WholeOp,
} from './ops.js';
import { NONE, ownError, type Run } from './run.js';

export type Begin = (...args: Parameters<Entry>) => Run;

/** The expressions for where an op stands. `trail` allocates, so only failures evaluate it. */
interface Place {
  readonly value: Code;
  readonly bean: Code;
  readonly trail: Code;
  /** How many objects this function has entered. */
  readonly depth: number;
}

export function compileEntry(program: Program, plan: Plan, begin: Begin): Entry {
  const { js } = program;
  const writer = new Writer(
    program,
    js`(run ??= ${begin}(subject, bean, options, async))`,
    js`options`,
  );
  return program.run(js`function validate(subject, bean, options, async) {
    let run;
    try {
      ${writer.plan(plan, { value: js`subject`, bean: js`bean`, trail: js`undefined`, depth: 0 })}
    } catch (error) {
      if (run === undefined) throw ${ownError}(error);
      return run.abort(error);
    }
    return run === undefined ? ${NONE} : run.finish();
  }`);
}

export function compileTask(program: Program, plan: Plan): Task['execute'] {
  const { js } = program;
  const writer = new Writer(program, js`run`, js`run.options`);
  return program.run(js`function validatePart(run, trail, subject, bean) {
    ${writer.plan(plan, { value: js`subject`, bean: js`bean`, trail: js`trail`, depth: 0 })}
  }`);
}

class Writer {
  private readonly js: CodeTag;

  constructor(
    private readonly program: Program,
    /** Evaluates to the run, making it if need be. */
    private readonly run: Code,
    private readonly options: Code,
  ) {
    this.js = program.js;
  }

  plan(plan: Plan, place: Place): Code {
    return this.program.lines(plan.map((op) => this.op(op, place)));
  }

  private op(op: Op, place: Place): Code {
    const { js } = this;
    const { value, bean, trail } = place;
    switch (op.op) {
      case 'hop':
        return this.hop(op, place);
      case 'if':
        return js`if (${op.test === 'defined' ? js`${value} !== undefined` : js`${op.test}(${value}, ${bean})`}) {
          ${this.plan(op.body, place)}
        }`;
      case 'gate':
        return js`if (${this.passes(op, value, js`${op.test}(${value})`)}) {
          ${this.plan(op.body, place)}
        } else {
          ${this.task(op.refuse, place)}
        }`;
      case 'check':
        return js`if (!(${this.passes(op, value, js`!${isFailure}(${op.test}(${value}), ${op.constraint})`)})) {
          ${this.run}.report(${op.finding}, ${trail}, ${value}, ${bean});
        }`;
      case 'evaluate': {
        const findings = this.program.variable('findings');
        return js`const ${findings} = ${op.evaluate}(${value}, ${this.options});
          if (${findings} !== undefined) ${this.run}.reportAll(${findings}, ${trail}, ${value}, ${bean});`;
      }
      case 'each':
        return this.each(op, place);
      case 'enter':
        return this.enter(op, place);
      case 'whole':
        return this.whole(op, place);
      case 'attempt':
        return js`try {
          ${this.plan(op.body, place)}
        } catch (error) {
          ${this.run}.hold(error);
        }`;
      case 'task':
        return this.task(op.task, place);
    }
  }

  private task(task: Task, { value, bean, trail }: Place): Code {
    return this.js`${task}.execute(${this.run}, ${trail}, ${value}, ${bean});`;
  }

  private passes({ inline, testsNull }: GateOp | CheckOp, value: Code, test: Code): Code {
    const { js } = this;
    const quick = inline?.(js, value);
    const full = testsNull ? test : js`${value} === undefined || ${value} === null || ${test}`;
    return isCode(quick) ? js`(${quick}) || ${full}` : full;
  }

  private hop({ step, read, body }: HopOp, place: Place): Code {
    const { js } = this;
    const value =
      read === undefined
        ? place.value
        : this.program.variable('name' in step ? (step.name ?? '') : '');
    const rules = this.plan(body, {
      ...place,
      value,
      trail: js`new ${Trail}(${place.trail}, ${step}, ${value})`,
    });
    if (read === undefined) return rules;
    return js`const ${value} = ${typeof read === 'function' ? js`${read}(${place.value})` : js`${place.value}[${read}]`};
      ${rules}`;
  }

  private each({ arrayStep, extract, testsNull, tracked, body }: EachOp, place: Place): Code {
    const { js } = this;
    const { value } = place;
    const [extraction, items, index, item] = ['extraction', 'items', 'index', 'item'].map((hint) =>
      this.program.variable(hint),
    ) as [Code, Code, Code, Code];
    const isOrdinary =
      arrayStep === undefined
        ? js`false`
        : js`Array.isArray(${value}) && ${value}.length <= ${ORDINARY_LENGTH}`;
    const trail = js`${elementTrail}(${place.trail}, ${extraction}, ${arrayStep}, ${item}, ${index})`;
    return js`if (${testsNull ? js`true` : js`${value} !== undefined && ${value} !== null`}) {
      const ${extraction} = ${isOrdinary} ? undefined : ${extract}(${value});
      const ${items} = ${extraction} === undefined ? ${value} : ${extraction}.values;
      ${tracked ? js`${this.run}.work += ${items}.length;` : js``}
      for (let ${index} = 0; ${index} < ${items}.length; ${index}++) {
        const ${item} = ${items}[${index}];
        ${this.plan(body, { ...place, value: item, trail })}
      }
    }`;
  }

  private enter({ type, step, maxDepth, body, otherwise }: EnterOp, place: Place): Code {
    const { js } = this;
    const { value, depth } = place;
    const hasRoom =
      maxDepth === undefined ? js`` : js` && (trail?.depth ?? 0) <= ${maxDepth - depth}`;
    const trail = js`new ${Trail}(${place.trail}, ${step}, ${value})`;
    return js`if ((${value}?.constructor === ${type} || ${value}?.constructor === Object)${hasRoom}) {
      ${this.plan(body, { value, bean: value, trail, depth: depth + 1 })}
    } else if (${value} !== undefined && ${value} !== null) {
      ${this.task(otherwise, place)}
    }`;
  }

  private whole({ members, checks }: WholeOp, place: Place): Code {
    const [failures, start, end] = ['failures', 'start', 'end'].map((hint) =>
      this.program.variable(hint),
    );
    return this.js`const ${failures} = run?.failures ?? 0, ${start} = run?.outcomes.length ?? 0;
      ${this.plan(members, place)}
      if (run === undefined || run.allowsWhole(${failures}, ${start}, ${place.value})) {
        const ${end} = run?.outcomes.length ?? 0;
        ${this.plan(checks, place)}
        run?.hoist(${end}, ${start});
      }`;
  }
}

function elementTrail(
  parent: Trail | undefined,
  extraction: Extraction | undefined,
  arrayStep: ElementStep,
  item: unknown,
  index: number,
): Trail {
  return extraction?.trail(parent, index) ?? new Trail(parent, arrayStep, item, index, index);
}
