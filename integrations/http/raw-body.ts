import type { ServerResponse } from 'node:http';

/** JSON with an object in it: as it is, line by line, or as an event. */
const OBJECT_TEXT = /^(?:data:)?[\s[]*\{/m;
const LOOKED_AT = 256;

function holdsObject(chunk: unknown): boolean {
  if (typeof chunk === 'string') return OBJECT_TEXT.test(chunk.slice(0, LOOKED_AT));
  return ArrayBuffer.isView(chunk) && holdsObject(textOf(chunk));
}

function textOf({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Buffer.from(buffer, byteOffset, Math.min(byteLength, LOOKED_AT)).toString('latin1');
}

/** A download is not a result. Nor is a page, whatever its scripts look like. */
function isDocument(response: ServerResponse, chunk: unknown): boolean {
  const text = ArrayBuffer.isView(chunk) ? textOf(chunk) : String(chunk).slice(0, LOOKED_AT);
  const type = String(response.getHeader('content-type') ?? 'json');
  return (
    response.hasHeader('content-disposition') ||
    text.trimStart().startsWith('<') ||
    !/json|^text\/(?:plain|html|event-stream)|octet-stream/i.test(type)
  );
}

export function hasSuccessBody({ statusCode }: Pick<ServerResponse, 'statusCode'>): boolean {
  return statusCode >= 200 && statusCode < 300 && statusCode !== 204 && statusCode !== 205;
}

/**
 * Tells of an object that is written to a response as text, which is too late to check it. It changes
 * nothing of what is sent, and gives the function that ends the watch.
 */
export function watchRawBody(response: ServerResponse, onObject: () => void): () => void {
  let isOver = false;
  for (const name of ['write', 'end'] as const) {
    const original = Reflect.get(response, name) as (...args: unknown[]) => never;
    response[name] = function (this: unknown, ...args: unknown[]): never {
      const [chunk] = args;
      if (!isOver && chunk) {
        isOver = !hasSuccessBody(response) || isDocument(response, chunk);
        if (!isOver && (isOver = holdsObject(chunk))) onObject();
      }
      return original.apply(this, args);
    };
  }
  return () => void (isOver = true);
}
