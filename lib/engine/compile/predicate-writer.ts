import type { Code, CodeTag } from '../../declare/constraint-types.js';
import { isMap, isPlainObject, isSet } from '../../report/values.js';
import { isFailure } from '../check/evaluate.js';
import type { DispatchOp, EachOp, EnterOp, HopOp, IfOp, Op, Plan, TaskOp } from '../plan/ops.js';
import { MEMORABLE_WORK } from '../run/graph.js';
import type { Predicate } from '../run/scan.js';
import type { Program } from './code.js';
import { fullTest, isPresent, termOf, usualTest, type Term } from './value-test.js';

/** The expressions for where an op stands. */
export interface Subject {
  readonly value: Code;
  readonly bean: Code;
  /** The objects that this function has entered, outermost first. */
  readonly entered: readonly Code[];
}

/** What the function around the statements provides. */
export interface Host {
  /** The statement that leaves without accepting the value. */
  readonly fail: Code;
  /** Without a scan, the statements call no callback and no other predicate: they fail instead. */
  readonly scan?: Code;
  /** The number of objects above those that the function enters. */
  readonly depth: Code;
  /** Variables that hold the items of an argument list. */
  readonly parameters?: readonly Code[] | undefined;
  /** Compiles the walk through a container that is no array. */
  readonly compileWalk?: (op: EachOp) => Predicate;
}

/** In a valid value every guard passes and every step is taken, so such nesting falls away. */
function flatten(plan: Plan): Plan {
  return plan.flatMap((op): Plan => {
    if (op.op === 'guard') return [op, ...flatten(op.body)];
    if (op.op === 'whole') return flatten([...op.members, ...op.checks]);
    if (op.op === 'hop' && op.read === undefined) return flatten(op.body);
    return op.op === 'task' && op.whenValid ? flatten(op.whenValid) : [op];
  });
}

/** The values of a tag that `taggedClass` reads as this text. */
function spellingsOf(tag: string): unknown[] {
  return [tag, ...[Number(tag), true, false].filter((other) => String(other) === tag)];
}

/**
 * Writes statements that run through if a value is valid, and fail at the first doubt. They meet
 * values and callbacks in the order in which a report does, which its replay depends on.
 */
export class PredicateWriter {
  /** Whether the statements accept valid values of the usual kind. */
  isComplete = true;
  hasLoops = false;
  hasCallbacks = false;
  private readonly js: CodeTag;

  constructor(
    private readonly program: Program,
    private readonly host: Host,
  ) {
    this.js = program.js;
  }

  plan(plan: Plan, subject: Subject): Code {
    const statements: Code[] = [];
    let terms: Term[] = [];
    const flush = (): void => {
      if (terms.length > 0) statements.push(this.terms(terms, subject.value));
      terms = [];
    };
    for (const op of flatten(plan)) {
      const term = termOf(this.program, op, subject.value);
      if (term === undefined) {
        flush();
        statements.push(this.op(op, subject));
      } else terms.push(term);
    }
    flush();
    return this.program.lines(statements);
  }

  /** The walk through a Set, a Map or a record. Anything else may be read only once. */
  walk({ builtInSlot: slot, body }: EachOp, subject: Subject): Code {
    const { js } = this;
    const { scan, fail } = this.host;
    const { value } = subject;
    const rules = (): Code => this.plan(body, { ...subject, value: js`item` });
    const over = (type: unknown, isReal: unknown, items: Code): Code =>
      js`if (${value}.constructor === ${type} && ${isReal}(${value})) {
        ${this.require(js`${scan}.affords(${value}, ${value}.size)`)}
        for (const item of ${items}) {
          ${rules()}
        }
      }`;
    if (slot === 'each' || slot === 'contents') return js`${over(Set, isSet, value)} else ${fail}`;
    const entries = slot === 'keys' ? js`${value}.keys()` : js`${value}.values()`;
    return js`${over(Map, isMap, entries)} else if (Object.getPrototypeOf(${value}) === ${Object.prototype} || ${isPlainObject}(${value})) {
      let size = 0;
      for (const key in ${value}) {
        if (!Object.prototype.hasOwnProperty.call(${value}, key)) continue;
        const item = ${slot === 'keys' ? js`key` : js`${value}[key]`};
        size++;
        ${rules()}
      }
      ${this.require(js`${scan}.affords(${value}, size)`)}
    } else ${fail}`;
  }

