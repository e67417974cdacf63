import { builtIn } from '../../declare/define-constraint.js';
import { ISO_DATE, ISO_DATE_TIME, ISO_OFFSET_DATE_TIME } from '../../formats/iso.js';
import type { NoAttributes } from '../attributes.js';
import { matchesText } from '../text/text-check.js';

interface IsoDateTimeAttributes {
  requireOffset?: boolean;
}

/** A text must be a day of the calendar, written like `2024-12-31`. */
export const IsoDate = builtIn<string, NoAttributes>(() => ({
  name: 'IsoDate',
  attributes: {},
  ...matchesText(() => ISO_DATE),
  jsonSchema: () => ({ format: 'date' }),
}));

/** A text must be a date and time, written like `2024-12-31T18:30:00Z`. */
export const IsoDateTime = builtIn<string, IsoDateTimeAttributes>(() => ({
  name: 'IsoDateTime',
  attributes: { requireOffset: { type: 'boolean', default: true } },
  ...matchesText<IsoDateTimeAttributes>(({ requireOffset }) =>
    requireOffset ? ISO_OFFSET_DATE_TIME : ISO_DATE_TIME,
  ),
  jsonSchema: ({ requireOffset }) =>
    requireOffset ? { format: 'date-time' } : { pattern: ISO_DATE_TIME.source },
}));
