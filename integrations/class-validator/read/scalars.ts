import { isObject } from '../../http/origin.js';

const { Buffer: NodeBuffer } = globalThis as { Buffer?: BufferConstructor };

/** The types to which class-transformer converts any value. */
export function isScalarType(type: unknown): boolean {
  return (
    type === String ||
    type === Number ||
    type === Boolean ||
    type === Date ||
    (type === NodeBuffer && type !== undefined)
  );
}

export function scalarOf(type: unknown, value: unknown): unknown {
  if (type === Date) return new Date(value as string);
  if (type !== NodeBuffer) return (type as (value: unknown) => unknown)(value);
  // Any other object with a `length` would have that much memory filled.
  const hasBytes =
    !isObject(value) ||
    ArrayBuffer.isView(value) ||
    (Array.isArray(value.data) && !('length' in value));
  if (!hasBytes) throw new TypeError('An object is no Buffer.');
  return NodeBuffer?.from(value as string);
}