  private require(condition: Code): Code {
    return this.js`if (!(${condition})) ${this.host.fail}`;
  }

  private giveUp(): Code {
    this.isComplete = false;
    return this.host.fail;
  }

  private terms(terms: readonly Term[], value: Code): Code {
    const usual = usualTest(this.program, terms, value);
    return this.require(this.host.scan ? this.js`${usual} || ${fullTest(terms)}(${value})` : usual);
  }

  private op(op: Op, subject: Subject): Code {
    const { js, program } = this;
    const { scan, fail } = this.host;
    const { value } = subject;
    switch (op.op) {
      case 'hop':
        return this.hop(op, subject);
      case 'if':
        return this.branch(op, subject);
      case 'check': {
        if (scan === undefined) return this.giveUp();
        const answer = this.callback(op.constraint, value, js`${op.test}(${value})`);
        const applies = op.testsNull ? js`true` : isPresent(program, value);
        return js`if (${applies} && ${isFailure}(${answer}, ${op.constraint})) ${fail}`;
      }
      case 'evaluate': {
        if (scan === undefined) return this.giveUp();
        const call = js`${op.evaluate}(${value}, ${scan}.options)`;
        return this.require(js`${this.callback(op.constraint, value, call)} === undefined`);
      }
      case 'each':
        return this.each(op, subject);
      case 'enter':
        return this.enter(op, subject);
      case 'dispatch':
        return this.dispatch(op, subject);
      case 'attempt':
        if (scan === undefined) return this.giveUp();
        return js`try {
          ${this.plan(op.body, subject)}
        } catch (error) {
          ${scan}.journal.threw(error);
          ${fail}
        }`;
      case 'task':
        return this.task(op, subject);
      default:
        return this.giveUp();
    }
  }

  /** An expression that calls the application and notes its answer. */
  private callback(source: object, subject: Code, call: Code): Code {
    this.hasCallbacks = true;
    const { scan } = this.host;
    return this.js`(${scan}.journal.ask(${source}, ${subject}), scan.journal.answer(${call}))`;
  }

  private hop({ step, read, source, body }: HopOp, subject: Subject): Code {
    const { js } = this;
    const { value: holder } = subject;
    const parameter = typeof read === 'number' ? this.host.parameters?.[read] : undefined;
    if (parameter !== undefined) return this.plan(body, { ...subject, value: parameter });
    if (typeof read === 'function' && this.host.scan === undefined) return this.giveUp();
    const value = this.program.variable('name' in step ? (step.name ?? '') : '');
    const member = typeof read === 'function' ? js`${read}(${holder})` : js`${holder}[${read}]`;
    return js`const ${value} = ${source ? this.callback(source, holder, member) : member};
      ${this.plan(body, { ...subject, value })}`;
  }

  private branch({ test, source, body, otherwise = [] }: IfOp, subject: Subject): Code {
    const { js } = this;
    const { value, bean } = subject;
    if (source && this.host.scan === undefined) return this.giveUp();
    const holds = test === 'defined' ? js`${value} !== undefined` : js`${test}(${value}, ${bean})`;
    const taken = js`if (${source ? this.callback(source, bean, holds) : holds}) {
      ${this.plan(body, subject)}
    }`;
    if (otherwise.length === 0) return taken;
    return js`${taken} else {
      ${this.plan(otherwise, subject)}
    }`;
  }

