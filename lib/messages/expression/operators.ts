import { isObject } from '../../report/values.js';
import { display } from '../display.js';
import { primitiveOf } from './access.js';

type Unary = (operand: unknown) => unknown;
type Binary = (left: unknown, right: unknown) => unknown;

// Operands are typed as numbers for the compiler; text and bigints work as in JavaScript.
function onPrimitives(operate: (left: number, right: number) => unknown): Binary {
  return (left, right) => operate(primitiveOf(left) as number, primitiveOf(right) as number);
}

const sum = onPrimitives((left, right) => left + right);

function looselyEqual(left: unknown, right: unknown): boolean {
  return isObject(left) || isObject(right) ? left === right : left == right;
}

export const UNARY_OPERATORS: Readonly<Record<string, Unary>> = {
  '!': (operand) => !operand,
  '-': (operand) => -(primitiveOf(operand) as number),
  '+': (operand) => Number(primitiveOf(operand)),
  typeof: (operand) => typeof operand,
};

export const BINARY_OPERATORS: Readonly<Record<string, Binary>> = {
  '+': (left, right) =>
    typeof left === 'string' || typeof right === 'string'
      ? display(left) + display(right)
      : sum(left, right),
  '-': onPrimitives((left, right) => left - right),
  '*': onPrimitives((left, right) => left * right),
  '/': onPrimitives((left, right) => left / right),
  '%': onPrimitives((left, right) => left % right),
  '<': onPrimitives((left, right) => left < right),
  '<=': onPrimitives((left, right) => left <= right),
  '>': onPrimitives((left, right) => left > right),
  '>=': onPrimitives((left, right) => left >= right),
  '==': looselyEqual,
  '!=': (left, right) => !looselyEqual(left, right),
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
};
