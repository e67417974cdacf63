// Turns the rules of a route into an OpenAPI operation, whichever framework serves it.
import { STATUS_CODES } from 'node:http';
import { parameterSchemaOf, resultSchemaOf, type Handler } from '../../lib/spi.js';
import { isForm, type Place, type RequestPart } from '../http/request-parts.js';
import { holdsFile, mediaOf, MULTIPART, type BodyParts } from './body.js';
import type { Components } from './components.js';
import {
  hasType,
  type Content,
  type Operation,
  type ParameterObject,
  type ResponseObject,
  type SchemaObject,
} from './document.js';
import { fieldsOf, isSendable, joined, type Field } from './fields.js';
import { freeFormQuery, parameterOf } from './parameters.js';
import { refusalContent, type RefusalFormat } from './refusals.js';

/** An argument that comes from the request. */
export interface RouteInput {
  readonly place: Place;
  readonly index: number;
  /** `undefined` if the argument is not bound. */
  readonly handlerFor: ((bodyIsForm: boolean) => Handler) | undefined;
  /** For a single key: applies what the framework does to it before the rules see it. */
  readonly adjust?: ((field: Field) => Field) | undefined;
}

export interface RouteResult {
  readonly handler: Handler;
  readonly isStripped: boolean;
  /** The items of a stream are sent as one list. */
  readonly collects: boolean;
  /** The media type of a result that is no object. Default: JSON. */
  readonly scalarType?: string;
}

export interface RouteRules {
  readonly inputs: readonly RouteInput[];
  /** The files that are read apart from the body. */
  readonly files?: readonly Field[];
  /** The media types of the body, if the route names them. */
  readonly mediaTypes: readonly string[];
  readonly result: RouteResult | undefined;
  /** The formats of a refusal by its status. There are none if the route answers in its own way. */
  readonly refusals: readonly (readonly [status: number, format: RefusalFormat | undefined])[];
}

/** What the rules say of an operation. */
export interface Described {
  readonly parameters: ParameterObject[];
  readonly requestBody: { required: boolean; content: Content } | undefined;
  readonly success: Content | undefined;
  readonly refusals: Record<string, ResponseObject>;
}

interface PartRules extends BodyParts {
  readonly isRequired: boolean;
}

function rulesOfPart(
  inputs: readonly RouteInput[],
  isText: boolean,
  bodyIsForm: boolean,
  components: Components,
): PartRules {
  const wholes: SchemaObject[] = [];
  const fields: Field[] = [];
  let isRequired = false;
  for (const { place, index, handlerFor, adjust } of inputs) {
    const source = handlerFor && parameterSchemaOf(handlerFor(bodyIsForm), index);
    const schema = source ? components.add(source, isText ? 'text' : 'json') : {};
    const required = source?.required ?? false;
    if (place.key !== undefined) {
      const field = { name: place.key, schema, required };
      fields.push(adjust?.(field) ?? field);
    } else if (Object.keys(schema).length > 0) {
      wholes.push(schema);
      isRequired ||= required;
    }
  }
  return { wholes, fields, isRequired: isRequired || fields.some(({ required }) => required) };
}

function parametersOf(
  part: RequestPart,
  inputs: readonly RouteInput[],
  components: Components,
): ParameterObject[] {
  const { wholes, fields } = rulesOfPart(inputs, true, false, components);
  const objects = wholes.map((each) => components.resolve(each));
  const all = joined([...objects.flatMap(fieldsOf), ...fields], (name) =>
    part === 'header' ? name.toLowerCase() : name,
  );
  const freeForm =
    part === 'query' ? wholes.find((_, index) => !objects[index]?.properties) : undefined;
  return [
    ...all.filter(isSendable).map((field) => parameterOf(part, field)),
    ...(freeForm ? [freeFormQuery(freeForm)] : []),
  ];
}

function requestBodyOf(
  { inputs, files = [], mediaTypes }: RouteRules,
  components: Components,
): Described['requestBody'] {
  const own = inputs.filter(({ place }) => place.in === 'body');
  const partsOf = (bodyIsForm: boolean): PartRules =>
    rulesOfPart(own, bodyIsForm, bodyIsForm, components);
  const isUpload = (): boolean => files.length > 0 || holdsFile(partsOf(false), components);
  const content: Content = {};
  let required = false;
  for (const type of mediaTypes.length > 0
    ? mediaTypes
    : [isUpload() ? MULTIPART : 'application/json']) {
    const parts = partsOf(isForm(type));
    const more = type === MULTIPART ? files : [];
    const media = mediaOf(type, { ...parts, fields: [...parts.fields, ...more] }, components);
    if (media !== undefined) content[type] = media;
    required ||= parts.isRequired || more.some((file) => file.required);
  }
  return Object.keys(content).length > 0 ? { required, content } : undefined;
}

function successOf(result: RouteResult | undefined, components: Components): Content | undefined {
  const source = result && resultSchemaOf(result.handler);
  if (result === undefined || source === undefined) return undefined;
  const schema = components.add(source, result.isStripped ? 'strip' : 'keep');
  if (source.isStream && result.collects)
    return { 'application/json': { schema: { type: 'array', items: schema } } };
  if (Object.keys(schema).every((keyword) => keyword === 'not')) return undefined;
  const isScalar =
    ['string', 'number', 'integer', 'boolean'].some((type) => hasType(schema, type)) &&
    schema.format !== 'date-time';
  return { [(isScalar && result.scalarType) || 'application/json']: { schema } };
}

export function describeRoute(rules: RouteRules, components: Components): Described {
  const parameters = (['path', 'query', 'header', 'cookie'] as const).flatMap((part) =>
    parametersOf(
      part,
      rules.inputs.filter(({ place }) => place.in === part),
      components,
    ),
  );
  const requestBody = requestBodyOf(rules, components);
  const refusals: Described['refusals'] = {};
  const canRefuse =
    requestBody !== undefined ||
    parameters.some(({ schema }) => !schema || Object.keys(schema).length > 0);
  for (const [status, format] of canRefuse ? rules.refusals : []) {
    const response = (refusals[status] ??= { description: 'The request is not valid.' });
    if (format !== undefined)
      response.content = { ...response.content, ...refusalContent(format, components) };
  }
  return { parameters, requestBody, success: successOf(rules.result, components), refusals };
}

/** Gives each response that says nothing of its body the one that the rules describe. */
export function addResponses(
  operation: Operation,
  { success, refusals }: Described,
  successStatus: number,
): void {
  const responses = (operation.responses ??= {});
  const declared = Object.keys(responses).filter((status) => status.startsWith('2'));
  const isRedirect =
    declared.length === 0 &&
    !success &&
    Object.keys(responses).some((status) => status.startsWith('3'));
  const statuses = declared.length > 0 || isRedirect ? declared : [String(successStatus)];
  const added = [
    ...statuses.map((status) => [status, status === '204' ? {} : { content: success }] as const),
    ...Object.entries(refusals),
  ];
  for (const [status, { content, description = STATUS_CODES[status] ?? '' }] of added as [
    string,
    ResponseObject,
  ][]) {
    const response = responses[status] ?? {};
    if ('$ref' in response) continue;
    responses[status] = {
      description,
      ...(content && { content: structuredClone(content) }),
      ...response,
    };
  }
}

export function isSameParameter(
  one: { name?: string; in?: string },
  other: ParameterObject,
): boolean {
  const spelling = (name = ''): string => (other.in === 'header' ? name.toLowerCase() : name);
  return one.in === other.in && spelling(one.name) === spelling(other.name);
}
