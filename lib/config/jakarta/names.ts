import { shortKey } from '../../messages/java-keys.js';

/** The packages of Jakarta Validation, of its javax forerunner and of Hibernate Validator. */
const STANDARD = /^(?:(?:jakarta|javax)\.validation|org\.hibernate\.validator)\./;

/** `com.acme.Order$Line` gives `Line`. */
export function simpleName(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
}

/** What this library calls a class of the standard packages; `undefined` for any other class. */
export function standardName(name: string): string | undefined {
  if (!STANDARD.test(name)) return undefined;
  const simple = simpleName(name);
  return simple === 'URL' ? 'Url' : simple;
}

export function withShortKeys(template: string): string {
  return template.replace(/(?<=\{)[\w.]+(?=\})/g, shortKey);
}
