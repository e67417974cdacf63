import type { TransformCode } from '../bind/transform.js';
import { codeOf } from '../declare/carrier.js';
import { isStructure } from '../engine/plan/type-guards.js';
import { isMap, isSet } from '../report/values.js';
import { classIn, commonForm, hasCascade } from '../shape/checks.js';
import type { Shape } from '../shape/shape.js';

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
export function textFormOf(shape: Shape): TextForm | 'opaque' | undefined {
  const { isJson, separator, transforms, fileTypes } = shape.wire;
  if (fileTypes) return { types: fileTypes };
  const declared: TextForm | undefined = isJson
    ? { isJson }
    : separator
      ? { separator, isRepeatable: true }
      : undefined;
  if (transforms === undefined || declared !== undefined) return declared;
  const { kind } = commonForm(shape);
  if (kind === 'list' || kind === 'tuple') return listFormOf(shape);
  // A class without rules, such as an id's, may well be made of any text.
  const isObject = kind === 'record' || (classIn(shape) ? hasCascade(shape) : kind === 'object');
  return isObject || kind === 'tagged' ? objectFormOf(shape) : undefined;
}

// A transform does not say what it reads, so it is shown each form that OpenAPI can name.
function tried(shape: Shape, sent: unknown): unknown {
  return codeOf<TransformCode>(shape.wire).transforming(shape, undefined)(sent, 0, undefined);
}

function listFormOf(shape: Shape): TextForm | 'opaque' | undefined {
  const reads = (sent: unknown, length: number): boolean => {
    const made = tried(shape, sent);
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

function objectFormOf(shape: Shape): TextForm | 'opaque' | undefined {
  const reads = (sent: unknown): boolean => {
    const made = tried(shape, sent);
    return isStructure(made) || isMap(made);
  };
  if (reads({})) return undefined;
  // Text such as `name:asc` also gives an object, whatever it holds.
  return reads('{}') && !reads('{') ? { isJson: true } : 'opaque';
}
