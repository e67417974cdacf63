import { parseExpressionAt, type Expression, type Options, type Pattern } from 'acorn';

export interface SourceParameter {
  /** `undefined` for a destructured parameter. */
  readonly name: string | undefined;
  readonly hasDefault: boolean;
  readonly rest: boolean;
}

// A function is parsed away from its class and module.
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  checkPrivateFields: false,
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
};

const signatures = new WeakMap<object, readonly SourceParameter[]>();

/** The parameters of a function, method or class constructor, read from its source. */
export function signatureOf(source: { readonly length: number }): readonly SourceParameter[] {
  let signature = signatures.get(source);
  if (signature === undefined) {
    const text = Function.prototype.toString.call(source);
    const [asExpression, asMethod] = [`(${text})`, `({${text}})`];
    // Most are methods, and a failed attempt costs an error.
    const isLikelyMethod = !('prototype' in source) && !text.includes('=>');
    signature =
      (isLikelyMethod
        ? (parse(asMethod) ?? parse(asExpression))
        : (parse(asExpression) ?? parse(asMethod))
      )?.map(toParameter) ??
      // Native and bound functions have no source.
      Array.from({ length: source.length }, () => ({
        name: undefined,
        hasDefault: false,
        rest: false,
      }));
    signatures.set(source, signature);
  }
  return signature;
}

/** The rules were written for the original's parameters, so an override can only rename those. */
export function overridingSignature(
  original: readonly SourceParameter[],
  override: readonly SourceParameter[],
): readonly SourceParameter[] {
  const kept = original.map((parameter, index) => {
    const own = override[index];
    if (own?.rest !== parameter.rest) return parameter;
    const hasDefault = own.hasDefault || parameter.hasDefault;
    return { ...own, name: own.name ?? parameter.name, hasDefault };
  });
  return original.at(-1)?.rest ? kept : [...kept, ...override.slice(kept.length)];
}

function parse(text: string): Pattern[] | undefined {
  try {
    return parametersOf(parseExpressionAt(text, 0, OPTIONS));
  } catch {
    return undefined;
  }
}

function parametersOf(node: Expression): Pattern[] | undefined {
  if (node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression')
    return node.params;
  if (node.type === 'ObjectExpression') {
    const [method] = node.properties;
    return method?.type === 'Property' ? parametersOf(method.value) : undefined;
  }
  if (node.type !== 'ClassExpression') return undefined;
  for (const member of node.body.body) {
    if (member.type === 'MethodDefinition' && member.kind === 'constructor')
      return member.value.params;
  }
  return [];
}

function toParameter(pattern: Pattern): SourceParameter {
  const hasDefault = pattern.type === 'AssignmentPattern';
  const rest = pattern.type === 'RestElement';
  const bound = hasDefault ? pattern.left : rest ? pattern.argument : pattern;
  return { name: bound.type === 'Identifier' ? bound.name : undefined, hasDefault, rest };
}
