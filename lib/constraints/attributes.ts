import type { AttributeSpec } from '../declare/constraint-types.js';

/** The attributes of a constraint that has none. */
export type NoAttributes = Record<never, never>;

/** A list attribute, for which one value stands for a list of one. */
export type OneOrMore<Item> = Item | readonly Item[];

/** The default of an upper bound or index that is left open. */
export const UNBOUNDED = 2_147_483_647;

/** The model has already wrapped a single value; this tells the compiler. */
export function listOf<Item>(attribute: OneOrMore<Item>): readonly Item[] {
  return attribute as readonly Item[];
}

export const INCLUSIVE: AttributeSpec<boolean> = { type: 'boolean', default: true };

export function exclusiveVariant({ inclusive }: { inclusive: boolean }): string | undefined {
  return inclusive ? undefined : 'exclusive';
}

export function refuseNegative(attributes: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value < 0) throw new Error(`${name} must not be negative, but is ${value}.`);
  }
}

export function refuseEmpty(name: string, list: readonly unknown[]): void {
  if (list.length === 0) throw new Error(`${name} must list at least one value.`);
}
