import type { Class } from '../../lib/index.js';
import { constructorOf, isInstance } from '../http/origin.js';

/** The class as its decorators knew it. `ValidateOnCall` may have replaced it since. */
export function asDecorated(type: Class): Class {
  const replaced = Object.getPrototypeOf(type) as Class | null;
  return replaced && replaced.prototype === type.prototype ? asDecorated(replaced) : type;
}

/** The class and its ancestors, as their decorators knew them. */
export function lineOf(type: Class): Class[] {
  const line = [asDecorated(type)];
  let above = Reflect.getPrototypeOf(type.prototype as object);
  for (; above && Reflect.getPrototypeOf(above); above = Reflect.getPrototypeOf(above))
    line.push(asDecorated(above.constructor as Class));
  return line;
}

/** `undefined` for plain data, whatever its own `constructor` key holds. */
export function classOf(value: object): Class | undefined {
  return isInstance(value) ? (constructorOf(value) as Class) : undefined;
}
