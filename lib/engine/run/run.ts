import { callbackError, ValidationError, ValidationLimitError } from '../../report/errors.js';
import { memo } from '../../report/memo.js';
import { linksOf, type Link } from '../../report/path-link.js';
import {
  FoundViolation,
  type Drafts,
  type Origin,
  type Violation,
  type ViolationDraft,
} from '../../report/violation.js';
import { depthError, Graph } from './graph.js';
import type { Replay } from './journal.js';
import type { EngineSettings, RunOptions } from './settings.js';
import { Throttle } from './throttle.js';

/** A piece of work on one value. `bean` is the object that holds the value. */
export interface Task {
  execute(run: Run, link: Link, value: unknown, bean: unknown): void;
}

/** The result of every valid call. */
export const NONE = Object.freeze([]) as unknown as Violation[];

/** Thrown at the violation limit, so that no loop needs to ask whether to go on. */
const STOP = new Error('The violation limit is reached.');

/** Stands for a failure that is reported elsewhere, and that stops a sequence all the same. */
const ECHO = Symbol('echo');

type Settled = Violation | typeof ECHO;

/** Asynchronous work, holding the place of the violations that it will find. */
type Pending = () => Promise<Settled[]>;
type Check = () => PromiseLike<Drafts | undefined> | Drafts | undefined;
type Work = () => void;
type Outcome = Violation | Pending;

/** Whether a value passes a task; `waits` if that is up to an asynchronous check. */
export type Finding = 'passes' | 'fails' | 'waits';

export type Findings = Map<
  Task,
  Map<unknown, { readonly holder: unknown; readonly finding: Finding }>
>;

/** The state of one report. Compiled code makes it only when something fails or is rare. */
export class Run {
  readonly locale: string | undefined;
  /** Counts every failure, also one that an earlier pass has reported. */
  failures = 0;
  /** Counts objects and elements, to tell which valid objects are worth remembering. */
  work = 0;
  outcomes: Outcome[] = [];
  graph: Graph<Task> | undefined;
  /** The answers that callbacks gave to the scan before this run. */
  replay: Replay | undefined;
  /** It only finds out whether a value passes a list of `AnyOf`. */
  isTrial = false;
  /** What is known of the lists of `AnyOf`. A run shares it with its trials. */
  findings: Findings | undefined;
  /** Set in a trial that starts no asynchronous work, and counts what it leaves out. */
  skipped: number | undefined;
  readonly #limit: number;
  #reported = 0;
  #lastMistype = 0;
  #held: { error: unknown } | undefined;
  #aborted = false;
  #deferrals = 0;
  #throttle: Throttle | undefined;
  #roots: Map<unknown, number> | undefined;
  #verdicts: Map<object, Map<string, boolean | Pending>> | undefined;

  constructor(
    readonly settings: EngineSettings,
    readonly origin: Origin,
    readonly options: RunOptions | undefined,
    readonly async: boolean,
  ) {
    this.locale = options?.locale ?? settings.ambient?.()?.locale;
    this.#limit = (options?.failFast ?? settings.failFast) ? 1 : settings.limits.violations;
  }

  trackGraph(): Graph<Task> {
    return (this.graph ??= new Graph<Task>());
  }

  /** Whether a value is known to pass. A replay needs the values that the scan met, shared or not. */
  hasPassed(task: Task, value: unknown, link: Link): boolean {
    if (this.graph === undefined || this.replay?.isOver === false) return false;
    return this.graph.hasPassed(task, value, link, this.failures > 0);
  }

