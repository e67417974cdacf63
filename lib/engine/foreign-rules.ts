import { Default } from '../declare/groups.js';
import { memo } from '../report/memo.js';
import { hasOwnRules } from '../resolve/models.js';
import type { ClassModel } from '../shape/members.js';
import type {
  CheckingHost,
  RuleSource,
  SourceCheck,
  SourceOutcome,
  WalkingHost,
} from '../shape/rule-source.js';
import type { Engine } from './engine.js';
import type { ForeignRules } from './plan/frame.js';
import type { Plan, TaskOp } from './plan/ops.js';
import { depthError } from './run/graph.js';
import type { GroupPass } from './run/passes.js';
import type { Task } from './run/run.js';
import type { Predicate } from './run/scan.js';
import { reportOutcome } from './traverse/foreign-findings.js';

export function foreignRules(engine: Engine): ForeignRules | undefined {
  const { ruleSource } = engine.models.settings;
  if (ruleSource === undefined) return undefined;
  const checks = new Map<GroupPass, ReturnType<RuleSource['checks']>>();
  return {
    readers: (host) => ruleSource.readers({ ...walkingHost(engine, host.partial), ...host }),
    plan(model, pass, property) {
      const checkOf = memo(checks, pass, () => ruleSource.checks(checkingHost(engine, pass)));
      const check = checkOf(model.type, property);
      return check ? planCheck(engine, model, pass, check) : [];
    },
  };
}

function walkingHost(engine: Engine, partial: boolean): WalkingHost {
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

function checkingHost(engine: Engine, { groups, others, mode }: GroupPass): CheckingHost {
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

function planCheck(engine: Engine, model: ClassModel, pass: GroupPass, check: SourceCheck): Plan {
  const task: Task = {
    execute(run, link, value) {
      const outcome = run.replay?.knows(check, value)
        ? (run.replay.take() as SourceOutcome | undefined)
        : check(value as object, Math.max((link?.depth ?? 0) - 1, 0));
      if (outcome) reportOutcome({ engine, run, pass }, model.type, outcome, link, value);
    },
  };
  const op: TaskOp = { op: 'task', task, predicate: predicateOf(check) };
  return [model.hasForeignRules() ? op : { op: 'if', test: model.hasForeignRules, body: [op] }];
}

/** The whole check is one callback to the journal, so that a report runs no validator again. */
function predicateOf(check: SourceCheck): Predicate {
  return (value, depth, scan) => {
    if (!scan.tracksAncestors) {
      scan.tracksAncestors = true;
      return false;
    }
    try {
      return scan.journal.note(check, value, check(value as object, depth - 1)) === undefined;
    } catch (error) {
      scan.journal.threw(check, value, error);
      return false;
    }
  };
}
