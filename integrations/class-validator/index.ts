export { classValidator } from './source.js';
export type { ClassValidatorOptions } from './options.js';
