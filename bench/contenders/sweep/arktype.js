import { type } from 'arktype';

const FORMATS = { uuid: 'string.uuid', email: 'string.email', date: 'string.date.iso' };

export default function ({ root, isStrict }) {
  const membersOf = ({ fields }) =>
    Object.fromEntries(
      fields.map(({ name, isOptional, type }) => [isOptional ? `${name}?` : name, schemaOf(type)]),
    );

  function schemaOf(model) {
    const max = (isStrict && model.strict) || model.max;
    const narrowed = (text) => (model.custom ? type(text).narrow(model.custom) : type(text));
    switch (model.kind) {
      case 'text':
        return narrowed(`1 <= string <= ${max}`);
      case 'pattern':
        return type(model.pattern);
      case 'integer':
        return narrowed(`0 <= number.integer <= ${max}`);
      case 'number':
        return type(`0 <= number <= ${max}`);
      case 'boolean':
        return type('boolean');
      case 'enum':
        return type.enumerated(...model.values);
      case 'object':
        return type(membersOf(model));
      case 'union':
        return type.or(
          ...model.members.map((member) => ({ kind: type.unit(member.tag), ...membersOf(member) })),
        );
      case 'list':
        return schemaOf(model.item).array();
      case 'tree':
        return type({ ...membersOf(model), children: 'this[]' });
      default:
        return type(FORMATS[model.kind]);
    }
  }

  return schemaOf(root).allows;
}
