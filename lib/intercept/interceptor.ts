import { getterRead } from '../engine/run/getter-read.js';
import { memo } from '../report/memo.js';
import { sharedState } from '../report/shared-state.js';
import {
  argumentError,
  classOf,
  isObject,
  prototypeOf,
  type AnyFunction,
  type Class,
} from '../report/values.js';
import type { Side } from '../sources/member-lookup.js';
import type { Internals } from '../validator/internals.js';
import { internalsOrDefault } from '../validator/validator.js';
import { ATTACHMENT, attachmentOf, coverageFor, type InterceptOptions } from './attachment.js';
import { CheckedCall, failUnplanned } from './checked-call.js';
import { disguiseFunction } from './disguise.js';
import { compileShortcut, wrapperOf, type Dispatch } from './shortcut.js';
import { isValidated, validatedCalls } from './validated-calls.js';

export type Role = 'value' | 'get' | 'set';

export interface Member {
  /** The class that has the wrapper. Standard decorators can tell it only from a receiver. */
  readonly owner: (receiver: unknown) => Class | undefined;
  readonly side: Side;
  readonly name: string;
  readonly role: Role;
  /** The class has not asked for checks, so an object gets them only through an attachment. */
  readonly needsAttachment?: boolean;
  /** The one object that the method is bound to. */
  readonly receiver?: object;
}

// A Proxy around a wrapper shows all its properties, so only identity tells them apart.
const wrappers = sharedState('methodWrappers', () => new WeakSet<object>());

export function isWrapper(descriptor: PropertyDescriptor): boolean {
  const { value, get, set } = descriptor as Record<Role, object | undefined>;
  return wrappers.has((value ?? get ?? set) as object);
}

export function holderOf(start: object, name: string): object | undefined {
  let holder: object | null = start;
  while (holder !== null && !Object.hasOwn(holder, name)) holder = prototypeOf(holder);
  return holder ?? undefined;
}

const NO_ATTACHMENT = {};

interface Planned {
  readonly checks: CheckedCall;
  shortcut?: AnyFunction;
}

/** One wrapped method. Its checks depend on the receiver's class and validator. */
class MethodInterceptor implements Dispatch {
  target: AnyFunction;
  readonly wrapper: AnyFunction;
  readonly #general: AnyFunction;
  readonly #calls = new WeakMap<Internals, WeakMap<object, WeakMap<Class, Planned>>>();

  constructor(
    private readonly member: Member,
    private readonly method: AnyFunction,
  ) {
    const call = this.#call.bind(this);
    this.target = this.#general = function (...args) {
      return call(this, args);
    };
    const wrapper = wrapperOf(this);
    const { receiver } = member;
    this.wrapper = disguiseFunction(receiver ? wrapper.bind(receiver) : wrapper, method);
    wrappers.add(this.wrapper);
  }

  #call(receiver: unknown, args: unknown[]): unknown {
    const { member, method } = this;
    const isRead = getterRead.holder === receiver && getterRead.member === member.name;
    const isChecked =
      isRead || (validatedCalls.length > 0 && isValidated(receiver, member.name, args));
    if (isChecked || this.#exempts(receiver)) return method.apply(receiver, args);
    let checks: CheckedCall;
    try {
      checks = this.#checksFor(receiver);
    } catch (error) {
      return failUnplanned(method, error);
    }
    return checks.call(method, receiver, args);
  }

  /** An object that has not asked for checks, or whose call has come through a nearer wrapper. */
  #exempts(receiver: unknown): boolean {
    const { needsAttachment, name, role } = this.member;
    if (!needsAttachment || !isObject(receiver)) return false;
    if (attachmentOf(receiver) === undefined) return true;
    const nearest = Object.getOwnPropertyDescriptor(holderOf(receiver, name) ?? receiver, name);
    const first = (nearest as Record<Role, object> | undefined)?.[role];
    return first !== undefined && first !== this.wrapper && wrappers.has(first);
  }

  #checksFor(receiver: unknown): CheckedCall {
    const attachment = attachmentOf(receiver);
    const internals = internalsOrDefault(attachment?.validator);
    const type = this.#classFor(receiver);
    const byAttachment = memo(this.#calls, internals, () => new WeakMap());
    const byClass = memo(byAttachment, attachment ?? NO_ATTACHMENT, () => new WeakMap());
    const planned = memo(byClass, type, (): Planned => ({
      checks: this.#plan(internals, type, attachment),
    }));
    const { checks } = planned;
    if ((this.member.side === 'statics' ? receiver : receiver?.constructor) === type)
      this.target = planned.shortcut ??= this.#shortcut(internals, checks, type, attachment);
    return checks;
  }

  #shortcut(
    internals: Internals,
    checks: CheckedCall,
    type: Class,
    attachment: InterceptOptions | undefined,
  ): AnyFunction {
    return compileShortcut({
      internals,
      isDefault: attachment?.validator === undefined,
      checks,
      method: this.method,
      general: this.#general,
      conditions: (js) => [
        this.member.side === 'statics' ? js`this === ${type}` : js`this?.constructor === ${type}`,
        js`this[${ATTACHMENT}] === ${attachment}`,
        js`${validatedCalls}.length === 0`,
        ...(checks.model.getter === undefined ? [] : [js`${getterRead}.holder !== this`]),
      ],
    });
  }

  /** The receiver's class, unless that overrides the method and has called `super`. */
  #classFor(receiver: unknown): Class {
    const { side, name, needsAttachment } = this.member;
    const owner = this.member.owner(receiver);
    if (owner === undefined) {
      throw argumentError(
        `${name} was called without its object, so its rules cannot be found. Bind it first.`,
      );
    }
    const [start, end] =
      side === 'statics'
        ? [receiver, owner]
        : [isObject(receiver) && prototypeOf(receiver), owner.prototype as object];
    for (let level = start as object | null | undefined; level; level = prototypeOf(level)) {
      if (level === end)
        return side === 'statics' ? (receiver as Class) : classOf(receiver as object);
      if (!needsAttachment && Object.hasOwn(level, name)) break;
    }
    return owner;
  }

  #plan(internals: Internals, type: Class, attachment: InterceptOptions | undefined): CheckedCall {
    const { side, name, role } = this.member;
    const host = internals.models.of(type);
    const whole = internals.models.method(host, side, name);
    if (whole === undefined) throw argumentError(`${type.name}.${name} is no longer a method.`);
    const model = role === 'set' ? { ...whole, getter: undefined } : whole;
    const coverage = coverageFor(internals, type, side, model, attachment?.defaults);
    return new CheckedCall(internals, host, whole, {
      ...coverage,
      parameters: coverage.parameters && role !== 'get',
      returnValue: coverage.returnValue && role !== 'set',
    });
  }
}

export function wrapMethod(member: Member, method: AnyFunction): AnyFunction {
  return new MethodInterceptor(member, method).wrapper;
}

/** The descriptor with its method, getter and setter wrapped. */
export function wrapDescriptor(
  member: Omit<Member, 'role'>,
  descriptor: PropertyDescriptor,
): PropertyDescriptor {
  const wrapped: Record<string, unknown> = { ...descriptor };
  for (const role of ['value', 'get', 'set'] as const) {
    const method = wrapped[role];
    if (typeof method === 'function')
      wrapped[role] = wrapMethod({ ...member, role }, method as AnyFunction);
  }
  return wrapped;
}
