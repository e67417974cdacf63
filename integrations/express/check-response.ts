import type { Response } from 'express';
import { hasSuccessBody, watchRawBody } from '../http/raw-body.js';
import type { Accepted } from './route.js';

/** The responses whose result a `validate` or a `handle` answers for. */
const declared = new WeakSet<Response>();

export function markAsDeclared(res: Response): void {
  // Only a `validate` that is watching asks.
  if (Object.hasOwn(res, 'json')) declared.add(res);
}

/** Express 4 still takes a status before or after the body. */
function bodyIn(args: readonly unknown[], res: Response): unknown {
  if (args.length !== 2 || !('sendfile' in res)) return args[0];
  const [status, body] = typeof args[1] === 'number' ? args.toReversed() : args;
  res.statusCode = status as number;
  return body;
}

/**
 * Has all that a route sends with a 2xx status checked, or warns of it. Gives the function that ends
 * this. Others may have wrapped the methods since, so ours stay in place.
 */
export function checkResponse(
  { handler, call, fail }: Accepted,
  res: Response,
  isDeclared: boolean,
): () => void {
  let isOver = false;
  const isIdle = (): boolean => isOver || (!isDeclared && declared.has(res));
  const endWatch = watchRawBody(res, () => {
    if (!isIdle())
      handler.warnOfBypass('it writes JSON as text. Send the data with res.json', call);
  });
  // `send` hands an object to `json`.
  for (const sender of ['json', 'jsonp'] as const) {
    const original = res[sender]?.bind(res);
    const send = (body: unknown): Response => {
      endWatch();
      return original(body);
    };
    res[sender] = (...args: unknown[]) => {
      const body = bodyIn(args, res);
      if (isIdle() || !hasSuccessBody(res)) return send(body);
      try {
        const checked = handler.checkResult(null, body, call);
        const isPending = typeof (checked as PromiseLike<unknown> | undefined)?.then === 'function';
        if (!isPending) return send(checked);
        Promise.resolve(checked).then(send).catch(fail);
      } catch (error) {
        fail(error);
      }
      return res;
    };
  }
  if (isDeclared) declared.add(res);
  return () => {
    isOver = true;
    if (isDeclared) declared.delete(res);
  };
}
