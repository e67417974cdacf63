import { innerRules, type Declaration } from '../declare/declarations.js';
import { calling, ValidationError } from '../report/errors.js';
import { sameRules } from '../shape/equality.js';
import type { CallModel, ParameterModel } from '../shape/members.js';
import { emittedValueType } from '../shape/value-types.js';
import { overridingSignature, signatureOf } from '../sources/signature.js';
import { siblingCodeOf, type Build } from './context.js';
import { wireNameBy } from './conventions.js';
import { buildElement } from './element.js';
import { layersOf, type ExecutableFacts, type Sorted } from './executable.js';

/** The rules on the arguments of a method or constructor. */
export function buildCall(
  build: Build,
  facts: ExecutableFacts,
  sorted: readonly Sorted[],
): CallModel {
  for (const layer of sorted) placeParams(build, facts, layer);
  const inherited = substitutable(build, facts, sorted);
  const parameters = buildParameters(build, facts, inherited, sorted);
  const across = layersOf(inherited, (each) => each.crossParameter);
  const label = `${facts.label}(...)`;
  const crossParameter = buildElement(build, across, { label, target: 'parameters' });
  const call = { parameters, crossParameter };
  return siblingCodeOf(parameters)?.withParameterSiblings(build, call) ?? call;
}

function placeParams(build: Build, { label, written }: ExecutableFacts, layer: Sorted): void {
  for (const rule of layer.member.rules.filter((each) => each.kind === 'params')) {
    const keys = rule.parameters.map(([name]) => name);
    const indexes = indexesOf(build, label, keys, layer.written ?? written);
    rule.parameters.forEach(([name, rules], position) => {
      const index = indexes[position] as number;
      layer.names[index] = name;
      (layer.parameters[index] ??= []).push(...rules);
    });
  }
}

/** The keys of `Params` go by name if the source has all of them, and else, as when minified, by order. */
function indexesOf(
  { settings }: Build,
  label: string,
  keys: readonly string[],
  written: ExecutableFacts['written'],
): number[] {
  const names = written === undefined ? [] : signatureOf(written).map(({ name }) => name);
  const byName = keys.map((key) => names.indexOf(key));
  if (!byName.includes(-1)) return byName;
  // A minifier's names are one or two letters long, and match only by chance.
  const moved = keys.find(
    (key, index) => key.length > 2 && ![-1, index].includes(names.indexOf(key)),
  );
  if (moved !== undefined) {
    settings.warn(
      'PARAMS_BY_ORDER',
      `${label} has no parameter ${keys[byName.indexOf(-1)]}, so the keys of Params go by order, and ` +
        `the rules of ${moved} check another argument. Use the names in the source, or list all in order.`,
    );
  }
  return keys.map((_, index) => index);
}

/**
 * An override must accept what the original accepts. Returns the layers whose parameter rules
 * apply, which leaves out one that merely repeats the original's.
 */
function substitutable(build: Build, facts: ExecutableFacts, sorted: readonly Sorted[]): Sorted[] {
  const { settings } = build;
  const cascades = sorted.filter(({ returns }) => marksCascade(returns));
  if (
    cascades.length > 1 &&
    !facts.isAccessor &&
    !settings.allowMultipleCascadedValidationOnReturnValues
  ) {
    const [first, second] = cascades.map(({ declaredBy }) => declaredBy?.name);
    const text = `both ${first} and ${second} put Valid on the result. Keep the one in ${first}, or set allowMultipleCascadedValidationOnReturnValues`;
    build.fault('INVALID_OVERRIDE', facts.label, text);
  }
  const kept: Sorted[] = [];
  for (const layer of sorted) {
    const declares =
      layer.crossParameter.length > 0 || layer.parameters.some((rules) => rules.length > 0);
    if (!declares) continue;
    if (layer.overrides !== undefined && repeats(build, facts, layer, kept)) continue;
    if (layer.overrides === undefined || settings.allowOverridingMethodAlterParameterConstraint) {
      kept.push(layer);
      continue;
    }
    const text =
      `an override may not add rules to the parameters of ${layer.overrides.name}.${facts.name}. ` +
      `Move them to ${layer.overrides.name}, or set allowOverridingMethodAlterParameterConstraint`;
    build.fault('INVALID_OVERRIDE', `${layer.declaredBy?.name}.${facts.name}`, text);
  }
  return kept;
}

