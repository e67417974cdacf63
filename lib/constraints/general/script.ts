import type { ConstraintOptions } from '../../declare/constraint-types.js';
import { builtIn } from '../../declare/define-constraint.js';
import type { Rule } from '../../declare/rule-types.js';
import { EVALUATION } from '../../engine/check/evaluate.js';
import { compileExpression, type Expression } from '../../messages/expression/compile.js';
import { messageOf } from '../../report/errors.js';
import { memo } from '../../report/memo.js';
import { isThenable, type AnyFunction } from '../../report/values.js';

interface ScriptAttributes {
  script: unknown;
  lang?: string | undefined;
}

interface ScriptOptions extends ConstraintOptions {
  /** Scripts have one language, so this may be left out. */
  readonly lang?: 'javascript';
}

interface ObjectScriptOptions extends ScriptOptions {
  /** The name of the object in a script. Default: `_this`. */
  readonly alias?: string;
  /** The property that carries the violation. */
  readonly reportOn?: string;
}

interface ObjectScriptConstraint {
  <Value>(script: string | ((value: Value) => boolean), options?: ObjectScriptOptions): Rule<Value>;
  <Value>(
    options: ObjectScriptOptions & { readonly script: string | ((value: Value) => boolean) },
  ): Rule<Value>;
}

interface ParameterScriptConstraint {
  <Args extends unknown[] = []>(
    script: string | ((...args: Args) => boolean),
    options?: ScriptOptions,
  ): Rule<[...Args, ...unknown[]], 'parameters'>;
  <Args extends unknown[] = []>(
    options: ScriptOptions & { readonly script: string | ((...args: Args) => boolean) },
  ): Rule<[...Args, ...unknown[]], 'parameters'>;
}

const SCRIPT_ATTRIBUTES = {
  script: { type: 'any', required: true },
  lang: { type: ['javascript'] },
} as const;

// Scripts come from declarations, never from input, so there are few.
const expressions = new Map<string, Expression>();

function expressionOf(script: unknown): Expression {
  if (typeof script !== 'string' || script.trim() === '') {
    throw new Error('script must be a function or an expression.');
  }
  try {
    return memo(expressions, script, () => compileExpression(script, 'methods'));
  } catch (cause) {
    throw new Error(`script cannot be read: ${messageOf(cause)}.`, { cause });
  }
}

/** A promise goes on to the engine, which refuses it as it does for any synchronous check. */
function verdictOf(result: unknown): boolean {
  if (typeof result === 'boolean' || isThenable(result)) return result as boolean;
  throw new TypeError(`the script must give true or false, but gave ${typeof result}`);
}

/** Checks a whole object, by a function or by an expression in which it is `_this`. */
export const ScriptAssert = builtIn<
  unknown,
  ScriptAttributes & { alias?: string; reportOn?: string },
  'script'
>(() => ({
  name: 'ScriptAssert',
  code: EVALUATION,
  mainAttribute: 'script',
  attributes: {
    ...SCRIPT_ATTRIBUTES,
    alias: { type: 'text', default: '_this' },
    reportOn: { type: 'text', default: '' },
  },
  checkAttributes({ script, alias }) {
    if (alias === '') throw new Error('alias must not be empty.');
    if (typeof script === 'function') return;
    const stranger = [...expressionOf(script).names].find((name) => name !== alias);
    if (stranger !== undefined) {
      throw new Error(`script uses ${stranger}, but the only name that it can see is ${alias}.`);
    }
  },
  isValid(value, context) {
    const { script, reportOn } = context.attributes;
    const verdict = verdictOf(
      typeof script === 'function'
        ? (script as AnyFunction)(value)
        : expressionOf(script).evaluate(() => value),
    );
    if (!verdict && reportOn !== '') {
      context.disableDefaultViolation();
      context.buildViolation().addPropertyNode(reportOn).addViolation();
    }
    return verdict;
  },
})) as ObjectScriptConstraint;

/** Checks the arguments of a call together, by a function or by an expression that names them. */
export const ParameterScriptAssert = builtIn<unknown[], ScriptAttributes, 'script', 'parameters'>(
  () => ({
    name: 'ParameterScriptAssert',
    target: 'parameters',
    code: EVALUATION,
    mainAttribute: 'script',
    attributes: SCRIPT_ATTRIBUTES,
    checkAttributes({ script }) {
      if (typeof script !== 'function') expressionOf(script);
    },
    isValid(args, { attributes: { script }, parameterNames }) {
      if (typeof script === 'function') return verdictOf((script as AnyFunction)(...args));
      const argumentNamed = (name: string): unknown => {
        const index = parameterNames.indexOf(name);
        if (index >= 0) return args[index];
        if (name === '_args') return args;
        const known = [...parameterNames, '_args'].join(', ');
        throw new ReferenceError(
          `the script uses ${name}, but the names that it can see are ${known}`,
        );
      };
      return verdictOf(expressionOf(script).evaluate(argumentNamed));
    },
  }),
) as ParameterScriptConstraint;
