import type { EntryPoint, Plan } from '../plan/ops.js';
import { NONE, ownError } from '../run/run.js';
import type { Program } from './code.js';
import type { Predicates } from './predicate.js';
import { entryReport, type Begin } from './report.js';

/** Tries the predicate, and makes a report only if that does not accept the value. */
export function compileEntryPoint(
  program: Program,
  predicates: Predicates,
  plan: Plan,
  begin: Begin,
): EntryPoint {
  const { js } = program;
  program.declare(js`const report = ${entryReport(program, plan, begin)};`);
  return program.run(js`function isValid(subject, bean, options, async) {
    let scan;
    scanning: try {
      ${predicates.ofEntryPoint(program, plan, js`break scanning;`)}
      scan?.close();
      return ${NONE};
    } catch (error) {
      scan?.close();
      throw ${ownError}(error);
    }
    return report(subject, bean, options, async, scan?.abandon());
  }`);
}
