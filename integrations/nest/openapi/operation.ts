import { parameterSchemaOf } from '../../../lib/index.js';
import type { RequestPart } from '../../http/request-parts.js';
import type { Route } from '../handlers/route.js';
import type { Components } from './components.js';
import { metadataOf, type Operation, type SchemaObject } from './document.js';
import { overlaid, type Declared } from './explicit.js';

/** A parameter or a field of the body, as the rules describe it. */
interface Field {
  readonly name: string;
  readonly schema: SchemaObject;
  readonly required: boolean;
}

export function declaredParameters({ endpoint }: Route): Declared[] {
  return [endpoint.method, endpoint.type].flatMap(
    (holder) => metadataOf<Declared[]>('apiParameters', holder) ?? [],
  );
}

function fieldsOf({ properties = {}, required = [] }: SchemaObject): Field[] {
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    schema,
    required: required.includes(name),
  }));
}

function objectOf(fields: readonly Field[]): SchemaObject {
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

function setParameter(operation: Operation, part: RequestPart, field: Field, route: Route): void {
  const spelling = (name = ''): string => (part === 'header' ? name.toLowerCase() : name);
  const isIt = (each: Declared): boolean =>
    each.in === part && spelling(each.name) === spelling(field.name);
  const parameters = (operation.parameters ??= []);
  const parameter = parameters.find(isIt) ?? { name: field.name, in: part };
  if (!parameters.includes(parameter)) parameters.push(parameter);
  const declared = declaredParameters(route).find(isIt);
  if (declared !== undefined) {
    const isGuess = declared.type === undefined && !('schema' in declared);
    parameter.schema = overlaid(field.schema, parameter.schema ?? {}, isGuess);
    return;
  }
  const { description, ...schema } = field.schema;
  parameter.required = field.required || part === 'path';
  if (description !== undefined) parameter.description = description;
  if (Object.keys(schema).length > 0 || !parameter.schema) parameter.schema = schema;
  if (part === 'query' && (schema.$ref ?? schema.type === 'object')) parameter.style = 'deepObject';
}

function setBody(operation: Operation, schema: SchemaObject, required: boolean): void {
  const content = operation.requestBody?.content ?? { 'application/json': {} };
  for (const media of Object.values(content)) media.schema = schema;
  operation.requestBody = { ...operation.requestBody, required, content };
}

/** Writes the rules of a handler's arguments into its operation, under what decorators state. */
export function describeOperation(
  operation: Operation,
  route: Route,
  components: Components,
): void {
  const { usual, places } = route.plan;
  const hasDeclaredBody = declaredParameters(route).some((each) => each.in === 'body');
  const bodyFields: Field[] = [];
  let hasWholeBody = false;
  places.forEach((place, index) => {
    if (place === undefined || usual.inputs[index] === undefined) return;
    if (place.in === 'body' && hasDeclaredBody) return;
    const source = parameterSchemaOf(usual.handler, index);
    const { required } = source;
    const { in: part, key } = place;
    const schema = components.add(source, key === undefined && part !== 'body');
    const fields = key === undefined ? fieldsOf(schema) : [{ name: key, schema, required }];
    if (part !== 'body') for (const field of fields) setParameter(operation, part, field, route);
    else if (key !== undefined) bodyFields.push(...fields);
    else {
      hasWholeBody = true;
      if (Object.keys(schema).length > 0) setBody(operation, schema, required);
    }
  });
  if (hasWholeBody || bodyFields.length === 0) return;
  const isRequired = bodyFields.some(({ required }) => required);
  setBody(operation, objectOf(bodyFields), isRequired);
}
