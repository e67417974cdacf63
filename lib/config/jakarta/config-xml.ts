import { suggestion } from '../../sources/mapped/faults.js';
import { expect, type XmlElement } from '../formats/xml.js';
import { entry, fail, list, scalar, table, tableOf, type Entry, type Table } from '../nodes.js';
import { child, children, content, flagAttribute, required } from './xml-nodes.js';

const PROVIDER = 'org.hibernate.validator.HibernateValidator';

/** Elements that name a Java class, and the option that takes its place. */
const IN_CODE = new Map([
  ['message-interpolator', 'messageInterpolator'],
  ['traversable-resolver', 'traversableResolver'],
  ['constraint-validator-factory', 'constraintValidatorFactory'],
  ['parameter-name-provider', 'parameterNameProvider'],
  ['clock-provider', 'clock'],
]);

const PROPERTIES = new Map(
  Object.entries({
    fail_fast: 'failFast',
    fail_fast_on_property_violation: 'failFastOnPropertyViolation',
    temporal_validation_tolerance: 'temporalTolerance',
    allow_parameter_constraint_override: 'allowOverridingMethodAlterParameterConstraint',
    allow_multiple_cascaded_validation_on_result: 'allowMultipleCascadedValidationOnReturnValues',
    allow_parallel_method_parameter_constraint: 'allowParallelMethodsDefineParameterConstraints',
  }).map(([name, option]) => [`hibernate.validator.${name}`, option]),
);

/** Rewrites `<validation-config>` as the document that a YAML file would be. */
export function fromConfigXml(root: XmlElement): Table {
  for (const element of root.children) {
    const option = IN_CODE.get(element.name);
    if (option === undefined) continue;
    fail(element, `<${element.name}> names Java code. Remove it, and pass the option ${option}`);
  }
  expect(
    root,
    ['version'],
    [
      'default-provider',
      'value-extractor*',
      'executable-validation',
      'constraint-mapping*',
      'property*',
    ],
  );
  const provider = child(root, 'default-provider');
  if (provider && content(provider).text !== PROVIDER) {
    fail(provider, `The only provider whose rules this library follows is ${PROVIDER}`);
  }
  const calls = child(root, 'executable-validation');
  const settings = table(root, {
    valueExtractors: list(root, children(root, 'value-extractor').map(content)),
    executableValidation: calls && executableValidation(calls),
    mappings: list(root, children(root, 'constraint-mapping').map(content)),
  });
  return tableOf(root, [...settings.entries, ...children(root, 'property').map(property)]);
}

function executableValidation(element: XmlElement): Table {
  expect(element, ['enabled'], ['default-validated-executable-types']);
  const [types] = element.children;
  if (types) expect(types, [], ['executable-type*']);
  return table(element, {
    enabled: flagAttribute(element, 'enabled'),
    types: types && list(types, types.children.map(content)),
  });
}

function property(element: XmlElement): Entry {
  expect(element, ['name'], ['#text']);
  const name = required(element, 'name');
  const option = PROPERTIES.get(name);
  if (option !== undefined) return entry(option, scalar(element, element.text));
  const cure = suggestion(name, PROPERTIES.keys(), 'Remove it');
  return fail(element, `The property ${name} has no counterpart here. ${cure}`);
}
