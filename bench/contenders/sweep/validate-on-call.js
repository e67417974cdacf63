import * as v from 'validate-on-call';
import { classWith } from '../../support/model.js';

const Strict = v.group('Strict');
const groups = [Strict];
const FORMATS = { uuid: v.UUID, email: v.Email, date: v.IsoDate };

const membersOf = ({ fields }) =>
  Object.fromEntries(
    fields.map(({ name, isOptional, type }) => [
      name,
      [...(isOptional ? [] : [v.NotNull()]), ...rulesOf(type)],
    ]),
  );
const listOf = (rules) => [v.Type(Array), v.Each(v.NotNull(), ...rules)];

function rulesOf(type) {
  const { kind, max, strict, custom } = type;
  const own = custom
    ? [v.defineConstraint({ name: 'Own', message: 'is wrong', isValid: custom })()]
    : [];
  switch (kind) {
    case 'text':
      return [
        v.Type(String),
        v.Length({ min: 1, max }),
        ...(strict ? [v.Length({ max: strict, groups })] : []),
        ...own,
      ];
    case 'pattern':
      return [v.Type(String), v.Pattern(type.pattern)];
    case 'integer':
      return [v.Type(Number), v.Integer(), v.Range({ min: 0, max }), ...own];
    case 'number':
      return [v.Type(Number), v.Range({ min: 0, max }), v.Max(strict, { groups })];
    case 'boolean':
      return [v.Type(Boolean)];
    case 'enum':
      return [v.OneOf(type.values)];
    case 'object': {
      const nested = classWith(membersOf(type));
      return [v.Valid(() => nested)];
    }
    case 'union': {
      const classes = type.members.map((member) => [member.tag, classWith(membersOf(member))]);
      const types = Object.fromEntries(classes.map(([tag, member]) => [tag, () => member]));
      return [v.Valid({ discriminator: 'kind', types })];
    }
    case 'list':
      return listOf(rulesOf(type.item));
    case 'tree': {
      const tree = classWith({
        ...membersOf(type),
        children: [v.NotNull(), ...listOf([v.Valid(() => tree)])],
      });
      return [v.Valid(() => tree)];
    }
    default:
      return [v.Type(String), FORMATS[kind]()];
  }
}

export default function ({ root, isStrict }) {
  const check = v
    .createValidator()
    .compile(classWith(membersOf(root)), { groups: isStrict ? [v.Default, Strict] : [v.Default] });
  return (input) => check(input).length === 0;
}
