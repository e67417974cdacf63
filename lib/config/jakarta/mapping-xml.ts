import { definitionOf, OPTION_NAMES } from '../../declare/define-constraint.js';
import { expect, type XmlElement } from '../formats/xml.js';
import type { Names } from '../names.js';
import {
  entry,
  fail,
  list,
  scalar,
  table,
  tableOf,
  type Entry,
  type Node,
  type Table,
} from '../nodes.js';
import {
  attribute,
  child,
  children,
  content,
  flagAttribute,
  literal,
  required,
  values,
} from './xml-nodes.js';

const IGNORE = 'ignore-annotations';
const VALUE_CONTENT = ['valid', 'convert-group*', 'container-element-type*', 'constraint*'];
const CALL_CONTENT = ['parameter*', 'cross-parameter', 'return-value'];
/** The text attributes of the other built-in constraints are names. */
const COMPARE_TEXT = ['Contains', 'OneOf'];
const JAVA_MAP = /^java\.util\.(?:concurrent\.)?\w*Map$/;

export function defaultPackageOf(root: XmlElement): string | undefined {
  const element = child(root, 'default-package');
  return element && content(element).text;
}

/** Rewrites `<constraint-mappings>` as the document that a YAML file would be. */
export function fromMappingXml(root: XmlElement, names: Names): Table {
  expect(root, ['version'], ['default-package', 'bean*', 'constraint-definition*']);
  const beans = children(root, 'bean').map((element) => bean(element, names));
  return table(root, {
    types: tableOf(root, beans),
    constraintDefinitions: tableOf(root, children(root, 'constraint-definition').map(definition)),
  });
}

function bean(element: XmlElement, names: Names): Entry {
  expect(element, ['class', IGNORE], ['class', 'field*', 'getter*', 'constructor', 'method*']);
  const own = child(element, 'class');
  if (own) expect(own, [IGNORE], ['group-sequence', 'constraint*']);
  const sequence = child(own, 'group-sequence');
  const ctor = child(element, 'constructor');
  const members = (kind: string, read: (member: XmlElement) => Node): Table =>
    tableOf(
      element,
      children(element, kind).map((member) => entry(required(member, 'name'), read(member))),
    );
  const property = (member: XmlElement): Node => value(member, ['name', IGNORE], names);
  return entry(
    required(element, 'class'),
    table(element, {
      ignoreAnnotations: flagAttribute(element, IGNORE) ?? scalar(element, 'true'),
      ignoreClassAnnotations: flagAttribute(own, IGNORE),
      defaultGroupSequence: sequence && values(sequence),
      constraints: own && constraints(own, names),
      fields: members('field', property),
      getters: members('getter', property),
      methods: members('method', (member) => executable(member, ['name', IGNORE], names)),
      constructor: ctor && executable(ctor, [IGNORE], names),
    }),
  );
}

function executable(element: XmlElement, attributes: readonly string[], names: Names): Table {
  expect(element, attributes, CALL_CONTENT);
  const cross = child(element, 'cross-parameter');
  if (cross) expect(cross, [IGNORE], ['constraint*']);
  const result = child(element, 'return-value');
  const parameters = children(element, 'parameter').map((parameter, index) => {
    // The Java type tells what the compiler may not: the class to cascade to, or that 0 means keys.
    const type = required(parameter, 'type');
    const known = { target: names.hasType(type) ? type : undefined, isMap: JAVA_MAP.test(type) };
    return entry(String(index), value(parameter, ['type', IGNORE], names, known));
  });
  return table(element, {
    ignoreAnnotations: flagAttribute(element, IGNORE),
    parameters: tableOf(element, parameters),
    crossParameter:
      cross &&
      table(cross, {
        ignoreAnnotations: flagAttribute(cross, IGNORE),
        constraints: constraints(cross, names),
      }),
    returnValue: result && value(result, [IGNORE], names),
  });
}

function value(
  element: XmlElement,
  attributes: readonly string[],
  names: Names,
  known: { readonly target?: string | undefined; readonly isMap?: boolean } = {},
): Table {
  expect(element, attributes, VALUE_CONTENT);
  const valid = child(element, 'valid');
  if (valid) expect(valid, [], []);
  const conversions = children(element, 'convert-group').map((conversion) => {
    expect(conversion, ['from', 'to'], []);
    return table(conversion, {
      from: attribute(conversion, 'from'),
      to: attribute(conversion, 'to'),
    });
  });
  const containers = children(element, 'container-element-type').map((inner) =>
    tableOf(inner, [
      ...table(inner, {
        slot: attribute(inner, 'type-argument-index'),
        container: known.isMap ? scalar(inner, 'Map') : undefined,
      }).entries,
      ...value(inner, ['type-argument-index'], names).entries,
    ]),
  );
  return table(element, {
    ignoreAnnotations: flagAttribute(element, IGNORE),
    valid:
      valid &&
      (known.target ? scalar(valid, known.target) : { ...scalar(valid, 'true'), value: true }),
    convertGroups: list(element, conversions),
    constraints: constraints(element, names),
    containerElements: list(element, containers),
  });
}

function constraints(holder: XmlElement, names: Names): Node {
  const items = children(holder, 'constraint').map((element) => {
    expect(element, ['annotation'], [...OPTION_NAMES, 'element*']);
    const options = element.children.map((option): Entry => {
      if (option.name === 'element') return constraintAttribute(option, element, names);
      return entry(option.name, option.name === 'message' ? literal(option) : values(option));
    });
    return tableOf(element, [entry(required(element, 'annotation'), tableOf(element, options))]);
  });
  return list(holder, items);
}

/** Whether an attribute is compared with values, and is no number, flag or name. */
function isLiteral(constraint: XmlElement, attribute: string, names: Names): boolean {
  const definition = definitionOf(names.constraint(constraint, required(constraint, 'annotation')));
  const type = definition?.attributes?.[attribute]?.type;
  if (definition === undefined || (type !== 'text' && type !== 'any')) return type === 'pattern';
  const isOwn = definition !== names.builtInDefinition(definition.name);
  return isOwn ? attribute !== 'flags' : COMPARE_TEXT.includes(definition.name);
}

function constraintAttribute(element: XmlElement, constraint: XmlElement, names: Names): Entry {
  const name = required(element, 'name');
  if (OPTION_NAMES.includes(name))
    fail(element, `${name} is not an attribute. Write <${name}> instead`);
  const nested = child(element, 'annotation');
  if (nested) {
    const cure = 'Write one <constraint> for each, or declare this constraint in code';
    const text = `<element> has no element annotation here: nested annotations are not supported. ${cure}`;
    fail(nested, text);
  }
  expect(element, ['name'], element.children.length > 0 ? ['value*'] : ['#text']);
  const read = (each: XmlElement): Node => {
    const keepsSpace = each.literal !== each.text && isLiteral(constraint, name, names);
    return scalar(each, keepsSpace ? each.literal : each.text);
  };
  for (const each of element.children) expect(each, [], ['#text']);
  const [only = element, second] = element.children;
  return entry(name, second ? list(element, element.children.map(read)) : read(only));
}

function definition(element: XmlElement): Entry {
  expect(element, ['annotation'], ['validated-by']);
  const validators = child(element, 'validated-by');
  if (!validators) fail(element, '<constraint-definition> needs <validated-by>');
  return entry(
    required(element, 'annotation'),
    table(element, {
      includeExistingValidators: flagAttribute(validators, 'include-existing-validators'),
      validatedBy: values(validators, ['include-existing-validators']),
    }),
  );
}
