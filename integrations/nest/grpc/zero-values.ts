// proto3 leaves a field out when it is zero, and gives an enum as a number.
import {
  Default,
  type Class,
  type ElementDescription,
  type Validator,
} from '../../../lib/index.js';
import { inputKeysOf, isData, isObject } from '../../http/origin.js';
import { descriptionOf } from '../../http/shapes.js';
import type { MessageField, MessageType } from './message-types.js';

type Element = Partial<ElementDescription>;

const samples = new WeakMap<Class, object>();

function hasDefault(type: Class, name: string): boolean {
  if (!samples.has(type)) samples.set(type, Reflect.construct(type, []) as object);
  return Reflect.get(samples.get(type) as object, name) !== undefined;
}

function isRequired({ ifPresent, required, constraints = [] }: Element): boolean {
  const demands = constraints.some(
    ({ name, groups, conditional }) =>
      name === 'NotNull' && !conditional && groups.includes(Default),
  );
  return !ifPresent && (required ?? demands);
}

function wantsText({ type, constraints = [] }: Element): boolean {
  const isText = (choices: unknown): boolean =>
    isObject(choices) && Object.values(choices).every((each) => typeof each === 'string');
  return (
    type === String ||
    constraints.some(({ name, attributes }) => name === 'OneOf' && isText(attributes.value))
  );
}

/** Gives a message what its rules would otherwise refuse it for lacking. The message itself is not changed. */
export class Completion {
  constructor(
    private readonly validator: Validator,
    private readonly fillsZeros: boolean,
  ) {}

  field(
    sent: unknown,
    field: MessageField | undefined,
    element: Element,
    mayLack = false,
    depth = 0,
  ): unknown {
    if (field === undefined) return sent;
    const isZero = sent === undefined && this.fillsZeros && !mayLack && isRequired(element);
    const value = isZero ? field.zero() : sent;
    const one = (each: unknown, rules: Element): unknown => {
      if (field.names) return wantsText(rules) ? (field.names.get(each) ?? each) : each;
      // A 64-bit integer may be kept as text.
      if (isZero && each === 0 && rules.type === String) return '0';
      return this.message(each, field.message(), rules, depth + 1);
    };
    const item = element.containerElements?.at(-1);
    if (item === undefined || !isData(value)) return one(value, element);
    if (Array.isArray(value)) return value.map((each: unknown) => one(each, item));
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, one(each, item)]));
  }

  message(sent: unknown, message: MessageType | undefined, { type }: Element, depth = 0): unknown {
    const { validator } = this;
    // Binding refuses what lies deeper.
    if (!message || !isData(sent) || depth > validator.limits.depth) return sent;
    if (inputKeysOf(type, validator) === undefined) return sent;
    const completed = { ...sent };
    for (const property of descriptionOf(type as Class, validator).properties) {
      const { name, wireName = name, readOnly = false } = property;
      const key = message.has(wireName) ? wireName : name;
      const mayLack = sent[key] === undefined && (readOnly || hasDefault(type as Class, name));
      const value = this.field(sent[key], message.get(key), property, mayLack, depth);
      if (value !== undefined) completed[key] = value;
    }
    return completed;
  }
}
