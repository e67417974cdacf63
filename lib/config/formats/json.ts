import { parseExpressionAt, tokenizer, tokTypes, type AnyNode } from 'acorn';
import { messageOf } from '../../report/errors.js';
import { fail, locator, type Node, type Scalar } from '../nodes.js';

const OPTIONS = { ecmaVersion: 2022, preserveParens: true } as const;

/** Reads JSON, with the comments and trailing commas that editors allow in settings files. */
export function parseJson(file: string, text: string): Node {
  const placeOf = locator(file, text);
  const refuse = ({ start, end }: { start: number; end: number }): never =>
    fail(
      placeOf(start),
      `${text.slice(start, Math.min(end, start + 40)).split('\n')[0]} is not JSON. ` +
        'Keys and text need double quotes, and a backslash is written twice',
    );

  const scalar = (node: AnyNode): Scalar => {
    const written = text.slice(node.start, node.end);
    let value;
    try {
      value = JSON.parse(written) as Scalar['value'];
    } catch {
      return refuse(node);
    }
    const content = typeof value === 'string' ? value : written;
    return { kind: 'scalar', ...placeOf(node.start), text: content, value };
  };

  const convert = (node: AnyNode): Node => {
    const place = placeOf(node.start);
    if (node.type === 'ArrayExpression') {
      const items = node.elements.map((item) => (item === null ? refuse(node) : convert(item)));
      return { kind: 'list', ...place, items };
    }
    if (node.type !== 'ObjectExpression') return scalar(node);
    const entries = node.properties.map((property) => {
      if (property.type !== 'Property' || property.computed) return refuse(property);
      const key = scalar(property.key);
      return { place: key.place, key: key.text, value: convert(property.value) };
    });
    return { kind: 'table', ...place, entries };
  };

  let root: AnyNode;
  let isAll: boolean;
  try {
    root = parseExpressionAt(text, 0, OPTIONS);
    isAll = tokenizer(text.slice(root.end).trim(), OPTIONS).getToken().type === tokTypes.eof;
  } catch (error) {
    const { pos = 0 } = error as { pos?: number };
    const cause = pos < text.trimEnd().length ? messageOf(error) : 'It ends too early';
    return fail(placeOf(pos), `This is not JSON. ${cause.replace(/ \(\d+:\d+\)$/, '')}`, error);
  }
  return isAll ? convert(root) : fail(placeOf(root.end), 'There is more after the JSON has ended');
}
