import type { Code } from '../../declare/constraint-types.js';
import type { EntryPlan } from '../plan/ops.js';
import { ownError } from '../run/run.js';
import type { Program } from './code.js';
import type { Predicates } from './predicate.js';
import { entryReport, type Explainer } from './report.js';

/** What a function adds around the validation of its `subject`. */
export interface Surroundings {
  /** Statements that may replace `subject`. */
  readonly before?: Code;
  /** The result for a valid subject. */
  readonly accepted: Code;
  /** The result for any other, given the expression for its violations. */
  readonly reported?: (found: Code) => Code;
}

/**
 * The body of a function that has the parameters of an entry point. It tries the predicate, and
 * makes a report only if that does not accept the subject.
 */
export function entryPointBody(
  program: Program,
  predicates: Predicates,
  explain: Explainer,
  entry: EntryPlan,
  { before = program.js``, accepted, reported = (found) => found }: Surroundings,
): Code {
  const { js } = program;
  program.declare(entryReport(program, entry, explain));
  return js`let scan;
    scanning: try {
      ${before}
      ${predicates.ofEntryPoint(program, entry.plan, js`break scanning;`)}
      scan?.close();
      return ${accepted};
    } catch (error) {
      scan?.close();
      throw ${ownError}(error);
    }
    return ${reported(js`report(subject, bean, options, async, scan?.abandon())`)};`;
}
