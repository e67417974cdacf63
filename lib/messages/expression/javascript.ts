import { isObject } from '../../report/values.js';
import { display } from '../display.js';
import { primitiveOf, readProperty } from './access.js';
import { eager, PRECEDENCE, type ExpressionLanguage, type InfixOperator } from './language.js';

type Binary = (left: unknown, right: unknown) => unknown;

const { or, and, equality, order, sum, product } = PRECEDENCE;

// Operands are typed as numbers for the compiler; text and bigints work as in JavaScript.
export function onPrimitives(operate: (left: number, right: number) => unknown): Binary {
  return (left, right) => operate(primitiveOf(left) as number, primitiveOf(right) as number);
}

export function add(left: unknown, right: unknown): unknown {
  return typeof left === 'string' || typeof right === 'string'
    ? display(left) + display(right)
    : (primitiveOf(left) as number) + (primitiveOf(right) as number);
}

export function looselyEqual(left: unknown, right: unknown): boolean {
  return isObject(left) || isObject(right) ? left === right : left == right;
}

function numeric(precedence: number, operate: Parameters<typeof onPrimitives>[0]): InfixOperator {
  return eager(precedence, onPrimitives(operate));
}

/** The language of scripts, and of messages that are not from Java's files. */
export const JAVASCRIPT: ExpressionLanguage = {
  prefix: new Map<string, (operand: unknown) => unknown>([
    ['!', (operand) => !operand],
    ['-', (operand) => -(primitiveOf(operand) as number)],
    ['+', (operand) => Number(primitiveOf(operand))],
    ['typeof', (operand) => typeof operand],
  ]),
  infix: new Map<string, InfixOperator>([
    ['??', { precedence: or, combine: (left, right) => (scope) => left(scope) ?? right(scope) }],
    ['||', { precedence: or, combine: (left, right) => (scope) => left(scope) || right(scope) }],
    ['&&', { precedence: and, combine: (left, right) => (scope) => left(scope) && right(scope) }],
    ['==', eager(equality, looselyEqual)],
    ['!=', eager(equality, (left, right) => !looselyEqual(left, right))],
    ['===', eager(equality, (left, right) => left === right)],
    ['!==', eager(equality, (left, right) => left !== right)],
    ['<', numeric(order, (left, right) => left < right)],
    ['<=', numeric(order, (left, right) => left <= right)],
    ['>', numeric(order, (left, right) => left > right)],
    ['>=', numeric(order, (left, right) => left >= right)],
    ['+', eager(sum, add)],
    ['-', numeric(sum, (left, right) => left - right)],
    ['*', numeric(product, (left, right) => left * right)],
    ['/', numeric(product, (left, right) => left / right)],
    ['%', numeric(product, (left, right) => left % right)],
  ]),
  isTrue: Boolean,
  read: readProperty,
  display,
};
