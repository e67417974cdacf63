import { SSE_METADATA } from '@nestjs/common/constants.js';
import { parameterSchemaOf } from '../../../lib/spi.js';
import type { Components } from '../../openapi/components.js';
import { itemsOf, type SchemaObject } from '../../openapi/document.js';
import { fieldsOf, type Field } from '../../openapi/fields.js';
import type { RouteInput, RouteRules } from '../../openapi/operation.js';
import type { Route } from '../handlers/route.js';
import type { Argument } from '../parameters/reading.js';
import { metadataOf } from './metadata.js';
import { beforePipes, demandsFile, pipeStatuses } from './pipes.js';

const FILE: SchemaObject = { type: 'string', format: 'binary' };

function inputsOf({ plan }: Route): RouteInput[] {
  const readings = plan.args.map(({ reading }) => reading);
  return plan.args.flatMap(({ place, index, pipes, reading }) => {
    if (place === undefined) return [];
    const handlerFor: RouteInput['handlerFor'] = (bodyIsForm) =>
      plan.handlerFor(bodyIsForm, readings).handler;
    if (reading === 'unbound' && pipes.length === 0) return [];
    return {
      place,
      index,
      handlerFor: reading === 'unbound' ? undefined : handlerFor,
      adjust: (field) => beforePipes(field, pipes, place.in !== 'body'),
    };
  });
}

/** The fields of the route's file interceptor, with the rules of the argument that takes them. */
function filesOf({ plan }: Route, components: Components): Field[] {
  const { fields = [], isKeyed = false } = plan.files ?? {};
  const argument = plan.args.find(({ isFile }) => isFile);
  const ruled = argument && ruledFiles(argument, plan, components);
  return fields.map(({ name, isList, maxCount }) => {
    const own = isKeyed
      ? ruled && fieldsOf(components.resolve(ruled.schema)).find((each) => each.name === name)
      : ruled;
    const schema = own?.schema ?? {};
    const file = [schema, ...itemsOf(schema)].find(({ format }) => format === 'binary') ?? FILE;
    const { minItems, maxItems = Infinity } = schema as { minItems?: number; maxItems?: number };
    const most = Math.min(maxItems, maxCount ?? Infinity);
    const list = {
      type: 'array',
      items: file,
      ...(minItems && { minItems }),
      ...(most < Infinity && { maxItems: most }),
    };
    // Without any file, the list of `FilesInterceptor` is there, and empty.
    const isDemanded = isList && !isKeyed ? Boolean(minItems) : own?.required === true;
    return {
      name,
      schema: isList ? list : file,
      required: isDemanded || (fields.length === 1 && demandsFile(argument?.pipes ?? [])),
    };
  });
}

function ruledFiles(
  { index, hasRules, keys }: Argument,
  plan: Route['plan'],
  components: Components,
): Omit<Field, 'name'> | undefined {
  if (!hasRules && keys === undefined) return undefined;
  const inputs = Array.from({ length: index + 1 }, (_, each) =>
    each === index ? ({ source: 'text', asIs: true } as const) : undefined,
  );
  const source = parameterSchemaOf(plan.handlerWith(inputs), index);
  return { schema: components.add(source, 'text'), required: source.required };
}

/** What the generator needs to know of a Nest handler. */
export function rulesOf(route: Route, components: Components): RouteRules {
  const { plan, endpoint } = route;
  const { status = 400, format, responses } = plan.settings;
  const consumed = [endpoint.type, endpoint.method].flatMap(
    (holder) => metadataOf<string[]>('apiConsumes', holder) ?? [],
  );
  const isEventStream = Reflect.hasMetadata(SSE_METADATA, endpoint.method);
  return {
    inputs: inputsOf(route),
    files: filesOf(route, components),
    mediaTypes: [...new Set(consumed)],
    // Each of Nest's adapters sends a scalar as a type of its own.
    result: isEventStream
      ? undefined
      : {
          handler: plan.caller,
          isStripped: responses === 'strip',
          collects: false,
          scalarType: '*/*',
        },
    refusals: [
      [status, format === 'nest' ? 'messages' : 'problem'],
      ...pipeStatuses(plan.args.flatMap(({ pipes }) => pipes)).map(
        (each) => [each, 'messages'] as const,
      ),
    ],
  };
}
