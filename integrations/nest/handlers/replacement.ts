import { withPipeStage } from '../class-validator/pipe-stage.js';
import { DefaultValuePipe, type NestInterceptor, type PipeTransform } from '@nestjs/common';
import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import { isForm, isFormText } from '../../http/request-parts.js';
import type {
  Assembly,
  NestParameter,
  PipeStageMaker,
  Replacement,
} from '../internals/context-creators.js';
import { markOf, SERVED } from '../marks.js';
import { besideUs, isIndifferent } from '../parameters/nest-pipes.js';
import type { HttpRequest } from '../transports.js';
import type { Route } from './route.js';

function announced(interceptor: NestInterceptor): NestInterceptor {
  if (markOf(interceptor) === undefined) return interceptor;
  const served = { [SERVED]: true };
  return { intercept: (context, next) => interceptor.intercept(context, { ...next, ...served }) };
}

/** A blank value of a query or a form is absent, so it takes the default that the route gives. */
function withDefaultForBlank(parameter: NestParameter, { plan, endpoint }: Route): NestParameter {
  const { index, pipes, extractValue } = parameter;
  const { place, isLeftToPipe } = plan.args.find((each) => each.index === index) ?? {};
  const hasDefault = pipes.some((pipe) => pipe instanceof DefaultValuePipe);
  if (!hasDefault || !place || isLeftToPipe || endpoint.transport !== 'http') return parameter;
  return {
    ...parameter,
    extractValue(request, ...rest) {
      const sent = extractValue(request, ...rest);
      const isBlank = typeof sent === 'string' && sent.trim() === '';
      const type = (request as HttpRequest).headers['content-type'];
      return isBlank && isFormText(place.in, isForm(type)) ? undefined : sent;
    },
  };
}

/**
 * Joins a route with what Nest has assembled. Binding becomes the end of the pipe stage, so that
 * Nest treats a refusal as it does a pipe's, and for one removes the files that were uploaded.
 */
export function replacementFor(
  route: Route,
  assembly: Assembly,
  make: PipeStageMaker,
): Replacement {
  const { instance, callback, interceptors } = assembly;
  const { validator, scoping } = route.setup;
  const adapted = (pipes: readonly PipeTransform[], index?: number): PipeTransform[] => {
    const bindsItems = route.plan.args.some((each) => each.index === index && each.hasShape);
    return pipes.map((pipe) => besideUs(pipe, validator, bindsItems));
  };

  interceptors.splice(0, Infinity, ...interceptors.map(announced));
  if (scoping !== undefined) {
    // Those of the method may call services; those further out may prepare the context.
    const own = (Reflect.getMetadata(INTERCEPTORS_METADATA, callback) ?? []) as unknown[];
    interceptors.splice(Math.max(interceptors.length - own.length, 0), 0, scoping);
  }

  if (route.plan.watchInterceptors) interceptors.unshift(route.plan.watchInterceptors);

  const parameters = assembly.parameters.map((each) => withDefaultForBlank(each, route));
  const pipesOf = ({ index, pipes }: NestParameter): PipeTransform[] => {
    const argument = route.plan.args.find((each) => each.index === index);
    if (!argument?.isLeftToPipe) return [...adapted(assembly.pipes), ...adapted(pipes, index)];
    const all = withPipeStage([...assembly.pipes, ...pipes], argument, route);
    return all.map((pipe) => (markOf(pipe) ? besideUs(pipe, validator, false) : pipe));
  };
  const runPipes = make(
    [],
    parameters.map((each) => ({ ...each, pipes: pipesOf(each) })),
  );
  if (runPipes === null) {
    return {
      pipeStage: null,
      call(...args) {
        const waiting = route.bind(this, args, [], []);
        if (waiting === undefined) return route.call(this, callback, args);
        return waiting.then(() => route.call(this, callback, args));
      },
    };
  }

  const sources = route.plan.args.map(({ index, place, type }) => {
    const { pipes, extractValue } = parameters.find(
      (each) => each.index === index,
    ) as NestParameter;
    const all = [...assembly.pipes, ...pipes];
    const isUnpiped = all.every((pipe) => isIndifferent(pipe, type));
    // A custom decorator is the application's code, and runs once.
    const isCompared = place !== undefined && all.some((pipe) => markOf(pipe) === undefined);
    return { index, read: isCompared ? extractValue : undefined, isUnpiped };
  });
  const unpiped = sources.map(({ isUnpiped }) => isUnpiped);
  const bind = (args: unknown[], context: unknown[], before: unknown[]): unknown => {
    const sent = sources.map(({ index, read }, position) =>
      read ? before[position] : args[index],
    );
    return route.bind(instance, args, context, sent, unpiped);
  };
  return {
    pipeStage(args, ...context) {
      const before = sources.map(({ read }) => read?.(...context));
      const piping = runPipes(args, ...context) as Promise<unknown> | undefined;
      return piping ? piping.then(() => bind(args, context, before)) : bind(args, context, before);
    },
    call(...args) {
      return route.call(this, callback, args);
    },
  };
}
