import { targetOf } from '../declare/composition.js';
import { ruleName, type Declaration } from '../declare/declarations.js';
import type { MemberDeclarations } from '../declare/store.js';
import { isObservable, type Class } from '../report/values.js';
import { hasRules, shapeOf } from '../shape/checks.js';
import type { CallModel, ExecutableModel } from '../shape/members.js';
import { emittedValueType } from '../shape/value-types.js';
import { GETTER_NAME } from '../sources/member-lookup.js';
import type { Build, Layer } from './context.js';
import { buildElement } from './element.js';

/** What one class of a hierarchy declares on a method. */
export interface MethodLayer {
  readonly declaredBy: Class | undefined;
  readonly member: MemberDeclarations;
  /** The ancestor whose method this one replaces. */
  readonly overrides: Class | undefined;
  /** The function that the rules stand on, where that may not be the one that is called. */
  readonly written?: ExecutableFacts['written'];
}

export interface ExecutableFacts {
  readonly kind: ExecutableModel['kind'];
  readonly type: Class | undefined;
  readonly name: string;
  readonly label: string;
  readonly isAccessor: boolean;
  /** The function as written; `undefined` for an accessor without a setter. */
  readonly written: { readonly length: number } | undefined;
  readonly parameterTypes: readonly unknown[] | undefined;
  readonly returnType: unknown;
}

/** A layer's rules, sorted by what they check. */
export interface Sorted extends MethodLayer {
  readonly names: string[];
  readonly parameters: Declaration[][];
  readonly crossParameter: Declaration[];
  readonly returns: Declaration[];
}

type CallBuilder = (build: Build, facts: ExecutableFacts, sorted: readonly Sorted[]) => CallModel;

export function buildExecutable(
  build: Build,
  facts: ExecutableFacts,
  layers: readonly MethodLayer[],
): ExecutableModel {
  const { kind, name, label, written, isAccessor, returnType } = facts;
  const sorted = layers.map((layer) => sortRules(build, facts, layer));
  const call = (build.settings.buildCall as CallBuilder | undefined)?.(build, facts, sorted);
  const { parameters = [], crossParameter = shapeOf(label) } = call ?? {};
  const takesNone = call ? parameters.length === 0 : !showsParameter(facts);
  const isGetterMethod = kind === 'method' && takesNone && GETTER_NAME.test(name);
  const delivery = isAccessor || kind === 'constructor' ? 'throw' : deliveryOf(written, returnType);
  const returns = layersOf(sorted, (each) => each.returns);
  const returnValue = buildElement(build, returns, {
    label: isAccessor ? label : `${label}()`,
    member: isAccessor || isGetterMethod ? 'property' : undefined,
    isPromised: isAccessor && returnType === Promise,
    emittedType: delivery === 'throw' ? emittedValueType(returnType) : undefined,
  });
  return {
    kind,
    name,
    label,
    getter: isAccessor ? 'accessor' : isGetterMethod ? 'method' : undefined,
    parameters,
    parameterTypes: Object.freeze(parameters.map(({ index }) => facts.parameterTypes?.[index])),
    crossParameter,
    returnValue,
    delivery,
    returnType,
    hasParameterRules: hasRules(crossParameter) || parameters.some(({ shape }) => hasRules(shape)),
    hasReturnRules: hasRules(returnValue),
  };
}

function showsParameter({ written, parameterTypes = [] }: ExecutableFacts): boolean {
  const text = written === undefined ? '' : Function.prototype.toString.call(written);
  return parameterTypes.length > 0 || /^[^(]*\(\s*[^\s)/]/.test(text);
}

export function layersOf(
  sorted: readonly Sorted[],
  pick: (layer: Sorted) => Declaration[] | undefined,
): Layer[] {
  return sorted.map((layer) => ({ declaredBy: layer.declaredBy, rules: pick(layer) ?? [] }));
}

function sortRules(
  build: Build,
  { label, isAccessor }: ExecutableFacts,
  layer: MethodLayer,
): Sorted {
  const parameters = Array.from(layer.member.parameters, (rules) => [...(rules ?? [])]);
  const sorted: Sorted = { ...layer, names: [], parameters, crossParameter: [], returns: [] };
  for (const rule of layer.member.rules) {
    if (rule.kind === 'returns') sorted.returns.push(...rule.rules);
    else if (rule.kind === 'crossParameter') {
      for (const inner of rule.rules) {
        if (inner.kind === 'constraint') sorted.crossParameter.push(inner);
        else {
          const text = `CrossParameter takes constraints. Put ${ruleName(inner)} on a parameter`;
          build.fault('INVALID_TARGET', label, text);
        }
      }
    } else if (rule.kind !== 'params') {
      const isChoice = rule.kind === 'constraint' && !isAccessor;
      const target = isChoice ? build.attempt(() => targetOf(rule, label)) : 'element';
      if (target === 'element') sorted.returns.push(rule);
      else if (target === 'parameters') sorted.crossParameter.push(rule);
      else if (target === 'both') {
        const name = ruleName(rule);
        const text = `${name} can check the arguments or the result. Write CrossParameter(${name}()) or Returns(${name}())`;
        build.fault('INVALID_TARGET', label, text);
      }
    }
  }
  return sorted;
}

function deliveryOf(written: unknown, returnType: unknown): ExecutableModel['delivery'] {
  const tag = Object.prototype.toString.call(written);
  if (tag === '[object AsyncGeneratorFunction]') return 'async-iterator';
  if (tag === '[object AsyncFunction]' || returnType === Promise) return 'promise';
  return typeof returnType === 'function' && isObservable(returnType.prototype)
    ? 'observable'
    : 'throw';
}
