// A handler that answers by itself, through the server's own objects, is past our reach.
import type { ServerResponse } from 'node:http';
import { resultSchemaOf, type Handler } from '../../../lib/spi.js';
import { isObject } from '../../http/origin.js';
import { watchRawBody } from '../../http/raw-body.js';
import type { OwnAnswer } from './sending.js';

const CAUSES = {
  Res: 'it answers through @Res(). Return the result, with @Res({ passthrough: true }) for headers',
  Ack: 'it answers through @Ack(). Return the result',
};

/** Calls a handler, and may replace its arguments. */
export type Watcher = (args: unknown[], call: () => unknown) => unknown;

/** Rules that cannot apply are named at once. Otherwise only an object that leaves is worth a warning. */
export function ownAnswerWatcher(
  { index, decorator, passesThrough }: OwnAnswer,
  caller: Handler,
  strips: boolean,
): Watcher | undefined {
  const warn = (): void => caller.warnOfBypass(CAUSES[decorator]);
  const hasRules = resultSchemaOf(caller) !== undefined;
  if (hasRules && !passesThrough) return void warn();
  if (!hasRules && !strips) return undefined;
  return (args, call) => {
    const given = args[index];
    if (typeof given === 'function') {
      args[index] = (...values: unknown[]): unknown => {
        if (values.flat().some((each) => isObject(each) && !ArrayBuffer.isView(each))) warn();
        return (given as (...values: unknown[]) => unknown)(...values);
      };
    }
    if (!isObject(given)) return call();
    const endWatch = watchRawBody((given.raw ?? given) as ServerResponse, warn);
    if (!passesThrough) return call();
    // From then on it is Nest that writes.
    let result: unknown;
    try {
      result = call();
      return result instanceof Promise ? result.finally(endWatch) : result;
    } finally {
      if (!(result instanceof Promise)) endWatch();
    }
  };
}