function marksCascade(rules: readonly Declaration[]): boolean {
  return rules.some((rule) => rule.kind === 'valid' || marksCascade(innerRules(rule)));
}

function repeats(
  build: Build,
  facts: ExecutableFacts,
  layer: Sorted,
  above: readonly Sorted[],
): boolean {
  // A scratch build, since faults and warnings are raised when the kept layers are built.
  const scratch = build.scratch();
  const same = (
    pick: (layer: Sorted) => Declaration[] | undefined,
    target: 'element' | 'parameters',
  ): boolean => {
    const place = { label: facts.label, target, member: 'parameter' } as const;
    return sameRules(
      buildElement(scratch, layersOf([layer], pick), place),
      buildElement(scratch, layersOf(above, pick), place),
    );
  };
  const count = Math.max(...[layer, ...above].map(({ parameters }) => parameters.length));
  return (
    same((each) => each.crossParameter, 'parameters') &&
    Array.from({ length: count }).every((_, index) =>
      same((each) => each.parameters[index], 'element'),
    ) &&
    scratch.faults.length === 0
  );
}

function buildParameters(
  build: Build,
  facts: ExecutableFacts,
  ruled: readonly Sorted[],
  all: readonly Sorted[],
): ParameterModel[] {
  const called = facts.written === undefined ? [] : signatureOf(facts.written);
  const original = (ruled[0] ?? (called.at(-1)?.rest ? all[0] : undefined))?.written;
  const listed =
    original === undefined ? called : overridingSignature(signatureOf(original), called);
  const given = all.findLast(({ names }) => names.length > 0)?.names ?? [];
  const count = Math.max(
    listed.length,
    given.length,
    facts.parameterTypes?.length ?? 0,
    ...ruled.map(({ parameters }) => parameters.length),
  );
  // A lone rest parameter where several are declared belongs to another decorator's wrapper.
  const signature = listed.at(-1)?.rest && listed.length < count ? [] : listed;
  const defaults = Array.from(
    { length: count },
    (_, index) => given[index] ?? signature[index]?.name ?? `arg${index}`,
  );
  const names = build.attempt(() => providedNames(build, facts, defaults)) ?? defaults;
  return names.map((name, index) => {
    // Without rules it may be a wrapper's, and then stands for one argument of the emitted type.
    const rest =
      signature[index]?.rest === true &&
      ruled.length > 0 &&
      (given[index] ?? signature[index].name) === signature[index].name;
    const layers = layersOf(ruled, (each) => each.parameters[index]);
    const emittedType = emittedValueType(rest ? undefined : facts.parameterTypes?.[index]);
    const label = `${facts.label}(${name})`;
    const shape = buildElement(build, layers, { label, member: 'parameter', emittedType });
    // `undefined` makes the function use the parameter's default, which is not ours to check.
    const isOptional = shape.presence.isOptional || signature[index]?.hasDefault === true;
    const presence = { ...shape.presence, isOptional };
    const wireName = build.attempt(() => wireNameBy(shape.wire.name, name, shape.label));
    return { index, name, wireName, rest, shape: { ...shape, presence } };
  });
}

function providedNames({ settings }: Build, facts: ExecutableFacts, names: string[]): string[] {
  if (settings.parameterNameProvider === undefined) return names;
  const { type, kind, name, label } = facts;
  const who = `The parameterNameProvider, asked for ${label},`;
  const provided = calling(who, () =>
    settings.parameterNameProvider?.({ type, kind, name, names }),
  );
  if (Array.isArray(provided) && provided.length >= names.length)
    return provided.slice(0, names.length) as string[];
  throw new ValidationError('CALLBACK_FAILED', `${who} must return ${names.length} names.`);
}
