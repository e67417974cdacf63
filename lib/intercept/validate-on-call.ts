import type { ValidateOnCallSettings } from '../declare/declarations.js';
import { decoratedMember, isStandardContext, refuseBareUse } from '../declare/rule.js';
import { declarationError } from '../report/faults.js';
import {
  classOf,
  isObject,
  prototypeChain,
  textOf,
  type AnyFunction,
  type Class,
} from '../report/values.js';
import { DECORATORS_ONLY } from '../sources/sources.js';
import { checkSettings } from '../validator/settings.js';
import { installOnClass } from './install.js';
import { wrapDescriptor, wrapMethod, type Member } from './interceptor.js';
import { wrapClass } from './wrap-class.js';

/** A decorator, legacy or standard, for a class, method or accessor. */
export interface ValidateOnCallDecorator {
  <Type extends Class>(type: Type, context?: ClassDecoratorContext): Type;
  <Member>(
    holder: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Member>,
  ): TypedPropertyDescriptor<Member>;
  <Member>(
    member: Member,
    context:
      ClassMethodDecoratorContext | ClassGetterDecoratorContext | ClassSetterDecoratorContext,
  ): Member;
  <This, Value>(
    accessor: ClassAccessorDecoratorTarget<This, Value>,
    context: ClassAccessorDecoratorContext<This, Value>,
  ): ClassAccessorDecoratorResult<This, Value>;
}

/**
 * Validates the arguments and result whenever the method, or a method of the class, is called.
 *
 * @example
 * ```ts
 * class Mailer { @ValidateOnCall() send(@Email() to: string) {} }
 * ```
 */
export function ValidateOnCall(settings?: ValidateOnCallSettings): ValidateOnCallDecorator;
export function ValidateOnCall(
  settings: ValidateOnCallSettings = {},
  ...rest: unknown[]
): ValidateOnCallDecorator {
  refuseBareUse('ValidateOnCall', [settings, ...rest]);
  checkSettings(settings, 'ValidateOnCall', ['types', 'mode', 'groups']);
  const decorate = (target: unknown, key?: unknown, descriptor?: unknown): unknown => {
    const declared = decoratedMember(target, key);
    const isWrapped = declared.settings !== undefined;
    declared.settings = { ...declared.settings, ...settings };
    if (isWrapped) return key === undefined || isStandardContext(key) ? target : descriptor;
    if (isStandardContext(key)) return decorateStandard(target, key);
    if (key === undefined) return cover(wrapClass(target as Class));
    return decorateLegacy(target as object, textOf(key), descriptor);
  };
  return decorate as ValidateOnCallDecorator;
}

function cover(type: Class): Class {
  installOnClass(type, DECORATORS_ONLY.levels(type.prototype as object));
  return type;
}

function misplaced(label: string): Error {
  const text = 'ValidateOnCall goes on a class, method or accessor. Make it one of those';
  return declarationError('INVALID_TARGET', label, text);
}

function decorateLegacy(holder: object, name: string, given: unknown): PropertyDescriptor {
  const isStatic = typeof holder === 'function';
  const type = (isStatic ? holder : holder.constructor) as Class;
  const descriptor = given ?? Object.getOwnPropertyDescriptor(holder, name);
  if (!isObject(descriptor) || 'initializer' in descriptor) throw misplaced(`${type.name}.${name}`);
  const wrapped = wrapDescriptor(
    { owner: () => type, side: isStatic ? 'statics' : 'members', name },
    descriptor,
  );
  // Called by hand, as in plain JavaScript, nothing else would put it in place.
  Object.defineProperty(holder, name, wrapped);
  return wrapped;
}

function decorateStandard(target: unknown, context: DecoratorContext): unknown {
  if (context.kind === 'class') {
    const type = wrapClass(target as Class);
    // The class gets its metadata only after its decorators have run.
    context.addInitializer(() => void cover(type));
    return type;
  }
  const name = textOf(context.name);
  if (context.kind === 'field') throw misplaced(name);
  const member = {
    owner: ownerByMetadata(context),
    side: context.static ? 'statics' : 'members',
    name,
  } as const;
  if (context.kind === 'accessor') return wrapDescriptor(member, target as PropertyDescriptor);
  const role = context.kind === 'method' ? 'value' : context.kind === 'getter' ? 'get' : 'set';
  return wrapMethod({ ...member, role }, target as AnyFunction);
}

/** Finds the decorated class among the ancestors of the first instance or class that it meets. */
function ownerByMetadata(context: ClassMemberDecoratorContext): Member['owner'] {
  let owner: Class | undefined;
  const find = (receiver: unknown): Class | undefined => {
    if (owner !== undefined || (typeof receiver !== 'function' && !isObject(receiver)))
      return owner;
    const type = typeof receiver === 'function' ? (receiver as Class) : classOf(receiver);
    const types = prototypeChain(type.prototype as object).map(
      (level) => level.constructor as Class,
    );
    return (owner = types.find((each) => each[Symbol.metadata] === context.metadata));
  };
  context.addInitializer(function () {
    find(this);
  });
  return find;
}
