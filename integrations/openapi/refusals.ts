import type { Components } from './components.js';
import type { Content, SchemaObject } from './document.js';

const PROBLEM: SchemaObject = {
  type: 'object',
  description: 'An RFC 9457 problem document.',
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    errors: {
      type: 'array',
      items: {
        type: 'object',
        properties: {
          in: { type: 'string', enum: ['body', 'query', 'path', 'header', 'cookie', 'argument'] },
          pointer: { type: 'string', description: 'A JSON Pointer as a URI fragment.' },
          constraint: { type: 'string' },
          attributes: { type: 'object', additionalProperties: true },
          detail: { type: 'string' },
        },
        required: ['in', 'pointer', 'constraint', 'attributes', 'detail'],
      },
    },
    truncated: { type: 'boolean' },
  },
  required: ['type', 'title', 'status'],
};

const MESSAGES: SchemaObject = {
  type: 'object',
  properties: {
    statusCode: { type: 'integer' },
    message: { anyOf: [{ type: 'string' }, { type: 'array', items: { type: 'string' } }] },
    error: { type: 'string' },
  },
  required: ['statusCode', 'message'],
};

/** A problem document, or the status with a list of messages. */
export type RefusalFormat = 'problem' | 'messages';

export function refusalContent(format: RefusalFormat, components: Components): Content {
  return format === 'problem'
    ? { 'application/problem+json': { schema: components.addFixed('ValidationProblem', PROBLEM) } }
    : { 'application/json': { schema: components.addFixed('ValidationMessages', MESSAGES) } };
}