  report(draft: ViolationDraft, link: Link, value: unknown, bean: unknown): void {
    this.outcomes.push(new FoundViolation(draft, this.origin, this.locale, link, value, bean));
    this.failures++;
    if (++this.#reported >= this.#limit) throw STOP;
  }

  reportAll(drafts: Drafts, link: Link, value: unknown, bean: unknown): void {
    for (const draft of drafts) this.report(draft, link, value, bean);
  }

  /** Notes that the latest failure is a value of the wrong kind. */
  mistyped(): void {
    this.#lastMistype = this.failures;
  }

  /** Runs a task that several passes share only the first time that it meets a place. */
  once(identity: object, task: Task, link: Link, value: unknown, bean: unknown): void {
    const verdicts = (this.#verdicts ??= new Map<object, Map<string, boolean | Pending>>());
    const places = memo(verdicts, identity, () => new Map<string, boolean | Pending>());
    const place = this.#placeOf(link);
    const failed = places.get(place);
    if (failed === true) this.failures++;
    if (typeof failed === 'function') this.outcomes.push(failed);
    if (failed !== undefined) return;
    const before = this.failures;
    const start = this.outcomes.length;
    task.execute(this, link, value, bean);
    const isKnown = this.failures !== before || this.outcomes.length === start;
    places.set(place, isKnown ? this.failures !== before : this.#echoOf(start));
  }

  /** Names a place alike in every pass. Each object that was postponed is the root of its own paths. */
  #placeOf(link: Link): string {
    const links = linksOf(link);
    const root = links[0]?.step.kind === 'bean' ? links[0].value : undefined;
    const roots = (this.#roots ??= new Map<unknown, number>());
    if (!roots.has(root)) roots.set(root, roots.size);
    let place = `${roots.get(root)}`;
    for (const { step, ordinal } of links) {
      if (step.kind === 'container-element') place += `[${step.slot}:${ordinal}]`;
      else if (step.kind !== 'bean') place += `/${step.name.length}:${step.name}`;
    }
    return place;
  }

  /** Lets a second pass wait for the asynchronous work from `start` on, without repeating it. */
  #echoOf(start: number): Pending {
    const waiting = this.outcomes.splice(start);
    let found: Promise<Settled[]> | undefined;
    const shared: Pending = () => (found ??= this.#settle(waiting));
    this.outcomes.push(shared);
    return async () => ((await shared()).length > 0 ? [ECHO] : []);
  }

  /**
   * Whether an object that has not failed may yet. Once more checks wait than could be reported,
   * it no longer counts, or a densely shared graph would queue them without end.
   */
  awaitsSince(start: number): boolean {
    return this.outcomes.length > start && this.#deferrals < this.settings.limits.violations;
  }

  /** Runs steps in order, up to the first that fails, waiting for any that is asynchronous. */
  sequence(steps: readonly Task[], link: Link, value: unknown, bean: unknown): void {
    const { failures } = this;
    const start = this.outcomes.length;
    for (let index = 0; index < steps.length; index++) {
      (steps[index] as Task).execute(this, link, value, bean);
      if (this.failures !== failures) return;
      if (this.outcomes.length === start) continue;
      const waiting = this.outcomes.splice(start);
      const rest = steps.slice(index + 1);
      this.outcomes.push(async () => {
        const violations = await this.#settle(waiting);
        if (violations.length > 0) return violations;
        return this.#resume(() => this.sequence(rest, link, value, bean));
      });
      return;
    }
  }

  /** Keeps a place for an asynchronous check, which starts when the synchronous ones are done. */
  defer(check: Check, link: Link, value: unknown, bean: unknown): void {
    if (this.#skips()) return;
    const throttle = (this.#throttle ??= new Throttle(this.settings.limits.concurrency));
    const report = (drafts: Drafts) => () => this.reportAll(drafts, link, value, bean);
    const job = this.#job(check, (drafts) => drafts && report(drafts));
    this.outcomes.push(() => throttle.run(job));
  }

  /** Keeps a place for the work that `proceed` does once a promise has given its value. */
  after(promise: () => Promise<unknown>, proceed: (value: unknown) => void): void {
    if (!this.#skips()) this.outcomes.push(this.#job(promise, (value) => () => proceed(value)));
  }

  #job<Value>(
    start: () => Value | PromiseLike<Value>,
    next: (value: Value) => Work | undefined,
  ): Pending {
    this.#deferrals++;
    return async () => {
      if (this.#isOver()) return NONE;
      try {
        const work = next(await start());
        return work ? await this.#resume(work) : NONE;
      } catch (error) {
        this.#aborted = true;
        throw error;
      }
    };
  }

  #skips(): boolean {
    return this.skipped !== undefined && ++this.skipped > 0;
  }

  /** Whether the checks on a whole object or argument list should run, given its members' fate. */
  allowsWhole(failures: number, start: number, bean: unknown): boolean {
    if (this.#lastMistype > failures) return false;
    const { failFastOnPropertyViolation = this.settings.failFastOnPropertyViolation } =
      this.options ?? {};
    if (!failFastOnPropertyViolation) return true;
    return !this.outcomes
      .slice(start)
      .some((each) => typeof each !== 'function' && each.leafBean === bean);
  }

  /** Moves the outcomes from `from` on to the earlier place `to`. */
  hoist(from: number, to: number): void {
    if (from > to && from < this.outcomes.length) {
      this.outcomes.splice(to, 0, ...this.outcomes.splice(from));
    }
  }

  /** Code that trusts the declared types may throw on bad input, which the violations explain. */
  hold(error: unknown): void {
    const isOurs = error instanceof ValidationError && error.code !== 'CALLBACK_FAILED';
    if (error === STOP || isOurs) throw error as Error;
    this.#held ??= { error };
  }

  complete(work: (run: Run) => void): Violation[] | Promise<Violation[]> {
    try {
      work(this);
    } catch (error) {
      return this.abort(error);
    }
    return this.finish();
  }

  finish(): Violation[] | Promise<Violation[]> {
    try {
      this.#checkPostponed();
    } catch (error) {
      return this.abort(error);
    }
    if (this.#deferrals === 0) return this.#conclude(this.outcomes as Violation[]);
    return this.#settle(this.outcomes).then((found) =>
      this.#conclude(found.filter((each) => each !== ECHO)),
    );
  }

  abort(error: unknown): Violation[] {
    if (error !== STOP) throw ownError(error);
    return this.outcomes.filter((outcome) => typeof outcome !== 'function');
  }

  /** Checks the objects that lay past the depth limit, each as a root. */
  #checkPostponed(): void {
    const { graph } = this;
    if (graph === undefined || graph.queue.length === 0) return;
    const error = depthError(this.settings.limits.depth);
    if (this.failures === 0) {
      const { length } = this.outcomes;
      try {
        for (const [task, value] of graph.queue) task.execute(this, undefined, value, value);
      } catch (thrown) {
        throw this.failures === 0 ? thrown : error;
      }
      // Whatever was found has no path within the limit.
      if (this.outcomes.length > length) throw error;
    }
    graph.queue.length = 0;
    if (!graph.isShared) throw error;
  }

  #conclude(violations: Violation[]): Violation[] {
    if (violations.length > 0) return violations;
    if (this.#held !== undefined) throw ownError(this.#held.error);
    return NONE;
  }

  /** Awaits outcomes a few at a time, since a promise for each of a long list would fill the heap. */
  async #settle(outcomes: readonly (Outcome | Settled)[]): Promise<Settled[]> {
    const found = new Array<Settled[]>(outcomes.length);
    let next = 0;
    const work = async (): Promise<void> => {
      for (let index = next++; index < outcomes.length; index = next++) {
        const outcome = outcomes[index] as Outcome | Settled;
        found[index] = typeof outcome === 'function' ? await outcome() : [outcome];
      }
    };
    await Promise.all(
      Array.from({ length: Math.min(outcomes.length, this.settings.limits.concurrency) }, work),
    );
    return found.flat();
  }

  #isOver(): boolean {
    return this.#aborted || this.#reported >= this.#limit;
  }

  /** Does more synchronous work after a wait, and collects its outcomes apart. */
  #resume(work: Work): Promise<Settled[]> | Settled[] {
    if (this.#isOver()) return NONE;
    this.outcomes = [];
    const { failures } = this;
    try {
      work();
      this.#checkPostponed();
    } catch (error) {
      this.#aborted = true;
      return this.abort(error);
    }
    return this.#settle(this.failures === failures ? this.outcomes : [...this.outcomes, ECHO]);
  }
}

/** Whatever escapes a validation is one of our errors. */
export function ownError(error: unknown): Error {
  if (error instanceof ValidationError) return error;
  if ((error as Error | undefined)?.message === 'Maximum call stack size exceeded') {
    const message = 'The value nests too deeply for the call stack. Lower limits.depth.';
    return new ValidationLimitError('DEPTH_LIMIT', message, { cause: error });
  }
  return callbackError('A getter or callback', error);
}
