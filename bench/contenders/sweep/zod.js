import * as z from 'zod';

const FORMATS = { uuid: z.uuid, email: z.email, date: z.iso.date };

export default function ({ root, isStrict }) {
  const membersOf = ({ fields }) =>
    Object.fromEntries(
      fields.map(({ name, isOptional, type }) => [
        name,
        isOptional ? schemaOf(type).optional() : schemaOf(type),
      ]),
    );

  function schemaOf(model) {
    const max = (isStrict && model.strict) || model.max;
    const refined = (schema) => (model.custom ? schema.refine(model.custom) : schema);
    switch (model.kind) {
      case 'text':
        return refined(z.string().min(1).max(max));
      case 'pattern':
        return z.string().regex(model.pattern);
      case 'integer':
        return refined(z.int().min(0).max(max));
      case 'number':
        return z.number().min(0).max(max);
      case 'boolean':
        return z.boolean();
      case 'enum':
        return z.enum(model.values);
      case 'object':
        return z.object(membersOf(model));
      case 'union':
        return z.discriminatedUnion(
          'kind',
          model.members.map((member) =>
            z.object({ kind: z.literal(member.tag), ...membersOf(member) }),
          ),
        );
      case 'list':
        return z.array(schemaOf(model.item));
      case 'tree': {
        const tree = z.object({
          ...membersOf(model),
          get children() {
            return z.array(tree);
          },
        });
        return tree;
      }
      default:
        return FORMATS[model.kind]();
    }
  }

  const schema = z.compile(schemaOf(root));
  return (input) => z.validate(schema, input);
}
