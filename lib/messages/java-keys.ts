/** The packages of Jakarta Validation, of its javax forerunner and of Hibernate Validator. */
const STANDARD =
  /^(?:(?:jakarta|javax)\.validation|org\.hibernate\.validator)\.(?:[a-z]\w*\.)*(?=[A-Z]\w*\.(?:message|type)\b)/;

/** `jakarta.validation.constraints.Size.message` gives `Size.message`. Any other key stays. */
export function shortKey(key: string): string {
  if (!STANDARD.test(key)) return key;
  return key
    .replace(STANDARD, '')
    .replace(/^URL\./, 'Url.')
    .replace(/^ParametersScript/, 'ParameterScript');
}
