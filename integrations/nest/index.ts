export type { Problem, ProblemError } from '../http/problem.js';
export { ValidateOnCallInterceptor, ValidateOnCallPipe } from './enhancers.js';
export { ValidateOnCallFilter } from './errors/filter.js';
export { VALIDATOR, ValidateOnCallModule, type ValidateOnCallAsyncOptions } from './module.js';
export type { InputSettings, ValidateOnCallOptions } from './options.js';
export { ValidateInput } from './validate-input.js';
