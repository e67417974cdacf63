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

/** `jakarta.validation.constraints.Size.message` gives `Size.message`. */
export function shortKey(key: string): string {
  const end = key.indexOf('.message');
  const name = end < 0 ? undefined : standardName(key.slice(0, end));
  return name === undefined ? key : name + key.slice(end);
}

export function withShortKeys(template: string): string {
  return template.replace(/(?<=\{)[\w.]+(?=\})/g, shortKey);
}
