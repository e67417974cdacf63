// Writes what the rules say into the operation that Swagger has made, under what decorators state.
import { RequestMethod } from '@nestjs/common';
import { HTTP_CODE_METADATA, METHOD_METADATA } from '@nestjs/common/constants.js';
import type { Class } from '../../../lib/index.js';
import type { Components } from '../../openapi/components.js';
import type { Operation, ParameterObject } from '../../openapi/document.js';
import {
  addResponses,
  describeRoute,
  isSameParameter,
  type Described,
} from '../../openapi/operation.js';
import type { Route } from '../handlers/route.js';
import { overlaid } from './explicit.js';
import {
  declaredParameters,
  declaredProperties,
  DOCUMENTATION,
  metadataOf,
  type Declared,
} from './metadata.js';
import { rulesOf } from './route-rules.js';

export interface Writing {
  readonly components: Components;
  /** The CLI plugin adds decorators, which then cannot be told from the user's. */
  readonly usesPlugin: boolean;
}

const OF_VALUE = ['schema', 'content', 'style', 'explode'];

/** Swagger makes each decorated parameter required, so only `required: false` is sure to be the user's. */
function saysRequired(declared: Declared, { usesPlugin }: Writing): boolean {
  const options = Object.keys(declared).filter(
    (option) => !['name', 'in', 'required'].includes(option) && declared[option] !== undefined,
  );
  if (declared.required === false) return !usesPlugin || options.length > 0;
  return options.length === 0
    ? declared.required === true
    : !options.every((option) => DOCUMENTATION.includes(option));
}

function merged(
  ours: ParameterObject,
  theirs: ParameterObject | undefined,
  declared: Declared | undefined,
  writing: Writing,
): ParameterObject {
  if (theirs === undefined) return ours;
  const isUntyped = ours.schema !== undefined && Object.keys(ours.schema).length === 0;
  if (declared === undefined) {
    const rest = Object.entries(theirs).filter(([field]) => isUntyped || !OF_VALUE.includes(field));
    return {
      ...Object.fromEntries(rest),
      ...ours,
      ...(isUntyped && theirs.schema && { schema: theirs.schema }),
    };
  }
  const isGuess = !['type', 'enum', 'schema', 'isArray'].some((option) => declared[option]);
  const required =
    saysRequired(declared, writing) && ours.in !== 'path' ? theirs.required : ours.required;
  const { schema = {}, ...stated } = theirs;
  const parameter = { ...ours, ...stated, required: required === true };
  if (theirs.content !== undefined || (ours.content !== undefined && !isGuess)) {
    for (const field of OF_VALUE) delete (parameter as ParameterObject)[field];
    return { ...parameter, ...theirs, required: parameter.required };
  }
  return ours.schema
    ? { ...parameter, schema: overlaid(ours.schema, schema, isGuess, writing.components) }
    : parameter;
}

/** Swagger spreads a class over parameters by its own idea of the keys. */
function isSpread(parameter: ParameterObject, { plan }: Route): boolean {
  return plan.args.some(({ place, type, keys, reading }) => {
    if (
      place?.in !== parameter.in ||
      keys === undefined ||
      reading === 'unbound' ||
      typeof type !== 'function'
    )
      return false;
    return [...declaredProperties(type as Class)].some(
      ([name, declared]) => (declared.name ?? name) === parameter.name,
    );
  });
}

function setParameters(
  operation: Operation,
  { parameters }: Described,
  route: Route,
  writing: Writing,
): void {
  const declared = declaredParameters(route);
  const declaredFor = (parameter: ParameterObject): Declared | undefined =>
    declared.find((each) => isSameParameter(each, parameter));
  const existing = operation.parameters ?? [];
  const kept = existing.flatMap((theirs) => {
    const ours = parameters.find((each) => isSameParameter(theirs, each));
    if (ours !== undefined) return merged(ours, theirs, declaredFor(ours), writing);
    return theirs.in !== 'path' && !declaredFor(theirs) && isSpread(theirs, route) ? [] : theirs;
  });
  const added = parameters.filter(
    (ours) => !existing.some((theirs) => isSameParameter(theirs, ours)),
  );
  if (operation.parameters || added.length > 0) operation.parameters = [...kept, ...added];
}

function setBody(operation: Operation, { requestBody }: Described, route: Route): void {
  const declared = declaredParameters(route).find((each) => each.in === 'body');
  // `ApiBody` makes the type String where it is given none.
  const isDescription =
    declared?.type === String &&
    !declared.schema &&
    DOCUMENTATION.some((option) => option in declared);
  if (requestBody === undefined || (declared && !isDescription)) return;
  const before = operation.requestBody?.content ?? {};
  const content = Object.entries(requestBody.content).map(
    ([type, media]) =>
      [type, { ...(before[type] ?? before['application/json']), ...media }] as const,
  );
  const required = declared?.required === false ? false : requestBody.required;
  operation.requestBody = {
    ...operation.requestBody,
    required,
    content: Object.fromEntries(content),
  };
}

/** The plugin takes the return type for the response, which is not what a stripped one has. */
function dropGuessedResponses(operation: Operation, { endpoint, plan }: Route): void {
  const declared = metadataOf<Record<string, Declared>>('apiResponse', endpoint.method) ?? {};
  for (const [status, { type, description, ...more }] of Object.entries(declared)) {
    const isBare =
      !description && Object.keys(more).every((option) => ['isArray', 'status'].includes(option));
    if (
      status.startsWith('2') &&
      isBare &&
      (plan.settings.responses === 'strip' || type === Object)
    )
      delete operation.responses?.[status]?.content;
  }
}

export function describeOperation(operation: Operation, route: Route, writing: Writing): void {
  const { method } = route.endpoint;
  const described = describeRoute(rulesOf(route, writing.components), writing.components);
  setParameters(operation, described, route, writing);
  setBody(operation, described, route);
  if (described.success && writing.usesPlugin) dropGuessedResponses(operation, route);
  if (!described.success && Object.keys(described.refusals).length === 0) return;
  const usual = Reflect.getMetadata(METHOD_METADATA, method) === RequestMethod.POST ? 201 : 200;
  addResponses(
    operation,
    described,
    (Reflect.getMetadata(HTTP_CODE_METADATA, method) as number | undefined) ?? usual,
  );
}
