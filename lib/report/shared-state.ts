const KEY = Symbol.for('validate-on-call.state.1');

const states = ((globalThis as Record<symbol, unknown>)[KEY] ??= new Map()) as Map<string, unknown>;

/** One value for the whole process, even if both the ESM and the CommonJS build are loaded. */
/* @__NO_SIDE_EFFECTS__ */
export function sharedState<State>(name: string, create: () => State): State {
  if (!states.has(name)) states.set(name, create());
  return states.get(name) as State;
}
