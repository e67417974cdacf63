import type { Code, CodeTag } from '../../declare/constraint-types.js';
import type { GuardOp, Op, Plan } from '../plan/ops.js';
import { isNotNull } from '../plan/type-guards.js';
import type { Program } from './code.js';

export interface QuickTest {
  /** Runs the statements if the test fails. */
  unless(statements: Code): Code;
  /** Runs a jump if the test passes. If it throws, the code that follows will meet that again. */
  tryFirst(jump: Code): Code;
}

interface QuickOptions {
  /** The value is often absent, so the test should be true for null if the plan lets that pass. */
  readonly orNull?: boolean;
  /** Variables that hold the items of an argument list. */
  readonly parameters?: readonly Code[];
}

/**
 * One expression that is true only if the plan would find nothing; `undefined` unless all of the
 * plan has an inline form. V8 does far better with it than with a branch for each constraint.
 */
export function quickTest(
  program: Program,
  plan: Plan,
  value: Code,
  { orNull = false, parameters }: QuickOptions = {},
): QuickTest | undefined {
  const { js } = program;
  const writer = new TestWriter(program, parameters);
  const test = writer.test(plan, value, orNull);
  if (test === undefined) return undefined;
  const { variables } = writer;
  const declaration = variables.length === 0 ? js`` : js`let ${program.list(variables)};`;
  return {
    unless: (statements) => js`${declaration}
      if (!(${test})) {
        ${statements}
      }`,
    // Only reading a member can throw.
    tryFirst(jump) {
      const attempt = js`if (${test}) ${jump}`;
      return variables.length === 0
        ? attempt
        : js`try {
        ${declaration}
        ${attempt}
      } catch {}`;
    },
  };
}

/** Whether null may fail. Only what has an inline form is asked. */
export function looksAtNull(plan: Plan): boolean {
  return plan.some((op) => {
    if (op.op === 'guard') return op.testsNull || looksAtNull(op.body);
    if (op.op === 'enter') return looksAtNull(op.otherwise);
    if (op.op === 'hop') return op.read !== undefined || looksAtNull(op.body);
    if (op.op === 'if') return looksAtNull(op.body);
    return op.op === 'check' && op.testsNull;
  });
}

class TestWriter {
  readonly variables: Code[] = [];
  private readonly js: CodeTag;

  constructor(
    private readonly program: Program,
    private readonly parameters: readonly Code[] | undefined,
  ) {
    this.js = program.js;
  }

  test(plan: Plan, value: Code, orNull = true): Code | undefined {
    const { js } = this;
    const terms = this.terms(plan, value);
    const all = terms && this.program.all(terms);
    return (
      all &&
      (!orNull || looksAtNull(plan)
        ? all
        : js`${all} || ${value} === undefined || ${value} === null`)
    );
  }

  private terms(plan: Plan, value: Code): Code[] | undefined {
    const terms = plan.flatMap((op) => this.termsOf(op, value) ?? [undefined]);
    return terms.every((term) => term !== undefined) ? terms : undefined;
  }

  private termsOf(op: Op, value: Code): Code[] | undefined {
    const { js, program } = this;
    switch (op.op) {
      case 'check': {
        const own = op.inline?.(js, value);
        return program.isCode(own) ? [own] : undefined;
      }
      case 'guard':
        return this.guard(op, value);
      case 'if': {
        const body = op.test === 'defined' ? this.test(op.body, value) : undefined;
        return body && [js`${value} === undefined || ${body}`];
      }
      case 'hop': {
        if (op.read === undefined) return this.terms(op.body, value);
        const parameter = typeof op.read === 'number' ? this.parameters?.[op.read] : undefined;
        const member = parameter ?? this.variable('member');
        const body = typeof op.read === 'function' ? undefined : this.test(op.body, member);
        return body && [parameter ? body : js`${member} = ${value}[${op.read}], ${body}`];
      }
      case 'enter': {
        const made = this.variable('made');
        const body = op.maxDepth === undefined ? this.terms(op.body, value) : undefined;
        return (
          body && [
            js`(${made} = ${value}?.constructor) === ${Object} || ${made} === ${op.type}`,
            ...body,
          ]
        );
      }
      default:
        return undefined;
    }
  }

  private guard({ inline, body }: GuardOp, value: Code): Code[] | undefined {
    const { js, program } = this;
    const own = inline?.(js, value);
    // No guard's inline form is true for null.
    const inner = this.terms(
      body.filter((op) => op.op !== 'check' || !isNotNull(op.constraint)),
      value,
    );
    if (own === undefined || inner === undefined) return undefined;
    return [own, ...inner.map((term) => program.after(own, term))];
  }

  private variable(hint: string): Code {
    const variable = this.program.variable(hint);
    this.variables.push(variable);
    return variable;
  }
}
