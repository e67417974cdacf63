import type { Code, CodeTag } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';
import { inlinePredicate } from '../engine/compile/predicate.js';
import type { Plan } from '../engine/plan/ops.js';
import type { AnyFunction } from '../report/values.js';
import { configured } from '../validator/core.js';
import type { Internals } from '../validator/internals.js';
import type { CheckedCall } from './checked-call.js';

/** What a wrapper calls. It is the general way until a call has shown which checks apply. */
export interface Dispatch {
  target: AnyFunction;
}

export function wrapperOf(dispatch: Dispatch): AnyFunction {
  return function (this: unknown, ...args: unknown[]): unknown {
    return dispatch.target.apply(this, args);
  };
}

export interface Shortcut {
  readonly internals: Internals;
  /** Whether that is the default validator's, and so may be replaced. */
  readonly isDefault: boolean;
  readonly checks: CheckedCall;
  readonly method: AnyFunction;
  readonly general: AnyFunction;
  /** Further conditions on `this` under which these checks are the right ones. */
  readonly conditions: (js: CodeTag) => Code[];
}

/**
 * A function for the calls that are like the one just seen; `general` where code cannot be
 * generated. It only ever forwards `arguments`, so V8 builds no list of them.
 */
export function compileShortcut(shortcut: Shortcut): AnyFunction {
  const { internals, isDefault, checks, method, general, conditions } = shortcut;
  const program = internals.engine.program(`${checks.model.label} called`);
  if (program === undefined) return general;
  const { js } = program;
  const applies = [
    ...conditions(js),
    ...(isDefault ? [js`${configured}.validator === ${configured.validator}`] : []),
  ];
  const checked = function (this: unknown, ...args: unknown[]): unknown {
    return checks.call(method, this, args);
  };
  const names = checks.model.parameters.map(({ name }) => program.variable(name));
  const plan = checks.parameters?.plan ?? [];
  const skip = skipIfValid(program, plan, js`arguments`, js`break checks;`, names);
  if (skip === undefined) {
    return program.run(js`function call() {
      return (${program.all(applies)} ? ${checked} : ${general}).apply(this, arguments);
    }`);
  }
  return program.run(js`function call(${program.list(names)}) {
    checks: {
      if (${program.all(applies)}) {
        ${skip}
        return ${checked}.apply(this, arguments);
      }
      return ${general}.apply(this, arguments);
    }
    const result = ${method}.apply(this, arguments);
    ${resultCode(program, checks)}
  }`);
}

/** If reading a member throws here, the full check meets that again and delivers the error. */
function skipIfValid(
  program: Program,
  plan: Plan,
  value: Code,
  accept: Code,
  parameters: readonly Code[] = [],
): Code | undefined {
  const predicate = inlinePredicate(program, plan, value, { accept, parameters });
  return (
    predicate &&
    program.js`try {
      ${predicate}
    } catch {}`
  );
}

function resultCode(program: Program, checks: CheckedCall): Code {
  const { js } = program;
  if (checks.returnValue === undefined) return js`return result;`;
  const skip = skipIfValid(program, checks.returnValue.plan, js`result`, js`return result;`);
  if (skip === undefined) return js`return ${checks}.result(result, this, undefined);`;
  // An object may be a promise or a stream, whose content is what counts.
  const check = (async: boolean): Code => js`if (typeof result !== 'object') {
      ${skip}
    }
    return ${checks}.result(result, this, undefined, ${async});`;
  if (checks.model.delivery !== 'promise') return check(false);
  return js`if (!(result instanceof Promise)) return ${checks}.result(result, this, undefined);
    return result.then((result) => {
      ${check(true)}
    });`;
}
