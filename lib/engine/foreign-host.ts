import { Default } from '../declare/groups.js';
import { hasOwnRules } from '../resolve/models.js';
import type { CheckingHost, WalkingHost } from '../shape/rule-source.js';
import type { Engine } from './engine.js';
import { depthError } from './run/graph.js';
import type { GroupPass } from './run/passes.js';

export function walkingHost(engine: Engine, partial: boolean): WalkingHost {
  const { limits } = engine.settings;
  return {
    limits,
    partial,
    hasOwnRules: (type) => hasOwnRules(engine.models.of(type)),
    depthError: () => depthError(limits.depth),
    compile(subject, write) {
      const program = engine.program(subject);
      return program?.run(write(program.js));
    },
  };
}

export function checkingHost(engine: Engine, { groups, others, mode }: GroupPass): CheckingHost {
  return {
    ...walkingHost(engine, mode.partial),
    groups: [...groups].filter((group) => group !== Default).map(({ name }) => name),
    hasDefault: groups.has(Default),
    isOnlyWalk: others.size === 0,
    isBound: mode.bound,
    unknownKeys: mode.unknownKeys,
    warn: ({ code, message }) => engine.models.settings.warn(code, message),
  };
}
