import * as api from './api.js';
import { wholeValidator } from './features/code.js';
import { including } from './report/feature.js';

export * from './browser.js';

// A server wants the compiler's speed. A form is better off without its bytes.
export const schemaOf: typeof api.schemaOf = including({ wholeValidator }, api.schemaOf);
