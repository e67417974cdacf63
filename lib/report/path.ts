import { linksOf, SELF_STEP, type ElementStep, type Link, type PathLink } from './path-link.js';
import { argumentError, INSPECT, textOf, type Class } from './values.js';

/** What a path node stands for. */
export type NodeKind =
  | 'bean'
  | 'property'
  | 'method'
  | 'constructor'
  | 'parameter'
  | 'cross-parameter'
  | 'return-value'
  | 'container-element';

/** One step of a path. A position in a container sits on the node after the container's. */
export interface PathNode {
  readonly kind: NodeKind;
  readonly name: string | null;
  readonly inIterable: boolean;
  readonly index: number | null;
  readonly key: unknown;
  /** The class of the container that holds this node, and which of its slots. */
  readonly container: Class | null;
  readonly slot: number | null;
  readonly parameterIndex: number | null;
  /** Of a method or constructor: the emitted types, `undefined` where there are none. */
  readonly parameterTypes: readonly unknown[] | null;
  /** The value at this node. Not enumerable, so that logs do not show it. */
  readonly value: unknown;
  /** Returns the node if it is of this kind, and throws otherwise. */
  as(kind: NodeKind): PathNode;
}

/** Where a violation lies. `String(path)` reads like `place.order.lines[1].sku`. */
export interface Path extends Iterable<PathNode> {
  readonly length: number;
  readonly root: PathNode;
  readonly leaf: PathNode;
  /** An RFC 6901 pointer into the object as it is sent, by wire names. For arguments it starts at theirs. */
  readonly pointer: string;
  /** A negative index counts from the end. Throws if there is no such node. */
  at(index: number): PathNode;
  toString(): string;
  toJSON(): string;
}

class Node implements PathNode {
  readonly kind: NodeKind;
  readonly name: string | null;
  readonly inIterable: boolean;
  readonly index: number | null;
  readonly key: unknown;
  readonly container: Class | null;
  readonly slot: number | null;
  readonly parameterIndex: number | null;
  readonly parameterTypes: readonly unknown[] | null;
  readonly #value: unknown;

  constructor({ hop: { step, value }, place }: Segment) {
    const element = place?.step as ElementStep | undefined;
    this.kind = step.kind;
    this.name = step.kind === 'bean' ? null : step.name;
    this.inIterable = element !== undefined && element.position !== 'plain';
    this.index = element?.position === 'indexed' ? (place?.key as number) : null;
    this.key = element?.position === 'keyed' ? place?.key : null;
    this.container = element?.container ?? null;
    this.slot = element?.slot ?? null;
    this.parameterIndex = step.kind === 'parameter' ? (step.parameterIndex ?? null) : null;
    this.parameterTypes = 'parameterTypes' in step ? step.parameterTypes : null;
    this.#value = value;
    Object.freeze(this);
  }

  get value(): unknown {
    return this.#value;
  }

  as(kind: NodeKind): PathNode {
    if (kind !== this.kind) throw argumentError(`This is a ${this.kind} node, not a ${kind} node.`);
    return this;
  }
}

/** A hop that shows as a node, and the container hop that gives it its position. */
interface Segment {
  readonly hop: Pick<PathLink, 'step' | 'value'>;
  readonly place: Link;
}

function segmentsOf(link: Link): Segment[] {
  const hops = linksOf(link).filter(({ step }) => step !== SELF_STEP);
  const segments: Segment[] = [];
  let place: Link;
  hops.forEach((hop, index) => {
    const { step } = hop;
    const next = hops[index + 1]?.step.kind;
    if (step.kind === 'container-element') {
      if ((next === 'bean' || next === 'property') && !step.explicit) place = hop;
      else if (step.name !== null || step.position !== 'plain') {
        // A node that a class-level constraint adds takes over the position of the object.
        segments.push({ hop, place: step.position === 'plain' ? (place ?? hop) : hop });
        place = undefined;
      }
    } else if (step.kind !== 'bean' || next === undefined) {
      segments.push({ hop, place });
      place = undefined;
    }
  });
  if (segments.length > 0) return segments;
  return [{ hop: { step: { kind: 'bean' }, value: link?.value }, place: undefined }];
}

/** An element that its extractor gave no name is no node, though its position shows in the text. */
function isNameless(step: PathLink['step']): boolean {
  return step.kind === 'container-element' && step.name === null;
}

function positionText({ step, key }: PathLink): string {
  const { position, slotName } = step as ElementStep;
  if (position === 'plain') return '';
  const label = position === 'iterable' || key === null || key === undefined ? '' : textOf(key);
  return `${slotName === null ? '' : `<${slotName}>`}[${label}]`;
}

const INDEX_PARTS = Array.from({ length: 100 }, (_, index) => `/${index}`);

function pointerPart({ step, key, ordinal }: PathLink): string {
  if (step.kind === 'property' || step.kind === 'parameter')
    return (step.pointerPart ??= escapedPart(step.wireName ?? step.name));
  if (step.kind !== 'container-element' || step.position === 'plain') return '';
  const token = step.position === 'iterable' ? ordinal : key;
  return typeof token === 'number'
    ? (INDEX_PARTS[token] ?? `/${token}`)
    : escapedPart(textOf(token));
}

function escapedPart(token: string): string {
  return `/${/[~/]/.test(token) ? token.replaceAll('~', '~0').replaceAll('/', '~1') : token}`;
}

export class LinkedPath implements Path {
  readonly #link: Link;
  #nodes: readonly PathNode[] | undefined;

  constructor(link: Link) {
    this.#link = link;
  }

  #list(): readonly PathNode[] {
    return (this.#nodes ??= segmentsOf(this.#link)
      .filter(({ hop: { step } }, index) => index === 0 || !isNameless(step))
      .map((segment) => new Node(segment)));
  }

  get length(): number {
    return this.#list().length;
  }

  get root(): PathNode {
    return this.at(0);
  }

  get leaf(): PathNode {
    return this.at(-1);
  }

  get pointer(): string {
    let pointer = '';
    for (let link = this.#link; link !== undefined; link = link.parent)
      pointer = pointerPart(link) + pointer;
    return pointer;
  }

  at(index: number): PathNode {
    const node = Number.isInteger(index) ? this.#list().at(index) : undefined;
    if (node === undefined) {
      throw new RangeError(`The path has ${this.length} nodes, and none at index ${index}.`);
    }
    return node;
  }

  [Symbol.iterator](): Iterator<PathNode> {
    return this.#list()[Symbol.iterator]();
  }

  toString(): string {
    let text = '';
    for (const { hop, place } of segmentsOf(this.#link)) {
      if (place !== undefined) text += positionText(place);
      const name = hop.step.kind === 'bean' ? null : hop.step.name;
      if (name !== null) text += text === '' ? name : `.${name}`;
    }
    return text;
  }

  toJSON(): string {
    return this.toString();
  }

  [INSPECT](): string {
    return `Path ${JSON.stringify(this.toString())}`;
  }
}
