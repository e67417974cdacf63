import type { Engine } from '../engine/engine.js';
import type { EntryPlan, EntryPoint } from '../engine/plan/ops.js';
import { ownError } from '../engine/run/run.js';
import type { Violation } from '../report/violation.js';
import { conversionCode, type Converter } from './converter.js';

/** What binding made, and what is wrong with it. Trust `value` only if there is no violation. */
export interface BindResult<Value> {
  readonly value: Value;
  readonly violations: Violation[];
}

/** Converts and checks. It gives a promise only if `async` is set and an async check is met. */
export type BindFunction<Value = unknown> = (
  ...call: Parameters<EntryPoint>
) => BindResult<Value> | Promise<BindResult<Value>>;

function resultOf<Value>(
  value: Value,
  found: ReturnType<EntryPoint>,
): ReturnType<BindFunction<Value>> {
  if (!Array.isArray(found)) return found.then((violations) => resultOf(value, violations));
  return { value, violations: found.length === 0 ? [] : found };
}

/** Validation sees the whole of the converted value, as it would an object that a program made. */
export function interpretBinding<Value>(
  engine: Engine,
  convert: Converter | undefined,
  entry: EntryPlan,
): BindFunction<Value> {
  const validate = engine.entryPoint(entry);
  return (input, bean, options, async) => {
    let value = input;
    try {
      if (input !== undefined && convert !== undefined) value = convert(input, 0);
    } catch (error) {
      throw ownError(error);
    }
    return resultOf(value as Value, validate(value, bean, options, async));
  };
}

/** The same as one function; `undefined` where no code may be generated. */
export function compileBinding<Value>(
  engine: Engine,
  convert: Converter | undefined,
  entry: EntryPlan,
): BindFunction<Value> | undefined {
  const program = engine.program(entry.subject);
  if (program === undefined) return undefined;
  const { js } = program;
  const body = engine.entryPointBody(program, entry, {
    before: conversionCode(program, convert, js`subject`, { depth: js`0`, holder: js`undefined` }),
    accepted: js`{ value: subject, violations: [] }`,
    reported: (found) => js`${resultOf}(subject, ${found})`,
  });
  return program.run(js`function bindValid(subject, bean, options, async) {
    ${body}
  }`);
}
