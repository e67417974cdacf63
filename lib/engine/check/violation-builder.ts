import type { ViolationBuilder } from '../../declare/constraint-types.js';
import {
  PathLink,
  SELF_STEP,
  type ElementStep,
  type Link,
  type MemberStep,
  type Step,
} from '../../report/path-link.js';
import {
  argumentError,
  classOf,
  isObject,
  isPlainObject,
  type Class,
} from '../../report/values.js';
import type { ClassModel } from '../../shape/members.js';
import { labelOf } from './drafts.js';
import type { CheckEnvironment } from './environment.js';

type Relocate = (link: Link) => Link;

interface AddedNode {
  readonly step: Step;
  place?: ElementStep;
  key?: unknown;
}

export class PathBuilder implements ViolationBuilder {
  readonly #nodes: AddedNode[] = [];
  #readsVariables = false;

  constructor(
    private readonly environment: CheckEnvironment,
    private readonly parameterNames: readonly string[] | undefined,
    private readonly commit: (relocate: Relocate, readsVariables: boolean) => void,
  ) {}

  addPropertyNode(name: string): this {
    return this.#add({ step: { kind: 'property', name } });
  }

  addBeanNode(): this {
    return this.#add({ step: { kind: 'bean' } });
  }

  addContainerElementNode(name: string, container?: Class, slot?: number): this {
    const step = {
      ...SELF_STEP,
      name,
      container: container ?? null,
      slot: slot ?? null,
      explicit: true,
    };
    return this.#add({ step, place: step });
  }

  addParameterNode(parameterIndex: number): this {
    if (this.parameterNames === undefined || this.#nodes.length > 0) {
      throw argumentError('addParameterNode must come first, in a cross-parameter constraint.');
    }
    const name = this.parameterNames[parameterIndex];
    if (name === undefined) throw argumentError(`There is no parameter ${parameterIndex}.`);
    return this.#add({ step: { kind: 'parameter', name, parameterIndex } });
  }

  inIterable(): this {
    return this.#place({ position: 'iterable' });
  }

  atIndex(index: number): this {
    return this.#place({ position: 'indexed' }, index);
  }

  atKey(key: unknown): this {
    return this.#place({ position: 'keyed' }, key);
  }

  inContainer(container: Class, slot?: number): this {
    return this.#place({ container, slot: slot ?? null });
  }

  enableExpressions(): this {
    this.#readsVariables = true;
    return this;
  }

  addViolation(): void {
    const nodes = this.#nodes.map((node) => ({ ...node }));
    const relocate: Relocate = (start) =>
      nodes.reduce((link, node) => extend(link, onWire(this.environment, link, node)), start);
    this.commit(relocate, this.#readsVariables);
  }

  #add(node: AddedNode): this {
    if (this.#nodes.at(-1)?.step.kind === 'bean') throw argumentError('A bean node ends the path.');
    this.#nodes.push(node);
    return this;
  }

  #place(change: Partial<ElementStep>, key?: unknown): this {
    const node = this.#nodes.at(-1);
    if (node === undefined) throw argumentError('Add a node before giving its position.');
    node.place = { ...(node.place ?? SELF_STEP), ...change };
    node.key = key ?? node.key;
    return this;
  }
}

/** A validator names a property as the code does, and a violation needs its wire name and label. */
function onWire(environment: CheckEnvironment, link: Link, node: AddedNode): AddedNode {
  const { step, place } = node;
  if (step.kind === 'parameter') {
    const { parameters } = link?.step as MemberStep;
    const { wireName, label = wireName } = parameters?.[step.parameterIndex as number] ?? {};
    return { ...node, step: { ...step, label } };
  }
  if (step.kind !== 'property' || link === undefined) return node;
  const holder =
    place === undefined
      ? link.value
      : Array.isArray(link.value) && (link.value[node.key as number] as unknown);
  const entered = place === undefined ? (link.step as { model?: ClassModel }).model : undefined;
  const isInstance = isObject(holder) && !isPlainObject(holder);
  const model =
    entered ?? (isInstance ? environment.models.withFaults(classOf(holder)) : undefined);
  if (model === undefined) return node;
  const property = model.properties.find(({ name }) => name === step.name);
  const label = property && labelOf(environment, property.shape);
  return { ...node, step: { ...step, wireName: model.wireNameOf(step.name), label } };
}

function extend(link: Link, { step, place, key }: AddedNode): PathLink {
  const parent = step.kind === 'parameter' ? link?.parent : link;
  if (step.kind === 'container-element') return new PathLink(parent, place ?? step, undefined, key);
  if (place !== undefined)
    return new PathLink(new PathLink(parent, place, undefined, key), step, undefined);
  const holder = link?.value;
  const member =
    step.kind === 'parameter' ? step.parameterIndex : step.kind === 'bean' ? undefined : step.name;
  // Only data is read: building a path must not run a getter.
  const value: unknown =
    member !== undefined && isObject(holder)
      ? Object.getOwnPropertyDescriptor(holder, member)?.value
      : holder;
  return new PathLink(parent, step, value);
}
