import { isStructure } from '../engine/plan/type-guards.js';
import { feature } from '../report/feature.js';
import { isMap, isSet } from '../report/values.js';
import { boundTypeOf, conjunctsOf } from '../shape/bound-type.js';
import type { ElementModel } from '../shape/types.js';

/** How a value is written in text, where that is not the usual way. OpenAPI says this outside a schema. */
export interface TextForm {
  readonly isJson?: true;
  readonly separator?: string;
  /** Repeated keys are read too, beside the separator. */
  readonly isRepeatable?: true;
  /** The media types of a file. */
  readonly types?: readonly string[];
}

const SEPARATORS = [',', '|', ' ', ';'];

/** `opaque` for a list or an object whose `Transform` reads a form that cannot be told. */
export function textFormOf(element: ElementModel): TextForm | 'opaque' | undefined {
  const { isJson, separator, transforms, cascade, containers, constraints } = element;
  const upload = conjunctsOf(constraints).find(({ definition }) => definition.role === 'upload');
  if (upload !== undefined) return { types: (upload.attributes.types ?? []) as string[] };
  const declared: TextForm | undefined = isJson
    ? { isJson }
    : separator
      ? { separator, isRepeatable: true }
      : undefined;
  const kind = boundTypeOf(element)?.kind;
  const isList = kind === 'array' || kind === 'set';
  const isObject =
    cascade !== undefined || containers.length > 0 || kind === 'map' || kind === 'object';
  if (transforms.length === 0 || declared !== undefined || !(isList || isObject)) return declared;
  return isList ? listFormOf(element) : objectFormOf(element);
}

// A transform does not say what it reads, so it is shown each form that OpenAPI can name.
function tried(element: ElementModel, sent: unknown): unknown {
  return feature('transforms').transforming(element, undefined)(sent, 0, undefined);
}

function listFormOf(element: ElementModel): TextForm | 'opaque' | undefined {
  const reads = (sent: unknown, length: number): boolean => {
    const made = tried(element, sent);
    return (
      (Array.isArray(made)
        ? made.length
        : isSet(made)
          ? made.size
          : Number(typeof made === 'string')) === length
    );
  };
  if (reads(['1', '2'], 2) && reads('1', 1)) return undefined;
  const separator = SEPARATORS.find((each) => reads(`1${each}2`, 2));
  if (separator !== undefined) return { separator };
  return reads('["1","2"]', 2) ? { isJson: true } : 'opaque';
}

function objectFormOf(element: ElementModel): TextForm | 'opaque' | undefined {
  const reads = (sent: unknown): boolean => {
    const made = tried(element, sent);
    return isStructure(made) || isMap(made);
  };
  if (reads({})) return undefined;
  // Text such as `name:asc` also gives an object, whatever it holds.
  return reads('{}') && !reads('{') ? { isJson: true } : 'opaque';
}
