import type { Code, CodeTag } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';
import { looksAtNull, quickTest } from '../engine/compile/quick-test.js';
import type { EachOp, EnterOp, Op, Plan } from '../engine/plan/ops.js';
import { ORDINARY_LENGTH } from '../engine/run/extraction.js';
import { boundTypeOf } from '../model/base/bound-type.js';
import type { ElementModel } from '../model/base/types.js';
import { declaresData, type Models } from '../model/models.js';
import { conversionCode } from './object-converter.js';
import { jsonScalar } from './scalars.js';

/** Gives the bound value, or `undefined` if the input needs the binder and validation in full. */
export type FusedBinding = (input: unknown) => unknown;

/**
 * Binds and checks valid JSON in one pass, stripping unknown keys. There is one only if all rules
 * have an inline form, so that giving up halfway runs none of the application's checks twice.
 */
export function fuse(
  program: Program,
  models: Models,
  element: ElementModel,
  plan: Plan,
): FusedBinding | undefined {
  const { js } = program;
  const body = new FusedWriter(program, models).value(element, plan, js`input`);
  if (body === undefined) return undefined;
  // What throws here throws again the full way, as one of our errors.
  return program.run(js`function bindValid(input) {
    try {
      ${body}
      return input;
    } catch {}
  }`);
}

function isComplete(statements: readonly (Code | undefined)[]): statements is Code[] {
  return !statements.includes(undefined);
}

function mayBeAbsent(plan: Plan): boolean {
  return !looksAtNull(plan.filter((op) => op.op !== 'if' || op.test !== 'defined'));
}

/** Splits a list's plan into its loop and the rules of the list itself. */
function splitLoop(plan: Plan): { own: Plan; loops: EachOp[] } {
  const loops: EachOp[] = [];
  const without = (ops: Plan): Plan =>
    ops.flatMap((op): Op[] => {
      if (op.op !== 'each') return [op.op === 'guard' ? { ...op, body: without(op.body) } : op];
      loops.push(op);
      return [];
    });
  return { own: without(plan), loops };
}

/** Each method writes statements that replace a variable by its bound value, or else return. */
class FusedWriter {
  private readonly js: CodeTag;

  constructor(
    private readonly program: Program,
    private readonly models: Models,
  ) {
    this.js = program.js;
  }

  value(element: ElementModel, plan: Plan, value: Code): Code | undefined {
    const { js } = this;
    const [first, second] = plan;
    if (element.transforms.length > 0) return undefined;
    if (first?.op === 'if' && first.test === 'defined' && second === undefined) {
      const body = this.value(element, first.body, value);
      return (
        body &&
        js`if (${value} !== undefined) {
        ${body}
      }`
      );
    }
    const kind = boundTypeOf(element)?.kind;
    if (kind === 'class' || kind === 'array') {
      const isObject = first?.op === 'enter' && second === undefined;
      const body =
        kind === 'array'
          ? this.list(element, plan, value)
          : isObject
            ? this.object(first, value)
            : undefined;
      if (body === undefined || looksAtNull(plan)) return body;
      return js`if (${value} !== undefined && ${value} !== null) {
        ${body}
      }`;
    }
    if (kind === 'set' || kind === 'map' || kind === 'object' || element.containers.length > 0)
      return undefined;
    const check = this.check(plan, value);
    return (
      check &&
      js`${conversionCode(js, kind && jsonScalar(kind), value, js`0`)}
      ${check}`
    );
  }

  private check(plan: Plan, value: Code): Code | undefined {
    return quickTest(this.program, plan, value, { orNull: true })?.unless(this.js`return;`);
  }

  private object({ type, body }: EnterOp, value: Code): Code | undefined {
    const { js, program } = this;
    const model = this.models.of(type);
    const hops = body.filter((op) => op.op === 'hop');
    const isData = model.properties.every(
      ({ name, access }) => access === 'field' && !(name in Object.prototype),
    );
    if (!declaresData(model) || !isData || hops.length < body.length) return undefined;
    const instance = program.variable(type.name);
    const fields = model.properties.map(({ name, element }) => {
      const member = program.variable(name);
      const plan = hops.find(({ read }) => read === name)?.body ?? [];
      const rules = this.value(element, plan, member);
      // A default is checked but not converted. That of a list or class is left to the full way.
      const preset =
        this.check(plan, member) ??
        (mayBeAbsent(plan) ? js`if (${member} !== undefined) return;` : js`return;`);
      return (
        rules &&
        js`let ${member} = ${value}[${name}];
        if (${member} === undefined) {
          ${member} = ${instance}[${name}];
          ${preset}
        } else {
          ${rules}
          ${instance}[${name}] = ${member};
        }`
      );
    });
    if (!isComplete(fields)) return undefined;
    return js`if (${value}?.constructor !== ${Object}) return;
      const ${instance} = new ${type}();
      ${program.lines(fields)}
      ${value} = ${instance};`;
  }

  private list(element: ElementModel, plan: Plan, value: Code): Code | undefined {
    const { js, program } = this;
    const { own, loops } = splitLoop(plan);
    const [container, other] = element.containers;
    if (
      other !== undefined ||
      loops.length > element.containers.length ||
      loops.some((loop) => !loop.arrayStep)
    )
      return undefined;
    const [items, index, item] = ['items', 'index', 'item'].map((hint) =>
      program.variable(hint),
    ) as [Code, Code, Code];
    const each =
      container === undefined ? js`` : this.value(container.element, loops[0]?.body ?? [], item);
    const check = this.check(own, value);
    if (each === undefined || check === undefined) return undefined;
    return js`if (!Array.isArray(${value}) || ${value}.length > ${ORDINARY_LENGTH}) return;
      const ${items} = new Array(${value}.length);
      for (let ${index} = 0; ${index} < ${items}.length; ${index}++) {
        let ${item} = ${value}[${index}];
        ${each}
        ${items}[${index}] = ${item};
      }
      ${value} = ${items};
      ${check}`;
  }
}
