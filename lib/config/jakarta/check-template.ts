import type { ConstraintDefinition } from '../../declare/declarations.js';
import { compileExpression } from '../../messages/expression/compile.js';
import { tokensOf, valueOf } from '../../messages/expression/tokens.js';
import { format } from '../../messages/formatter.js';
import { parseTemplate } from '../../messages/template.js';
import { messageOf, type ValidationWarning } from '../../report/errors.js';
import type { FilePosition } from '../nodes.js';
import { JAKARTA_EL } from './expression-language.js';

const FORMATTER = ['formatter.format', 'formatter.duration'];

/** A key, or a plural, after a dollar sign that is only text. */
const NO_EXPRESSION = /^(?:\w+(?:[.-]\w+)*\.message\b[\w.]*|\w+(?:\|\w+=[^|]*)+)$/;

export interface TemplateOwner {
  /** Only a built-in constraint is known to add no variables of its own. */
  readonly builtIn: ConstraintDefinition | undefined;
  readonly isKey: (name: string) => boolean;
}

/** A warning for each expression that would be shown as it is written. */
export function checkTemplate(
  { place }: FilePosition,
  template: string,
  owner: TemplateOwner,
): ValidationWarning[] {
  const warning = (written: string, cause: string): ValidationWarning => ({
    code: 'UNREADABLE_EXPRESSION',
    message: `${place}: ${written} cannot be evaluated, and will be shown as it is: ${cause}.`,
  });
  const tokens = parseTemplate(template);
  if (tokens === undefined)
    return template.includes('${')
      ? [warning(template, 'its braces are nested or unbalanced')]
      : [];
  return tokens.flatMap((token) => {
    if (typeof token === 'string' || !token.hasDollar) return [];
    if (NO_EXPRESSION.test(token.content) || owner.isKey(token.content)) return [];
    try {
      tryExpression(token.content, owner.builtIn);
      return [];
    } catch (error) {
      return warning(token.written, messageOf(error));
    }
  });
}

function tryExpression(source: string, builtIn: ConstraintDefinition | undefined): void {
  const known = [...FORMATTER, 'validatedValue', ...Object.keys(builtIn?.attributes ?? {})];
  for (const name of compileExpression(source, 'properties', JAKARTA_EL).names) {
    if (!known.includes(name) && (builtIn || name.includes('.')))
      throw new Error(`there is no ${name}`);
  }
  const tokens = tokensOf(source);
  tokens.forEach((token, index) => {
    const isPattern = token.type === 'StringLiteral' && tokens[index - 2]?.text === 'format';
    if (isPattern) format('en', valueOf(token), Array<number>(100).fill(1));
  });
}
