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
  ...matchesText(dateTimePattern),
  // The format `date-time` wants seconds.
  jsonSchema: (attributes) => ({ pattern: dateTimePattern(attributes).source }),
}));

function dateTimePattern({ requireOffset }: Required<IsoDateTimeAttributes>): RegExp {
  return requireOffset ? ISO_OFFSET_DATE_TIME : ISO_DATE_TIME;
}
