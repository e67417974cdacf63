import type { Message, MessageSubject } from '../../messages/types.js';
import type { MemberStep } from '../../report/path-link.js';
import type { Attributes } from '../../report/values.js';
import type { ViolationDraft } from '../../report/violation.js';
import type { ConstraintModel } from '../../shape/constraints.js';
import type { Shape } from '../../shape/shape.js';
import type { CheckEnvironment } from './environment.js';

/** What a validator may change about a violation's text. */
export interface Wording {
  readonly message?: string;
  readonly expressions?: MessageSubject['expressions'];
  readonly parameters?: Attributes;
  readonly variables?: Attributes;
  readonly dynamicPayload?: unknown;
}

const NO_PAYLOAD = Object.freeze([]);

function toDraft(
  { messages }: CheckEnvironment,
  subject: MessageSubject,
  dynamicPayload?: unknown,
): ViolationDraft {
  const { constraint, message, attributes, payload } = subject;
  const template = typeof message === 'string' ? message : `{${constraint}.message}`;
  return {
    constraint,
    template,
    attributes,
    payload,
    dynamicPayload,
    render: messages.renderer(subject),
  };
}

export function draftOf(
  environment: CheckEnvironment,
  constraint: ConstraintModel,
  wording: Wording = {},
): ViolationDraft {
  const { definition, shownAttributes: attributes, payload, message } = constraint;
  const { dynamicPayload, ...text } = wording;
  const subject: MessageSubject = {
    constraint: definition.name,
    message,
    variant: definition.messageVariant?.(attributes),
    attributes,
    payload,
    syntax: wording.message === undefined ? constraint.messageSyntax : undefined,
    bundles: definition.messages,
    expressions: 'properties',
    ...text,
  };
  return toDraft(environment, subject, dynamicPayload);
}

/** A violation that the engine raises without a declared constraint. */
export function builtInDraft(
  environment: CheckEnvironment,
  constraint: string,
  attributes: Attributes,
  variant?: string,
  message: Message = `{${constraint}.message}`,
): ViolationDraft {
  return toDraft(environment, {
    constraint,
    message,
    variant,
    attributes: Object.freeze(attributes),
    payload: NO_PAYLOAD,
    expressions: 'properties',
  });
}

/** Words the element's `Label`, if it has one. */
export function labelOf({ messages }: CheckEnvironment, { wire }: Shape): MemberStep['label'] {
  return wire.title && messages.phrase(wire.title);
}
