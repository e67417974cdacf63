import type { Program } from '../engine/compile/code.js';
import type { EntryPoint } from '../engine/plan/ops.js';
import { NONE, ownError } from '../engine/run/run.js';
import type { Violation } from '../report/violation.js';
import { conversionCode, type Converter } from './converter.js';

interface Bound<Value> {
  value: Value;
  violations: Violation[];
}

/** Converts and checks. It gives a promise only if `async` is set and an async check is met. */
export type BindFunction<Value = unknown> = (
  ...call: Parameters<EntryPoint>
) => Bound<Value> | Promise<Bound<Value>>;

function resultOf<Value>(
  value: Value,
  found: ReturnType<EntryPoint>,
): ReturnType<BindFunction<Value>> {
  if (!Array.isArray(found)) return found.then((violations) => resultOf(value, violations));
  return { value, violations: found.length === 0 ? [] : found };
}

/** Validation sees the whole of the converted value, as it would an object that a program made. */
export function bindFunction<Value>(
  program: Program | undefined,
  convert: Converter | undefined,
  validate: EntryPoint,
): BindFunction<Value> {
  if (program === undefined) {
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
  const { js } = program;
  return program.run(js`function bindValid(value, bean, options, async) {
    try {
      ${conversionCode(program, convert, js`value`, js`0`)}
    } catch (error) {
      throw ${ownError}(error);
    }
    const found = ${validate}(value, bean, options, async);
    return found === ${NONE} ? { value, violations: [] } : ${resultOf}(value, found);
  }`);
}
