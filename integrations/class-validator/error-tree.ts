import { ValidationError, ValidationTypes } from 'class-validator';
import type { Violation } from '../../lib/index.js';
import type { PipeError, PipeSource } from '../http/pipe-source.js';

export const NAME = 'class-validator';

type NameOf = Parameters<PipeSource['errorsOf']>[1];

/** One level of the tree. */
interface Level {
  readonly property: string;
  readonly value: unknown;
  readonly target: unknown;
}

function levelsOf({ path, rootBean }: Violation, nameOf: NameOf): Level[] {
  const levels: Level[] = [];
  let holder = rootBean;
  const descend = (property: string | undefined, value: unknown): void => {
    if (property !== undefined) levels.push({ property, value, target: holder });
    holder = value;
  };
  for (const { kind, name, index, key, inIterable, parameterIndex, value } of path) {
    if (inIterable) {
      const position: unknown = index ?? key ?? '';
      const items = holder instanceof Set ? [...holder] : holder;
      const item: unknown =
        items instanceof Map
          ? items.get(key)
          : Reflect.get(Object(items) as object, String(position));
      descend(String(position), item);
    }
    if (kind === 'property') descend(name ?? '', value);
    else if (kind === 'parameter') descend(nameOf(parameterIndex ?? 0, name ?? ''), value);
  }
  return levels;
}

function nodeOf({ property, value, target }: Level): PipeError {
  return Object.assign(new ValidationError(), {
    target: target as object,
    value,
    property,
    children: [],
  });
}

/** Builds what the library's `validate` would give, with our own violations in the same form. */
export function errorsOf(violations: readonly Violation[], nameOf: NameOf): PipeError[] {
  const top: PipeError[] = [];
  for (const violation of violations) {
    const { constraint, payload, dynamicPayload, invalidValue } = violation;
    const isTheirs = payload[0] === NAME;
    const levels = levelsOf(violation, nameOf);
    const subject = levels.findLast(({ property }) => !/^\d*$/.test(property))?.property;
    // A fault of a whole object is a node without a property, below that object's.
    if (levels.length === 0 || (isTheirs && constraint === 'unknownValue'))
      levels.push({ property: undefined as never, value: undefined, target: invalidValue });
    let node = { children: top } as PipeError;
    for (const level of levels) {
      const siblings = (node.children ??= []);
      const last = siblings.at(-1);
      const isRepeat = level === levels.at(-1) && last?.constraints?.[constraint] !== undefined;
      node = last && last.property === level.property && !isRepeat ? last : nodeOf(level);
      if (node !== last) siblings.push(node);
    }
    const message = isTheirs || !subject ? violation.message : `${subject} ${violation.message}`;
    node.constraints = { ...node.constraints, [constraint]: message };
    if (!isTheirs) continue;
    if (constraint === ValidationTypes.WHITELIST) node.children = undefined;
    if (dynamicPayload && constraint !== 'transform')
      node.contexts = { ...node.contexts, [constraint]: { ...dynamicPayload } };
  }
  return top;
}
