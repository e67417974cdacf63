import { parseExpressionAt, type AnyNode, type CallExpression, type MemberExpression } from 'acorn';
import { callMethod, METHOD_NAMES, onlyData, readProperty } from './access.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from './operators.js';

/** Gives the value of a name, and throws for one that it does not know. */
export type Scope = (name: string) => unknown;

/** What an expression may do beside using operators. Each level includes those before it. */
export type ExpressionLevel = 'variables' | 'properties' | 'methods';

export interface Expression {
  /** The names that it asks its scope for. A call of the formatter is one: `formatter.format`. */
  readonly names: ReadonlySet<string>;
  readonly evaluate: (scope: Scope) => unknown;
}

type Evaluate = Expression['evaluate'];

/** The result of a link in an optional chain that has met null or undefined. */
const SKIPPED = Symbol('skipped');

/** Turns an expression into closures. Throws if it is malformed or uses what is not allowed. */
export function compileExpression(source: string, level: ExpressionLevel): Expression {
  const root = parseExpressionAt(source, 0, { ecmaVersion: 2022, preserveParens: true });
  const rest = source.slice(root.end).trim();
  if (rest !== '' && rest !== ';') throw new SyntaxError(`unexpected ${rest}`);
  const compiler = new Compiler(source, level);
  return { evaluate: compiler.compile(root), names: compiler.names };
}

class Compiler {
  readonly names = new Set<string>();

  constructor(
    private readonly source: string,
    private readonly level: ExpressionLevel,
  ) {}

  compile(node: AnyNode): Evaluate {
    switch (node.type) {
      case 'Literal':
        return node.regex === undefined ? () => node.value : this.refuse(node);
      case 'Identifier':
        if (node.name === 'undefined') return () => undefined;
        this.names.add(node.name);
        return (scope) => onlyData(scope(node.name));
      case 'ParenthesizedExpression':
        return this.compile(node.expression);
      case 'ArrayExpression':
        return this.list(node.elements.map((element) => element ?? this.refuse(node)));
      case 'UnaryExpression': {
        const operate = UNARY_OPERATORS[node.operator] ?? this.refuse(node);
        const operand = this.compile(node.argument);
        return (scope) => operate(operand(scope));
      }
      case 'BinaryExpression': {
        const operate = BINARY_OPERATORS[node.operator] ?? this.refuse(node);
        const [left, right] = [this.compile(node.left), this.compile(node.right)];
        return (scope) => operate(left(scope), right(scope));
      }
      case 'LogicalExpression': {
        const [left, right] = [this.compile(node.left), this.compile(node.right)];
        if (node.operator === '&&') return (scope) => left(scope) && right(scope);
        if (node.operator === '||') return (scope) => left(scope) || right(scope);
        return (scope) => left(scope) ?? right(scope);
      }
      case 'ConditionalExpression': {
        const test = this.compile(node.test);
        const [yes, no] = [this.compile(node.consequent), this.compile(node.alternate)];
        return (scope) => (test(scope) ? yes(scope) : no(scope));
      }
      case 'ChainExpression': {
        const chain = this.compile(node.expression);
        return (scope) => {
          const result = chain(scope);
          return result === SKIPPED ? undefined : result;
        };
      }
      case 'MemberExpression':
        return this.property(node);
      case 'CallExpression':
        return this.call(node);
      default:
        return this.refuse(node);
    }
  }

  private list(nodes: readonly AnyNode[]): (scope: Scope) => unknown[] {
    const items = nodes.map((node) => this.compile(node));
    return (scope) => items.map((item) => item(scope));
  }

  private property(node: MemberExpression): Evaluate {
    if (this.level === 'variables') return this.refuse(node);
    const name = writtenName(node);
    const key = name === undefined ? this.compile(node.property) : () => name;
    return this.link(node, (holder, scope) => readProperty(holder, key(scope)));
  }

  private call(node: CallExpression): Evaluate {
    const { callee } = node;
    if (callee.type !== 'MemberExpression') return this.refuse(node);
    const method = writtenName(callee) ?? this.refuse(node);
    const args = this.list(node.arguments);
    if (this.level === 'methods' && METHOD_NAMES.has(method)) {
      return this.link(callee, (receiver, scope) => callMethod(receiver, method, args(scope)));
    }
    if (callee.object.type !== 'Identifier' || callee.object.name !== 'formatter') {
      return this.refuse(node);
    }
    const name = `formatter.${method}`;
    this.names.add(name);
    return (scope) => (scope(name) as (args: unknown[]) => string)(args(scope));
  }

  private link(node: MemberExpression, use: (holder: unknown, scope: Scope) => unknown): Evaluate {
    const object = this.compile(node.object);
    return (scope) => {
      const holder = object(scope);
      const isSkipped = holder === SKIPPED || (node.optional && (holder ?? null) === null);
      return isSkipped ? SKIPPED : use(holder, scope);
    };
  }

  private refuse(node: AnyNode): never {
    throw new SyntaxError(`${this.source.slice(node.start, node.end)} is not allowed`);
  }
}

function writtenName({ computed, property }: MemberExpression): string | undefined {
  return !computed && property.type === 'Identifier' ? property.name : undefined;
}
