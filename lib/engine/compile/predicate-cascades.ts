// The statements of a predicate that follow `Valid` into an object.
import type { Code } from '../../declare/constraint-types.js';
import type { Class } from '../../report/values.js';
import type { DispatchCase, DispatchOp, EnterOp, Plan } from '../plan/ops.js';
import { flatten, hasEntered, type Scanning, type Subject, type Writer } from './predicate-host.js';

export function enterCode(
  writer: Writer,
  { type, maxDepth, body, otherwise }: EnterOp,
  subject: Subject,
): Code {
  const { js } = writer;
  const made = writer.program.variable('constructor');
  const hasRoom = maxDepth === undefined ? js`` : js` && ${writer.depthOf(subject)} <= ${maxDepth}`;
  return js`const ${made} = ${subject.value}?.constructor;
      if ((${made} === ${Object} || ${made} === ${type})${hasRoom}) {
        ${writer.plan(body, inside(subject, type))}
      } else {
        ${writer.unusual(otherwise, subject)}
      }`;
}

/** Each case reads `constructor` for itself, so that V8 sees few shapes at each place. */
export function dispatchCode(
  writer: Writer,
  { discriminator, cases, otherwise }: DispatchOp,
  subject: Subject,
): Code {
  const { js, program } = writer;
  const { value } = subject;
  const { scanning } = writer.host;
  if (scanning === undefined) return writer.giveUp();
  writer.descents++;
  const [label, made] = program.variables('dispatch', 'constructor');
  const branches = cases.map((each) => {
    const branch = js`const ${made} = ${value}?.constructor;
        if (${made} === ${Object} || ${made} === ${each.type}) {
          ${inPlaceCode(writer, each, subject, scanning) ?? writer.call(each.predicate, subject)}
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
      ${writer.unusual(otherwise, subject)}
    }`;
}

/** A class's rules in place of a call, if they do not recur and there is room for them. */
function inPlaceCode(
  writer: Writer,
  { type, plan }: DispatchCase,
  subject: Subject,
  { maxDepth }: Scanning,
): Code | undefined {
  const { program } = writer;
  // Planning a class takes time, and is not done for one that cannot fit.
  const rules = hasEntered(subject, type) || !program.reserve(1) ? undefined : plan();
  if (rules === undefined || !program.reserve(flatten(rules).length)) return undefined;
  return objectCode(writer, type, rules, subject, maxDepth);
}

/** The rules of an object that is checked by a function of its own in a report. */
export function objectCode(
  writer: Writer,
  type: Class,
  plan: Plan,
  subject: Subject,
  maxDepth: number,
): Code {
  const { js, callbacks } = writer;
  const within = inside(subject, type);
  const rules = writer.plan(plan, within);
  // An entry point enters no class twice, so no cycle can close within it.
  const mayRepeatCallbacks = writer.host.depth !== undefined && writer.callbacks > callbacks;
  return js`${writer.require(js`${writer.depthOf(subject)} < ${maxDepth}`)}
      ${mayRepeatCallbacks ? writer.trackAncestors(within) : js``}
      ${rules}`;
}

/** The values of a tag that `taggedClass` reads as this text. */
function spellingsOf(tag: string): unknown[] {
  return [tag, ...[Number(tag), true, false].filter((other) => String(other) === tag)];
}

function inside(subject: Subject, type: Class): Subject {
  const { value, entered } = subject;
  return { ...subject, bean: value, entered: [...entered, { value, type }] };
}
