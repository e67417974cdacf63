export type { Problem, ProblemError } from '../http/problem.js';
export { validationErrorHandler } from './error-handler.js';
export { handle, type ArgumentSource, type HandleOptions } from './handle.js';
export type { PartRules } from './part-rules.js';
export { validated, type ValidatedParts } from './request.js';
export type { AnswerOptions, RequestViolationError } from './respond.js';
export type { RouteOptions } from './route.js';
export { validate, type RequestRules } from './validate.js';
