// The statements of a predicate that walk through containers.
import type { Code } from '../../declare/constraint-types.js';
import { isMap, isPlainObject, isSet } from '../../report/values.js';
import type { EachOp, Plan } from '../plan/ops.js';
import { holdsForArrays } from '../plan/type-guards.js';
import { ORDINARY_LENGTH } from '../run/extraction.js';
import { MEMORABLE_WORK } from '../run/graph.js';
import { flatten, hasEntered, type Subject, type Writer } from './predicate-host.js';
import { isPresentCode, type Term } from './value-test.js';

/** Whether the items of a container lead back to a class that is being checked. */
function recurs({ body }: EachOp, subject: Subject): boolean {
  return flatten(body).some(
    (op) => op.op === 'dispatch' && op.cases.some(({ type }) => hasEntered(subject, type)),
  );
}

/** `terms` come before the loop. For an array, most of them need no test. */
export function eachCode(
  writer: Writer,
  op: EachOp,
  terms: readonly Term[],
  subject: Subject,
): Code {
  const { js, program } = writer;
  const { scanning } = writer.host;
  const { value } = subject;
  writer.descents++;
  if (op.arrayStep === undefined) {
    return js`${writer.terms(terms, value)}
        if (${op.testsNull ? js`true` : isPresentCode(program, value)}) {
          ${scanning && op.builtInSlot ? writer.call(() => scanning.ofCollection(op), subject) : writer.giveUp()}
        }`;
  }
  // A function for the list, rather than for the class, saves a call at each leaf of a tree.
  const items =
    scanning && recurs(op, subject)
      ? js`if (${value}.length > 0) {
          ${writer.call(() => scanning.ofContainer(op), subject)}
        }`
      : loopCode(writer, op.body, subject);
  const before = terms.map(({ op }) => (op.op === 'guard' ? { ...op, body: [] } : op));
  return js`if (Array.isArray(${value})) {
      ${writer.terms(
        terms.filter((term) => !holdsForArrays(term.op)),
        value,
      )}
      ${items}
    } else {
      ${writer.unusual([...before, { ...op, arrayStep: undefined }], subject)}
    }`;
}

function loopCode(writer: Writer, body: Plan, subject: Subject): Code {
  const { js, program, descents } = writer;
  const { value } = subject;
  const [index, length, item] = program.variables('index', 'length', 'item');
  const rules = writer.plan(body, { ...subject, value: item, repeats: true, isLast: false });
  const longest = subject.repeats ? MEMORABLE_WORK : ORDINARY_LENGTH;
  let isAffordable = js`${length} <= ${longest}`;
  if (writer.host.scanning && subject.repeats) {
    // Short lists are free only if nothing lies below them, or their lengths would multiply.
    writer.needsScan = true;
    const pays = js`scan.affords(${value}, ${length})`;
    isAffordable = writer.descents === descents ? js`${isAffordable} || ${pays}` : pays;
  }
  // A callback may add to the list, and a report would then check those items too.
  return js`const ${length} = ${value}.length;
      ${writer.require(isAffordable)}
      for (let ${index} = 0; ${index} < ${length}; ${index}++) {
        const ${item} = ${value}[${index}];
        ${rules}
      }
      ${writer.descents > descents || writer.callbacks > 0 ? writer.require(js`${value}.length === ${length}`) : js``}`;
}

/** The walk through a Set, a Map or a record. Anything else may be read only once. */
export function collectionCode(
  writer: Writer,
  { builtInSlot: slot, body }: EachOp,
  subject: Subject,
): Code {
  const { js } = writer;
  const { fail } = writer.host;
  const { value } = subject;
  const rules = (): Code => writer.plan(body, { ...subject, value: js`item` });
  const over = (type: unknown, isReal: unknown, items: Code): Code =>
    js`if (${value}.constructor === ${type} && ${isReal}(${value})) {
        ${writer.require(js`scan.affords(${value}, ${value}.size)`)}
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
      ${writer.require(js`scan.affords(${value}, size)`)}
    } else ${fail}`;
}
