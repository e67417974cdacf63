import type { ValueKind } from '../declare/constraint-types.js';
import { ANY } from '../shape/checks.js';
import { conjunctsOf, kindsOfAll, type Condition, type Constraints } from '../shape/constraints.js';
import type { Element, Form } from '../shape/shape.js';
import type { ValueType } from '../shape/value-types.js';

/**
 * The form that an element has before `Each`, `Valid`, `Tuple` and `AnyOf` narrow it. This is the one
 * order of precedence: the type that is named, a rule that only a list can have, and then the only
 * type that can pass the constraints.
 */
export function ownForm({ namedType, checks, wire, constraints, allowsAny }: Element): Form {
  if (namedType !== undefined) return formOfType(namedType);
  const slots = checks.flatMap((check) => (check.kind === 'contents' ? [check.slot] : []));
  if (wire.separator || slots.includes('each') || checks.some(({ kind }) => kind === 'tuple'))
    return { kind: 'list', type: 'array' };
  if (slots.length > 0)
    return slots.some((slot) => typeof slot === 'string')
      ? ANY
      : { kind: 'object', type: undefined };
  const [kind, other] = (!allowsAny && impliedKinds(constraints)) || [];
  if (kind !== undefined && kind !== 'object' && other === undefined)
    return formOfType({ kind, type: undefined });
  const choices = conjunctsOf(constraints).flatMap(
    ({ definition, attributes }) => definition.choices?.(attributes) ?? [],
  );
  return choices.length > 0 ? { kind: 'enum', choices } : ANY;
}

function formOfType({ kind, type }: ValueType): Form {
  if (kind === 'class' || kind === 'object')
    return { kind: 'object', type: kind === 'class' ? type : undefined };
  if (kind === 'array' || kind === 'set') return { kind: 'list', type: kind };
  return kind === 'map' ? { kind: 'record', isMap: true } : { kind: 'scalar', type: kind };
}

/** Conditional constraints tell the kind where no others do, and where they agree on one. */
function impliedKinds(constraints: Constraints): readonly ValueKind[] | undefined {
  const under = (condition: Condition | undefined): readonly ValueKind[] | undefined =>
    kindsOfAll(constraints.filter((each) => each.condition === condition));
  const always = under(undefined);
  if (always?.length === 1) return always;
  const named = new Set(
    constraints.flatMap(({ condition }) => (condition && under(condition)) ?? []),
  );
  return named.size === 0 ? always : [...named];
}
