import { callMethod, METHOD_NAMES, onlyData } from './access.js';
import { JAVASCRIPT } from './javascript.js';
import type { Evaluate, ExpressionLanguage, Scope } from './language.js';
import { tokensOf, valueOf, type Token } from './tokens.js';

/** What an expression may do beside using operators. Each level includes those before it. */
export type ExpressionLevel = 'variables' | 'properties' | 'methods';

export interface Expression {
  /** The names that it asks its scope for. A call of the formatter is one: `formatter.format`. */
  readonly names: ReadonlySet<string>;
  readonly evaluate: Evaluate;
}

/** The result of a link in an optional chain that has met null or undefined. */
const SKIPPED = Symbol('skipped');

const CONSTANTS: Readonly<Record<string, unknown>> = {
  true: true,
  false: false,
  null: null,
  undefined,
};

const RESERVED =
  /^(?:break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|finally|for|function|if|import|in|instanceof|new|return|super|switch|this|throw|try|typeof|var|void|while|with)$/;

/** Turns an expression into closures. Throws if it is malformed or uses what is not allowed. */
export function compileExpression(
  source: string,
  level: ExpressionLevel,
  language = JAVASCRIPT,
): Expression {
  const compiler = new Compiler(source, level, language);
  return { evaluate: compiler.whole(), names: compiler.names };
}

/** Each method reads one form from the tokens that are left, and gives its closure. */
class Compiler {
  readonly names = new Set<string>();
  readonly #source: string;
  readonly #level: ExpressionLevel;
  readonly #language: ExpressionLanguage;
  readonly #tokens: Token[];
  #index = 0;

  constructor(source: string, level: ExpressionLevel, language: ExpressionLanguage) {
    this.#source = source;
    this.#level = level;
    this.#language = language;
    this.#tokens = tokensOf(source);
  }

  whole(): Evaluate {
    const evaluate = this.#conditional();
    const rest = this.#source.slice(this.#tokens[this.#index - 1]?.end).trim();
    if (rest !== '' && rest !== ';') throw new SyntaxError(`unexpected ${rest}`);
    return evaluate;
  }

  #conditional(): Evaluate {
    const test = this.#infix(0, new Set());
    if (!this.#take('?')) return test;
    const yes = this.#conditional();
    this.#expect(':');
    const no = this.#conditional();
    return (scope) => (this.#language.isTrue(test(scope)) ? yes(scope) : no(scope));
  }

  /** Reads operators that bind more tightly than `floor`. `used` has those outside any bracket. */
  #infix(floor: number, used: Set<string>): Evaluate {
    let left = this.#prefix();
    for (;;) {
      const symbol = this.#peek();
      const operator = this.#language.infix.get(symbol);
      if (operator === undefined || operator.precedence <= floor) return left;
      if (used.add(symbol).has('??') && (used.has('||') || used.has('&&')))
        throw new SyntaxError('?? needs parentheses beside || and &&');
      this.#index++;
      left = operator.combine(left, this.#infix(operator.precedence, used));
    }
  }

  #prefix(): Evaluate {
    const symbol = this.#peek();
    const operate = this.#language.prefix.get(symbol);
    // A word such as `empty` is a name where no operand follows it.
    const isName =
      !JAVASCRIPT.prefix.has(symbol) &&
      (!/^(?:[\p{ID_Continue}$'"([]|!$|\.\d)/u.test(this.#peek(1)) ||
        this.#language.infix.has(this.#peek(1)));
    if (operate === undefined || isName) return this.#chain();
    this.#index++;
    const operand = this.#prefix();
    return (scope) => operate(operand(scope));
  }

  /** A value, with the properties and calls that follow it. */
  #chain(): Evaluate {
    const start = this.#index;
    let chain = this.#formatterCall() ?? this.#primary();
    while (['.', '?.', '[', '('].includes(this.#peek())) chain = this.#link(chain, start);
    return (scope) => {
      const result = chain(scope);
      return result === SKIPPED ? undefined : result;
    };
  }

  #formatterCall(): Evaluate | undefined {
    const [object, dot, method = '', ...rest] = [0, 1, 2, 3, 4].map((ahead) => this.#peek(ahead));
    const isCall =
      object === 'formatter' && dot?.endsWith('.') && /^(?:\?\.)?\(/.test(rest.join(''));
    if (!isCall || !/^[\w$]+$/.test(method) || this.#isMethod(method)) return undefined;
    this.#index += 3;
    const name = `formatter.${method}`;
    const args = this.#arguments() as (scope: Scope) => unknown[];
    this.names.add(name);
    return (scope) => (scope(name) as (args: unknown[]) => string)(args(scope));
  }

  #link(object: Evaluate, start: number): Evaluate {
    const isOptional = this.#take('?.');
    let name: string | undefined;
    let key: Evaluate = () => name;
    if (this.#take('[')) {
      key = this.#conditional();
      this.#expect(']');
    } else if (this.#peek() !== '(') {
      if (!isOptional) this.#expect('.');
      if (this.#tokens[this.#index]?.type !== 'IdentifierName') this.#unexpected();
      name = valueOf(this.#tokens[this.#index++] as Token) as string;
    }
    const args = this.#arguments();
    if (args ? !this.#isMethod(name) : this.#level === 'variables') {
      const [from = 0, to] = [this.#tokens[start - 1]?.end, this.#tokens[this.#index - 1]?.end];
      throw new SyntaxError(`${this.#source.slice(from, to).trim()} is not allowed`);
    }
    return (scope) => {
      const holder = object(scope);
      if (holder === SKIPPED || (isOptional && (holder ?? null) === null)) return SKIPPED;
      return args
        ? callMethod(holder, name as string, args(scope))
        : this.#language.read(holder, key(scope));
    };
  }

  #isMethod(name = ''): boolean {
    return this.#level === 'methods' && METHOD_NAMES.has(name);
  }

  #arguments(): ((scope: Scope) => unknown[]) | undefined {
    if (this.#peek(1) === '(') this.#take('?.');
    return this.#take('(') ? this.#list(')') : undefined;
  }

  #list(end: string): (scope: Scope) => unknown[] {
    const items: Evaluate[] = [];
    while (!this.#take(end)) {
      items.push(this.#conditional());
      if (this.#peek() !== end) this.#expect(',');
    }
    return (scope) => items.map((item) => item(scope));
  }

  #primary(): Evaluate {
    if (this.#take('[')) return this.#list(']');
    if (this.#take('(')) {
      const inner = this.#conditional();
      this.#expect(')');
      return inner;
    }
    const token = this.#tokens[this.#index] ?? this.#unexpected();
    const value = valueOf(token) ?? this.#unexpected();
    this.#index++;
    if (token.type !== 'IdentifierName') return () => value;
    const name = value as string;
    if (Object.hasOwn(CONSTANTS, name)) return () => CONSTANTS[name];
    if (RESERVED.test(name)) throw new SyntaxError(`${name} is not allowed`);
    this.names.add(name);
    return (scope) => onlyData(scope(name));
  }

  #peek(ahead = 0): string {
    return this.#tokens[this.#index + ahead]?.text ?? '';
  }

  #take(symbol: string): boolean {
    const isNext = this.#peek() === symbol;
    if (isNext) this.#index++;
    return isNext;
  }

  #expect(symbol: string): void {
    if (!this.#take(symbol)) this.#unexpected();
  }

  #unexpected(): never {
    throw new SyntaxError(`unexpected ${this.#peek() || 'end'}`);
  }
}
