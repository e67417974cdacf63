import type { NextFunction, Request, Response } from 'express';
import {
  ConstraintViolationError,
  defaultValidator,
  type BindResult,
  type ElementDescription,
  type Group,
  type RunOptions,
  type Validator,
  type Violation,
} from '../../lib/index.js';
import type { Handler, Sending } from '../../lib/spi.js';
import { limitAnswer, type Answer } from '../http/answer.js';
import type { Audience } from '../http/audience.js';
import { negotiateLocale } from '../http/locale.js';
import { misreadingOf, refusalOf, type Misreading } from '../http/misread-body.js';
import { asInput, isObject } from '../http/origin.js';
import { isForm, type ReadOptions, type ResultOptions } from '../http/request-parts.js';
import { withFiles } from '../http/uploads.js';
import type { Operation } from '../openapi/document.js';
import { markRoute } from './openapi/mark.js';
import { pathCheck, type Arguments } from './path-check.js';
import {
  ANSWER,
  answerError,
  audienceOf,
  send,
  type AnswerOptions,
  type RequestViolationError,
} from './respond.js';
import { routeNameOf } from './route-name.js';

/** The options that `validate` and `handle` share. */
export interface RouteOptions extends AnswerOptions, ReadOptions, ResultOptions {
  readonly groups?: readonly Group[] | undefined;
  /** For `openApiOf`: fields of the operation, such as `summary` and `tags`. With `false` the route is left out. */
  readonly openapi?: Operation | false | undefined;
  /** Gives what validators read as `context.context`. */
  readonly context?: ((req: Request, res: Response) => unknown) | undefined;
  /** Answers a request that has violations, in place of the problem document. */
  readonly onError?:
    | ((error: RequestViolationError, req: Request, res: Response, next: NextFunction) => unknown)
    | undefined;
}

export const ROUTE_OPTIONS = [
  'validator',
  'log',
  'status',
  'serviceStatus',
  'partial',
  'unknownKeys',
  'responses',
  'groups',
  'context',
  'onError',
  'openapi',
];

/** A misspelt part would otherwise go unchecked. */
export function checkOptionNames(
  receiver: string,
  options: object,
  known: readonly string[],
): void {
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined)
    throw new TypeError(`${receiver} has no option ${stray}. It takes ${known.join(', ')}.`);
}

/** The options of a call, and the request that it serves. */
interface RouteCall extends RunOptions {
  readonly req: Request;
}

/** A middleware may serve many routes, and only a request tells which. */
export const SENDING: Sending = { nameOf: (call) => routeNameOf((call as RouteCall).req) };

/** A request whose input is valid. */
export interface Accepted {
  readonly handler: Handler;
  readonly sent: readonly unknown[];
  readonly args: unknown[];
  readonly call: RunOptions;
  readonly fail: (error: unknown) => void;
}

export interface RouteSteps extends Arguments {
  readonly receiver: object | null;
  readonly prepare: (bodyIsForm: boolean) => Handler;
  readonly read: (req: Request, res: Response) => unknown[];
  /** Set if the route has a say on its result. */
  readonly answer?:
    { readonly collects: boolean; readonly status?: number | undefined } | undefined;
  readonly accept: (accepted: Accepted, req: Request, res: Response, next: NextFunction) => void;
}

/** Middleware that binds a request, and either refuses it or hands it to `accept`. */
export function route(
  steps: RouteSteps,
  options: RouteOptions,
): (req: Request, res: Response, next: NextFunction) => void {
  const { places } = steps;
  const handlerFor = handlers(steps.prepare);
  const bodyIndex = places.findIndex((place) => place?.in === 'body');
  const checkPath = pathCheck(steps, () => middleware);
  const middleware = (req: Request, res: Response, next: NextFunction): void => {
    let validator: Validator | undefined;
    const audience = (): Audience => audienceOf(req, validator ?? defaultValidator());
    const fail = (error: unknown): void => answerError(error, req, res, next, audience(), options);
    const failToBind = (error: unknown): void => {
      const answer = limitAnswer(audience(), error, options.status);
      if (answer === undefined) fail(error);
      else send(res, answer);
    };
    try {
      const { headers } = req;
      const language = headers['accept-language'];
      const bodyIsForm = isForm(headers['content-type']);
      const handler = handlerFor(bodyIsForm);
      validator = handler.validator;
      const call: RouteCall = {
        req,
        locale: negotiateLocale(validator, language),
        context: options.context?.(req, res),
      };
      const sent = steps.read(req, res);
      checkPath?.(req, sent, validator);
      const proceed = (
        { value: args, violations }: BindResult<unknown[]>,
        misreading?: Misreading,
      ): void => {
        const answer =
          (violations[0] ?? misreading) &&
          refusalOf(audience(), { violations, places, misreading }, options.status);
        if (answer === undefined) steps.accept({ handler, sent, args, call, fail }, req, res, next);
        else refuse(answer, violations, options, req, res, next);
      };
      const rejects = options.unknownKeys === 'reject';
      const inputs = sent.map((part, index) => {
        const place = places[index];
        if (place === undefined) return part;
        const input = asInput(part, part, handler.validator, rejects);
        if (!bodyIsForm || place.in !== 'body') return input;
        const shapeOf = (): Partial<ElementDescription> => steps.shapeOf(index, handler.validator);
        if (place.key === undefined) return withFiles(input, req, shapeOf, handler.validator);
        const entry = isObject(input) ? input[place.key] : undefined;
        const merged = withFiles(entry, req, shapeOf, handler.validator, place.key);
        return merged === entry ? input : { ...(input as object), [place.key]: merged };
      });
      const result = handler.bind(steps.receiver, inputs, call);
      const misreading = bodyIndex === -1 ? undefined : misreadingOf(req, sent[bodyIndex]);
      if ('then' in result || misreading instanceof Promise)
        Promise.all([result, misreading])
          .then((both) => proceed(...both))
          .catch(failToBind);
      else proceed(result, misreading);
    } catch (error) {
      failToBind(error);
    }
  };
  markRoute(middleware, {
    places,
    handlerFor,
    result: steps.answer && {
      collects: steps.answer.collects,
      isStripped: options.responses === 'strip',
    },
    successStatus: steps.answer?.status,
    status: options.status ?? 400,
    answersItself: options.onError !== undefined,
    declared: options.openapi,
  });
  return middleware;
}

/** Prepares at once, so that a faulty declaration stops start-up; and again after `configure`. */
function handlers(prepare: RouteSteps['prepare']): (bodyIsForm: boolean) => Handler {
  let preparedFor = defaultValidator();
  let json = prepare(false);
  let form: Handler | undefined;
  return (bodyIsForm) => {
    if (preparedFor !== defaultValidator()) {
      [json, form] = [prepare(false), undefined];
      preparedFor = defaultValidator();
    }
    return bodyIsForm ? (form ??= prepare(true)) : json;
  };
}

function refuse(
  answer: Answer,
  violations: Violation[],
  { onError }: RouteOptions,
  req: Request,
  res: Response,
  next: NextFunction,
): void {
  if (onError === undefined || violations.length === 0) return send(res, answer);
  const error = Object.assign(new ConstraintViolationError(violations), {
    status: answer.status,
    problem: answer.body,
  });
  Object.defineProperty(error, ANSWER, { value: answer });
  Promise.resolve(onError(error, req, res, next)).catch(next);
}
