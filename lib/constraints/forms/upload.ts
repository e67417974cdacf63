import { builtIn } from '../../declare/define-constraint.js';
import { EVALUATION } from '../../engine/check/evaluate.js';
import { isObject, isWebFile } from '../../report/values.js';
import { listOf, refuseEmpty, refuseNegative, type OneOrMore } from '../attributes.js';

/** A file from multer, or a web `File` or `Blob`. */
export type UploadedFile =
  | { readonly size: number; readonly mimetype: string }
  | { readonly size: number; readonly type: string };

interface UploadAttributes {
  /** In bytes. */
  maxSize?: number;
  /** Media types, such as `application/pdf` or `image/*`. The client says which a file has. */
  types?: OneOrMore<string>;
}

const ANY_TYPE = ['*/*'];
const MEDIA_RANGE = /^(?:\*\/\*|[\w!#$&^.+-]+\/(?:\*|[\w!#$&^.+-]+))$/;

function fileOf(value: unknown): { size: number; type: string } | undefined {
  if (isWebFile(value)) return value;
  if (!isObject(value)) return undefined;
  const { size, mimetype: type } = value;
  return typeof size === 'number' && typeof type === 'string' ? { size, type } : undefined;
}

function isAmong(declared: string, ranges: readonly string[]): boolean {
  const type = declared.replace(/;.*/s, '').trim().toLowerCase();
  const fitting = ['*/*', type.replace(/\/.*/s, '/*'), type];
  return ranges.some((range) => fitting.includes(range.toLowerCase()));
}

/**
 * The value must be an uploaded file, of at most this size and of one of these declared types.
 *
 * @example
 * ```ts
 * class Album { @Upload({ maxSize: 1_000_000, types: ['image/png'] }) cover!: UploadedFile; }
 * ```
 */
export const Upload = builtIn<UploadedFile, UploadAttributes>(() => ({
  role: 'upload',
  code: EVALUATION,
  name: 'Upload',
  attributes: { maxSize: { type: 'integer' }, types: { type: 'text', list: true } },
  checksType: true,
  messageVariant({ maxSize, types }: UploadAttributes) {
    if (maxSize === undefined) return types === undefined ? undefined : 'type';
    return types === undefined ? 'size' : 'both';
  },
  checkAttributes({ maxSize = 0, types = ANY_TYPE }: UploadAttributes) {
    refuseNegative({ maxSize });
    refuseEmpty('types', listOf(types));
    const odd = listOf(types).find((type) => !MEDIA_RANGE.test(type));
    if (odd !== undefined) throw new Error(`${odd} is no media type. Write image/png or image/*.`);
  },
  isValid(value, context) {
    const { maxSize = Infinity, types = ANY_TYPE }: UploadAttributes = context.attributes;
    const file = fileOf(value);
    if (file && file.size <= maxSize && isAmong(file.type, listOf(types))) return true;
    context
      .addMessageParameter('max', maxSize)
      .addMessageParameter('type', listOf(types).join(', '));
    return false;
  },
  jsonSchema({ types = [] }: UploadAttributes) {
    const [only, second] = listOf(types);
    const isOne = only !== undefined && second === undefined && !only.includes('*');
    return { type: 'string', format: 'binary', ...(isOne && { contentMediaType: only }) };
  },
}));
