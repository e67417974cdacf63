// Jakarta Expression Language, as far as Hibernate Validator allows it in a message. What Java would
// refuse, such as `===` or `+` between words, has JavaScript's meaning.
import { display } from '../../messages/display.js';
import { onlyData, readProperty } from '../../messages/expression/access.js';
import {
  add,
  JAVASCRIPT,
  looselyEqual,
  onPrimitives,
} from '../../messages/expression/javascript.js';
import {
  eager,
  PRECEDENCE,
  type ExpressionLanguage,
  type InfixOperator,
} from '../../messages/expression/language.js';
import { isMap, isPlainObject, isSet } from '../../report/values.js';

type Binary = (left: unknown, right: unknown) => unknown;

const { or, and, equality, order, concatenation, sum, product } = PRECEDENCE;
const NUMBER = /^(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)?$/i;

function isNull(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

function textOf(value: unknown): string {
  return isNull(value) ? '' : display(value);
}

function booleanOf(value: unknown): boolean {
  return typeof value === 'string' ? value.toLowerCase() === 'true' : Boolean(value);
}

/** For the operators that JavaScript has too, under which a word has always counted as true. */
function isTrue(value: unknown): boolean {
  return Boolean(value) && !(typeof value === 'string' && value.toLowerCase() === 'false');
}

function isEmpty(value: unknown): boolean {
  if (typeof value === 'string' || Array.isArray(value)) return value.length === 0;
  if (isSet(value) || isMap(value)) return value.size === 0;
  return isNull(value) || (isPlainObject(value) && Object.keys(value).length === 0);
}

/** Null and numerals are numbers, and a bigint mixes with any number. */
function arithmetic(operate: Binary): Binary {
  return (...operands) => {
    if (operands.every(isNull)) return 0;
    const isNumeric = (each: unknown): boolean =>
      isNull(each) ||
      /^(?:number|bigint)$/.test(typeof each) ||
      (typeof each === 'string' && NUMBER.test(each));
    if (!operands.every(isNumeric)) return operate(...operands);
    const isWhole = operands.every((each) => typeof each === 'bigint' || Number.isInteger(each));
    const convert = isWhole && operands.some((each) => typeof each === 'bigint') ? BigInt : Number;
    const [left, right] = operands.map((each) => convert((each ?? 0) as number));
    return operate(left, right);
  };
}

function numeric(precedence: number, operate: Parameters<typeof onPrimitives>[0]): InfixOperator {
  return eager(precedence, arithmetic(onPrimitives(operate)));
}

function areWordAndFlag(...operands: unknown[]): boolean {
  return ['boolean', 'string'].every((type) => operands.some((each) => typeof each === type));
}

function areEqual(left: unknown, right: unknown): boolean {
  if (areWordAndFlag(left, right)) return booleanOf(left) === booleanOf(right);
  return looselyEqual(left, right);
}

/** Null is neither less nor greater than anything. */
function ordering(compare: (left: number, right: number) => boolean): InfixOperator {
  const operate = onPrimitives(compare);
  return eager(order, (left, right) => {
    if (isNull(left) || isNull(right)) return isNull(left) && isNull(right) && compare(0, 0);
    return areWordAndFlag(left, right)
      ? operate(textOf(left), textOf(right))
      : operate(left, right);
  });
}

/** The left operand decides if it is `decisive`. */
function logical(precedence: number, decisive: boolean, isWord: boolean): InfixOperator {
  const test = isWord ? booleanOf : isTrue;
  return {
    precedence,
    combine: (left, right) => (scope) => {
      const first = left(scope);
      const last = test(first) === decisive ? first : right(scope);
      return isWord ? test(last) : last;
    },
  };
}

const INFIX: readonly (readonly [string, InfixOperator])[] = [
  ['||', logical(or, true, false)],
  ['or', logical(or, true, true)],
  ['&&', logical(and, false, false)],
  ['and', logical(and, false, true)],
  ['== eq', eager(equality, areEqual)],
  ['!= ne', eager(equality, (left, right) => !areEqual(left, right))],
  ['< lt', ordering((left, right) => left < right)],
  ['<= le', ordering((left, right) => left <= right)],
  ['> gt', ordering((left, right) => left > right)],
  ['>= ge', ordering((left, right) => left >= right)],
  ['+=', eager(concatenation, (left, right) => textOf(left) + textOf(right))],
  ['+', eager(sum, arithmetic(add))],
  ['-', numeric(sum, (left, right) => left - right)],
  ['*', numeric(product, (left, right) => left * right)],
  ['/ div', numeric(product, (left, right) => Number(left) / Number(right))],
  ['% mod', numeric(product, (left, right) => left % right)],
];

export const JAKARTA_EL: ExpressionLanguage = {
  prefix: new Map([
    ...JAVASCRIPT.prefix,
    ['-', (operand) => JAVASCRIPT.prefix.get('-')?.(operand ?? 0)],
    ['!', (operand) => !isTrue(operand)],
    ['not', (operand) => !booleanOf(operand)],
    ['empty', isEmpty],
  ]),
  infix: new Map([
    ...JAVASCRIPT.infix,
    ...INFIX.flatMap(([symbols, operator]) =>
      symbols.split(' ').map((symbol) => [symbol, operator] as const),
    ),
  ]),
  isTrue,
  read(holder, key) {
    if (isNull(holder) || isNull(key)) return undefined;
    return isMap(holder) && holder.has(key) ? onlyData(holder.get(key)) : readProperty(holder, key);
  },
  display: textOf,
};
