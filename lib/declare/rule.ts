import { ConstraintDeclarationError } from '../report/errors.js';
import { memo } from '../report/memo.js';
import {
  argumentError,
  isClass,
  isObject,
  rememberClass,
  textOf,
  type AnyFunction,
  type Class,
} from '../report/values.js';
import type { Declaration } from './declarations.js';
import type { Rule } from './rule-types.js';
import {
  declarationsFor,
  emptyMember,
  freshlyDecorated,
  type MemberDeclarations,
} from './store.js';

const DECLARATION = Symbol.for('validate-on-call.declaration');

export function createRule<Value, Target extends 'element' | 'parameters' = 'element'>(
  declaration: Declaration,
): Rule<Value, Target> {
  const decorate = (target: unknown, key?: unknown, detail?: unknown): void => {
    const member = decoratedMember(target, key);
    const rules = typeof detail === 'number' ? (member.parameters[detail] ??= []) : member.rules;
    // Decorators are applied last first.
    rules.unshift(declaration);
  };
  return Object.assign(decorate, { [DECLARATION]: declaration }) as unknown as Rule<Value, Target>;
}

function isRule(value: unknown): boolean {
  return typeof value === 'function' && DECLARATION in value;
}

/** The declarations behind a list of rules that was given to `receiver`. */
export function declarationsOf(rules: unknown, receiver: string): Declaration[] {
  if (!Array.isArray(rules)) throw argumentError(`${receiver} takes a list of rules.`);
  return rules.map((rule: unknown) => {
    if (isRule(rule)) return Reflect.get(rule as object, DECLARATION) as Declaration;
    const given = typeof rule === 'function' ? `the function ${rule.name}` : textOf(rule);
    throw argumentError(
      `${receiver} takes rules, but got ${given}. Call a constraint to make one, as in NotNull(); ` +
        'for a class write Valid(() => Class).',
    );
  });
}

export function isStandardContext(value: unknown): value is DecoratorContext {
  return isObject(value) && typeof value.kind === 'string';
}

/** Throws for the arguments of a decorator: without its parentheses it would declare nothing. */
export function refuseBareUse(name: string, [target, key, index]: readonly unknown[]): void {
  const type =
    isObject(target) && Object.hasOwn(target, 'constructor') ? target.constructor : target;
  let place: string;
  if (isObject(key) && typeof key.addInitializer === 'function') place = textOf(key.name);
  else if (!isClass(type)) return;
  else if (typeof key === 'string') place = `${type.name}.${key}`;
  else if (typeof index === 'number') place = `new ${type.name}`;
  else return;
  const text = `${place}: ${name} needs its parentheses. Write @${name}().`;
  throw new ConstraintDeclarationError('INVALID_DECLARATION', text);
}

/** Finds what a decorator stands on from its first two arguments, in either dialect. */
export function decoratedMember(target: unknown, key: unknown): MemberDeclarations {
  if (isStandardContext(key)) return standardMember(target, key);
  const isOnClass = typeof target === 'function';
  const prototype = (isOnClass ? target.prototype : target) as object;
  const type = (isOnClass ? target : prototype.constructor) as Class;
  const declarations = declarationsFor(prototype);
  rememberClass(type);
  if (key === undefined) return withWritten(declarations.own, target);
  const name = publicName(key, type.name);
  const member = memo(isOnClass ? declarations.statics : declarations.members, name, emptyMember);
  const descriptor = Object.getOwnPropertyDescriptor(target, name) as
    Record<string, unknown> | undefined;
  if (descriptor !== undefined && !isOnClass) freshlyDecorated.add(prototype);
  if (descriptor === undefined) member.isField = true;
  return withWritten(member, descriptor?.value ?? descriptor?.set);
}

function standardMember(target: unknown, context: DecoratorContext): MemberDeclarations {
  if (!isObject(context.metadata)) {
    throw new ConstraintDeclarationError(
      'INVALID_DECLARATION',
      `${textOf(context.name)}: standard decorators need decorator metadata. ` +
        'Compile with TypeScript 5.2 or later, or with another compiler that provides it.',
    );
  }
  const declarations = declarationsFor(context.metadata);
  if (context.kind === 'class') return withWritten(declarations.own, target);
  const name = publicName(context.private ? Symbol(textOf(context.name)) : context.name, 'a class');
  const side = context.static ? declarations.statics : declarations.members;
  const member = memo(side, name, emptyMember);
  if (context.kind === 'field') member.isField = true;
  return context.kind === 'method' || context.kind === 'setter'
    ? withWritten(member, target)
    : member;
}

function withWritten(member: MemberDeclarations, written: unknown): MemberDeclarations {
  if (typeof written === 'function') member.written ??= written as AnyFunction;
  return member;
}

function publicName(key: unknown, holder: string): string {
  if (typeof key !== 'symbol') return textOf(key);
  throw new ConstraintDeclarationError(
    'INVALID_TARGET',
    `${key.description ?? 'A symbol'} in ${holder}: a #private or symbol-keyed member cannot ` +
      'carry rules. Give it a plain name, or put the rules on a getter.',
  );
}
