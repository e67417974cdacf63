import { AsyncResource } from 'node:async_hooks';
import { isObservable } from 'rxjs';
import type { Validator } from '../../../lib/index.js';
import type { RoutePlan } from '../handlers/plan-route.js';
import type { MessageType } from './message-types.js';
import { checkedStream } from './request-stream.js';
import { Completion } from './zero-values.js';

/** How violations are reported, where that differs from the plan. */
export interface Report {
  readonly places?: RoutePlan['places'];
  /** The index of an argument that is checked later, or not at all. */
  readonly skipped?: number;
}

interface GrpcRoute {
  readonly plan: RoutePlan;
  readonly setup: { readonly validator: Validator };
  readonly grpcRequests?: ReadonlyMap<string, MessageType> | undefined;
}

/** Binds the arguments of a gRPC method by `bind`: at once for one message, and for a stream as each comes. */
export function bindGrpc(
  { plan, setup, grpcRequests }: GrpcRoute,
  args: unknown[],
  context: readonly unknown[],
  sent: readonly unknown[],
  bind: (args: unknown[], sent: readonly unknown[], report?: Report) => Promise<void> | undefined,
): Promise<void> | undefined {
  const path = (context[2] as { getPath?(): string } | undefined)?.getPath?.();
  const type = grpcRequests?.get(path as string);
  const completion = new Completion(setup.validator, !plan.settings.partial);
  const { stream } = plan;
  if (stream === undefined) {
    const completed = plan.args.map(({ index, place, shape, reading }, position) => {
      if (reading !== 'sent' || args[index] !== sent[position]) return sent[position];
      return (args[index] =
        place?.key === undefined
          ? completion.message(args[index], type, shape)
          : completion.field(args[index], type?.get(place.key), shape));
    });
    return bind(args, completed);
  }
  const { index, shape, reading } = stream;
  const messages = args[index];
  const [item] = shape.containerElements ?? [];
  // `Each` is about the messages as a list, and other rules are about each message.
  const bindOne = async (message: unknown, count: number): Promise<unknown> => {
    const completed = completion.message(message, type, item ?? shape);
    const one = args.with(index, item ? [completed] : completed);
    const places = plan.places.with(index, {
      in: 'body',
      ...(item && { key: String(count), replaces: 2 }),
    });
    await bind(
      one,
      plan.args.map((each) => one[each.index]),
      { places },
    );
    return item ? (one[index] as unknown[])[0] : one[index];
  };
  const rest = args.with(index, undefined);
  const finish = (): undefined => {
    rest.forEach((each, at) => (args[at] = each));
    args[index] =
      isObservable(messages) && reading === 'sent'
        ? checkedStream(messages, AsyncResource.bind(bindOne))
        : messages;
    return undefined;
  };
  return bind(rest, sent, { skipped: index })?.then(finish) ?? finish();
}
