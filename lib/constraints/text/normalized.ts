import { builtIn } from '../../declare/define-constraint.js';
import { NORMAL_FORMS, normalize, type NormalForm } from './normalize.js';
import { checksText } from './text-check.js';

interface NormalizedAttributes {
  form?: NormalForm;
}

/** A text must be in a Unicode normalization form, by default NFC. */
export const Normalized = builtIn<string, NormalizedAttributes, 'form'>(() => ({
  name: 'Normalized',
  mainAttribute: 'form',
  attributes: { form: { type: NORMAL_FORMS, default: 'NFC' } },
  ...checksText<NormalizedAttributes>(
    ({ form }) =>
      (text) =>
        normalize(text, form) === text,
  ),
}));
