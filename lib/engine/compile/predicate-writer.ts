import type { Code, CodeTag } from '../../declare/constraint-types.js';
import { isMap, isPlainObject, isSet, type Class } from '../../report/values.js';
import type {
  DispatchCase,
  DispatchOp,
  EachOp,
  EnterOp,
  HopOp,
  IfOp,
  Op,
  Plan,
  TaskOp,
} from '../plan/ops.js';
import { holdsForArrays } from '../plan/type-guards.js';
import { ORDINARY_LENGTH } from '../run/extraction.js';
import { MEMORABLE_WORK } from '../run/graph.js';
import type { Predicate } from '../run/scan.js';
import { CallbackWriter } from './callbacks.js';
import type { Program } from './code.js';
import { fullTest, isDecisive, isPresent, termOf, usualTest, type Term } from './value-test.js';

/** Where an op stands. */
export interface Subject {
  readonly value: Code;
  readonly bean: Code;
  /** The objects that this function has entered, outermost first. */
  readonly entered: readonly { readonly value: Code; readonly type: Class }[];
  /** Whether one call of the entry point can come here many times. */
  readonly repeats: boolean;
  /** Whether the scan is over once this op has passed. */
  readonly isLast?: boolean;
}

/** What the function around the statements provides. */
export interface Host {
  /** The statement that leaves without accepting the value. */
  readonly fail: Code;
  /** The number of objects above those that the function enters; `undefined` if there are none. */
  readonly depth?: Code | undefined;
  /** Variables that hold the items of an argument list. */
  readonly parameters?: readonly Code[] | undefined;
  /** Without this, the statements call no callback and no other predicate: they fail instead. */
  readonly scanning?: Scanning;
}

export interface Scanning {
  /** A statement that sets `scan`, where the usual values do without one. */
  readonly openScan: Code;
  readonly maxDepth: number;
  readonly ofPlan: (plan: Plan) => Predicate;
  /** The predicates of a container's rules: for any container, and for one that is no array. */
  readonly ofContainer: (op: EachOp) => Predicate;
  readonly ofCollection: (op: EachOp) => Predicate;
}

/**
 * Follows a call that mostly invalid values reach. V8 leaves out code that has never run, so until
 * a valid value has come this way, the call leads only out of the function. Otherwise a loop around
 * it would have to check again, at each turn, all that the call might have changed.
 */