  private each(op: EachOp, subject: Subject): Code {
    const { js, program } = this;
    const { scan, fail, compileWalk } = this.host;
    const { value } = subject;
    this.hasLoops = true;
    const canWalk = compileWalk !== undefined && op.builtInSlot !== undefined;
    if (!canWalk && op.arrayStep === undefined) this.isComplete = false;
    const others = js`if (${op.testsNull ? js`true` : isPresent(program, value)}) {
      ${
        canWalk
          ? this.call(
              this.lazily(() => compileWalk(op)),
              subject,
            )
          : fail
      }
    }`;
    if (op.arrayStep === undefined) return others;
    const [index, item] = [program.variable('index'), program.variable('item')];
    const isShort = js`${value}.length <= ${MEMORABLE_WORK}`;
    return js`if (Array.isArray(${value})) {
      ${this.require(scan ? js`${isShort} || ${scan}.affords(${value}, ${value}.length)` : isShort)}
      for (let ${index} = 0; ${index} < ${value}.length; ${index}++) {
        const ${item} = ${value}[${index}];
        ${this.plan(op.body, { ...subject, value: item })}
      }
    } else ${others}`;
  }

  private enter({ type, maxDepth, body, otherwise }: EnterOp, subject: Subject): Code {
    const { js } = this;
    const { value, entered } = subject;
    const made = this.program.variable('constructor');
    const hasRoom = maxDepth === undefined ? js`` : js` && ${this.depthOf(subject)} <= ${maxDepth}`;
    return js`const ${made} = ${value}?.constructor;
      if ((${made} === ${Object} || ${made} === ${type})${hasRoom}) {
        ${this.plan(body, { value, bean: value, entered: [...entered, value] })}
      } else {
        ${this.unusual(otherwise, subject)}
      }`;
  }

  /** Each case reads `constructor` for itself, so that V8 sees few shapes at each place. */
  private dispatch({ discriminator, cases, otherwise }: DispatchOp, subject: Subject): Code {
    const { js, program } = this;
    const { value } = subject;
    if (this.host.scan === undefined) return this.giveUp();
    const [label, made] = [program.variable('dispatch'), program.variable('constructor')];
    const branches = cases.map(({ tag, type, predicate }) => {
      const branch = js`const ${made} = ${value}?.constructor;
        if (${made} === ${Object} || ${made} === ${type}) {
          ${this.call(this.lazily(predicate), subject)}
          break ${label};
        }`;
      if (tag === undefined) return branch;
      return js`${program.lines(spellingsOf(tag).map((spelling) => js`case ${spelling}:`))} {
        ${branch}
        break;
      }`;
    });
    const choice =
      discriminator === undefined
        ? program.lines(branches)
        : js`switch (${value}?.[${discriminator}]) {
          ${program.lines(branches)}
        }`;
    return js`${label}: {
      ${choice}
      ${this.unusual(otherwise, subject)}
    }`;
  }

  private task({ predicate }: TaskOp, subject: Subject): Code {
    if (predicate === undefined) return this.giveUp();
    return this.js`if (${isPresent(this.program, subject.value)}) {
      ${this.host.scan ? this.call(this.js`${predicate}`, subject) : this.giveUp()}
    }`;
  }

  /** A branch that the statements may give up on without being any less useful. */
  private unusual(plan: Plan, subject: Subject): Code {
    const { isComplete } = this;
    const statements = this.plan(plan, subject);
    this.isComplete = isComplete;
    return statements;
  }

  /** A predicate that is compiled when it is first called, which also ends a recursion of classes. */
  private lazily(compile: () => Predicate): Code {
    const predicate = this.program.variable('predicate');
    this.program.declare(this.js`var ${predicate};`);
    return this.js`(${predicate} ??= ${compile}())`;
  }

  private call(predicate: Code, subject: Subject): Code {
    const { js } = this;
    const { scan, depth, fail } = this.host;
    const { value, bean, entered } = subject;
    const above = this.depthOf(subject);
    return js`if (${scan}.tracksAncestors) {
        ${this.program.lines(entered.map((each, index) => js`scan.ancestors[${depth} + ${index}] = ${each};`))}
        if (scan.isAncestor(${value}, ${above})) ${fail}
      }
      ${this.require(js`${predicate}(${value}, ${above}, scan, ${bean})`)}`;
  }

  private depthOf({ entered }: Subject): Code {
    return this.js`${this.host.depth} + ${entered.length}`;
  }
}