function seldom(): true {
  return true;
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

function hasEntered({ entered }: Subject, type: Class): boolean {
  return entered.some((each) => each.type === type);
}

function inside(subject: Subject, type: Class): Subject {
  const { value, entered } = subject;
  return { ...subject, bean: value, entered: [...entered, { value, type }] };
}

/** Whether the items of a container lead back to a class that is being checked. */
function recurs({ body }: EachOp, subject: Subject): boolean {
  return flatten(body).some(
    (op) => op.op === 'dispatch' && op.cases.some(({ type }) => hasEntered(subject, type)),
  );
}

/**
 * Writes statements that run through if a value is valid, and fail at the first doubt. They meet
 * values and callbacks in the order in which a report does, which its replay depends on.
 */
export class PredicateWriter {
  /** Whether the statements accept valid values of the usual kind. */
  isComplete = true;
  callbacks = 0;
  needsScan = false;
  /** Counts the loops and the cascades that have been written. */
  descents = 0;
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
    const ops = flatten(plan);
    for (const [index, op] of ops.entries()) {
      const isLast = subject.isLast === true && index === ops.length - 1;
      const term = termOf(this.program, op, subject.value);
      if (term !== undefined) terms.push(term);
      else {
        if (op.op === 'each') statements.push(this.each(op, terms, subject));
        else statements.push(this.terms(terms, subject.value), this.op(op, { ...subject, isLast }));
        terms = [];
      }
    }
    return this.program.lines([...statements, this.terms(terms, subject.value)]);
  }

  /** The rules of an object that is checked by a function of its own in a report. */
  object(type: Class, plan: Plan, subject: Subject, maxDepth: number): Code {
    const { js, callbacks } = this;
    const within = inside(subject, type);
    const rules = this.plan(plan, within);
    // An entry point enters no class twice, so no cycle can close within it.
    const mayRepeatCallbacks = this.host.depth !== undefined && this.callbacks > callbacks;
    return js`${this.require(js`${this.depthOf(subject)} < ${maxDepth}`)}
      ${mayRepeatCallbacks ? this.trackAncestors(within) : js``}
      ${rules}`;
  }

  /** The walk through a Set, a Map or a record. Anything else may be read only once. */
  collection({ builtInSlot: slot, body }: EachOp, subject: Subject): Code {
    const { js } = this;
    const { fail } = this.host;
    const { value } = subject;
    const rules = (): Code => this.plan(body, { ...subject, value: js`item` });
    const over = (type: unknown, isReal: unknown, items: Code): Code =>
      js`if (${value}.constructor === ${type} && ${isReal}(${value})) {
        ${this.require(js`scan.affords(${value}, ${value}.size)`)}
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
      ${this.require(js`scan.affords(${value}, size)`)}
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
    if (terms.length === 0) return this.js``;
    const usual = usualTest(this.program, terms, value);
    if (!this.host.scanning || isDecisive(terms)) return this.require(usual);
    return this.require(this.js`${usual} || ${fullTest(terms)}(${value}) && ${seldom}()`);
  }

  private op(op: Op, subject: Subject): Code {
    const { js } = this;
    const { fail } = this.host;
    const { value } = subject;
    switch (op.op) {
      case 'hop':
        return this.hop(op, subject);
      case 'if':
        return this.branch(op, subject);
      case 'check':
      case 'evaluate':
        return this.callbackWriter()?.constraint(op, value, subject.isLast) ?? this.giveUp();
      case 'enter':
        return this.enter(op, subject);
      case 'dispatch':
        return this.dispatch(op, subject);
      case 'attempt':
        if (!this.host.scanning) return this.giveUp();
        return js`try {
          ${this.plan(op.body, subject)}
        } catch {
          ${fail}
        }`;
      case 'task':
        return this.task(op, subject);
      default:
        return this.giveUp();
    }
  }

  private callbackWriter(): CallbackWriter | undefined {
    const { scanning, fail } = this.host;
    this.callbacks++;
    this.needsScan = true;
    return scanning && new CallbackWriter(this.program, fail);
  }

  private declare(result: Code, call: Code, source: object | undefined, subject: Code): Code {
    if (source === undefined) return this.js`const ${result} = ${call};`;
    return this.callbackWriter()?.read(result, { source, subject, call }) ?? this.giveUp();
  }

  private hop({ step, read, source, body }: HopOp, subject: Subject): Code {
    const { js } = this;
    const { value: holder } = subject;
    if (typeof read === 'function' && !this.host.scanning) return this.giveUp();
    const parameter = typeof read === 'number' ? this.host.parameters?.[read] : undefined;
    if (parameter !== undefined) return this.plan(body, { ...subject, value: parameter });
    const value = this.program.variable('name' in step ? (step.name ?? '') : '');
    const member = typeof read === 'function' ? js`${read}(${holder})` : js`${holder}[${read}]`;
    return js`${this.declare(value, member, source, holder)}
      ${this.plan(body, { ...subject, value })}`;
  }

  private branch({ test, source, body, otherwise = [] }: IfOp, subject: Subject): Code {
    const { js } = this;
    const { value, bean } = subject;
    const holds = test === 'defined' ? js`${value} !== undefined` : js`${test}(${value}, ${bean})`;
    const applies = this.program.variable('applies');
    const taken = js`${this.declare(applies, holds, source, bean)}
    if (${applies}) {
      ${this.plan(body, subject)}
    }`;
    if (otherwise.length === 0) return taken;
    return js`${taken} else {
      ${this.plan(otherwise, subject)}
    }`;
  }

  /** `terms` come before the loop. For an array, most of them need no test. */
  private each(op: EachOp, terms: readonly Term[], subject: Subject): Code {
    const { js, program } = this;
    const { scanning } = this.host;
    const { value } = subject;
    this.descents++;
    if (op.arrayStep === undefined) {
      return js`${this.terms(terms, value)}
        if (${op.testsNull ? js`true` : isPresent(program, value)}) {
          ${scanning && op.builtInSlot ? this.call(() => scanning.ofCollection(op), subject) : this.giveUp()}
        }`;
    }
    // A function for the list, rather than for the class, saves a call at each leaf of a tree.
    const items =
      scanning && recurs(op, subject)
        ? js`if (${value}.length > 0) {
          ${this.call(() => scanning.ofContainer(op), subject)}
        }`
        : this.loop(op.body, subject);
    const before = terms.map(({ op }) => (op.op === 'guard' ? { ...op, body: [] } : op));
    return js`if (Array.isArray(${value})) {
      ${this.terms(
        terms.filter((term) => !holdsForArrays(term.op)),
        value,
      )}
      ${items}
    } else {
      ${this.unusual([...before, { ...op, arrayStep: undefined }], subject)}
    }`;
  }

  private loop(body: Plan, subject: Subject): Code {
    const { js, program, descents } = this;
    const { value } = subject;
    const [index, length, item] = ['index', 'length', 'item'].map((hint) =>
      program.variable(hint),
    ) as [Code, Code, Code];
    const rules = this.plan(body, { ...subject, value: item, repeats: true, isLast: false });
    const longest = subject.repeats ? MEMORABLE_WORK : ORDINARY_LENGTH;
    let isAffordable = js`${length} <= ${longest}`;
    if (this.host.scanning && subject.repeats) {
      // Short lists are free only if nothing lies below them, or their lengths would multiply.
      this.needsScan = true;
      const pays = js`scan.affords(${value}, ${length})`;
      isAffordable = this.descents === descents ? js`${isAffordable} || ${pays}` : pays;
    }
    // A callback may add to the list, and a report would then check those items too.
    return js`const ${length} = ${value}.length;
      ${this.require(isAffordable)}
      for (let ${index} = 0; ${index} < ${length}; ${index}++) {
        const ${item} = ${value}[${index}];
        ${rules}
      }
      ${this.descents > descents || this.callbacks > 0 ? this.require(js`${value}.length === ${length}`) : js``}`;
  }

  private enter({ type, maxDepth, body, otherwise }: EnterOp, subject: Subject): Code {
    const { js } = this;
    const made = this.program.variable('constructor');
    const hasRoom = maxDepth === undefined ? js`` : js` && ${this.depthOf(subject)} <= ${maxDepth}`;
    return js`const ${made} = ${subject.value}?.constructor;
      if ((${made} === ${Object} || ${made} === ${type})${hasRoom}) {
        ${this.plan(body, inside(subject, type))}
      } else {
        ${this.unusual(otherwise, subject)}
      }`;
  }

  /** Each case reads `constructor` for itself, so that V8 sees few shapes at each place. */
  private dispatch({ discriminator, cases, otherwise }: DispatchOp, subject: Subject): Code {
    const { js, program } = this;
    const { value } = subject;
    const { scanning } = this.host;
    if (scanning === undefined) return this.giveUp();
    this.descents++;
    const [label, made] = [program.variable('dispatch'), program.variable('constructor')];
    const branches = cases.map((each) => {
      const branch = js`const ${made} = ${value}?.constructor;
        if (${made} === ${Object} || ${made} === ${each.type}) {
          ${this.inPlace(each, subject, scanning) ?? this.call(each.predicate, subject)}
          break ${label};
        }`;
      if (each.tag === undefined) return branch;
      return js`${program.lines(spellingsOf(each.tag).map((tag) => js`case ${tag}:`))} {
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

  /** A class's rules in place of a call, if they do not recur and there is room for them. */
  private inPlace(
    { type, plan }: DispatchCase,
    subject: Subject,
    { maxDepth }: Scanning,
  ): Code | undefined {
    const { program } = this;
    // Planning a class takes time, and is not done for one that cannot fit.
    const rules = hasEntered(subject, type) || !program.reserve(1) ? undefined : plan();
    if (rules === undefined || !program.reserve(flatten(rules).length)) return undefined;
    return this.object(type, rules, subject, maxDepth);
  }

  private task({ predicate }: TaskOp, subject: Subject): Code {
    if (predicate === undefined || !this.host.scanning) return this.giveUp();
    return this.js`if (${isPresent(this.program, subject.value)}) {
      ${this.call(() => predicate, subject)}
    }`;
  }

  /** Leaves a rare kind of value to a function of its own, so that this one stays small. */
  private unusual(plan: Plan, subject: Subject): Code {
    const { js, program, needsScan } = this;
    const { scanning, fail } = this.host;
    const statements = scanning
      ? js`${scanning.openScan}
        ${this.call(() => scanning.ofPlan(plan), subject)}
        ${seldom}();`
      : fail;
    this.needsScan = needsScan;
    if (flatten(plan).some((op) => 'testsNull' in op && op.testsNull)) return statements;
    return js`if (${isPresent(program, subject.value)}) {
      ${statements}
    }`;
  }

  /** The predicate is compiled when it is first called, which also ends a recursion of classes. */
  private call(compile: () => Predicate, subject: Subject): Code {
    const { js, program } = this;
    const args = js`${subject.value}, ${this.depthOf(subject)}, scan, ${subject.bean}`;
    this.needsScan = true;
    return js`${this.trackAncestors(subject)}
      ${this.require(js`${program.lazy(compile)}(${args})`)}`;
  }

  /** Comes before all that may reach a callback: notes the entered objects, and fails on a cycle. */
  private trackAncestors({ entered }: Subject): Code {
    const { js } = this;
    const { depth = js`0`, fail } = this.host;
    if (entered.length === 0) return js``;
    const notes = entered.map(
      ({ value }, index) => js`scan.descends(${value}, ${depth} + ${index})`,
    );
    return js`if (scan.tracksAncestors && !(${this.program.all(notes)})) ${fail}`;
  }

  private depthOf({ entered }: Subject): Code {
    const { depth } = this.host;
    return depth ? this.js`${depth} + ${entered.length}` : this.js`${entered.length}`;
  }
}
