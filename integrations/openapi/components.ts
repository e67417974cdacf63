import type { Class } from '../../lib/index.js';
import type { DefinitionDetails, ParameterSchema, SchemaLibraryOptions } from '../../lib/spi.js';
import {
  COMPONENTS,
  TEXT_FORM,
  visit,
  type OpenApiDocument,
  type SchemaObject,
} from './document.js';
import { namesOf, type Definition, type Role } from './names.js';

export type Describable = Pick<ParameterSchema, '~standard'>;

/** What a framework adds to the schemas of classes. */
export interface ClassHooks {
  readonly nameOf: (type: Class) => string;
  /** Whether the class is written where it is used, and gets no name. */
  readonly isInline: (type: Class) => boolean;
  /** Whether the schema that the document already has under a class's name is that class's. */
  readonly owns: (type: Class) => boolean;
  readonly decorate: (
    schema: SchemaObject,
    type: Class,
    details: DefinitionDetails,
    role: Role,
  ) => SchemaObject;
}

const NO_HOOKS: ClassHooks = {
  nameOf: ({ name }) => name,
  isInline: () => false,
  owns: () => false,
  decorate: (schema) => schema,
};
const LOCAL = /^#\/(?:\$defs|components\/schemas)\//;
/** No name can start so. */
const UNNAMED = `${COMPONENTS}?`;

/**
 * Gathers the named schemas of a document. They are referred to by number until `finish`, since only
 * then is it known which are the same, and which want the same name.
 */
export class Components {
  readonly isOpenApi30: boolean;
  private readonly hooks: ClassHooks;
  readonly #definitions: Definition[] = [];

  constructor(
    private readonly document: OpenApiDocument,
    hooks: Partial<ClassHooks>,
  ) {
    this.hooks = { ...NO_HOOKS, ...hooks };
    this.isOpenApi30 = document.openapi.startsWith('3.0');
  }

  /** Adds the classes that a schema needs, and returns it. */
  add(source: Describable, role: Role): SchemaObject {
    const { nameOf, isInline, decorate } = this.hooks;
    const first = this.#definitions.length;
    const met = new Map<string, { number: number; type: Class; details: DefinitionDetails }>();
    const libraryOptions: SchemaLibraryOptions = {
      forOpenApi: true,
      onDefinition(name, type, details) {
        met.set(name, { number: first + met.size, type, details });
      },
    };
    const target = this.isOpenApi30 ? 'openapi-3.0' : 'draft-2020-12';
    const whole: SchemaObject = source['~standard'].jsonSchema.input({
      target,
      libraryOptions: { ...libraryOptions },
    });
    visit(whole, (each) => {
      if (typeof each.$ref === 'string' && LOCAL.test(each.$ref))
        each.$ref = UNNAMED + met.get(each.$ref.replace(LOCAL, ''))?.number;
    });

    const { definitions, $defs = definitions ?? {}, title, [TEXT_FORM]: form, ...root } = whole;
    delete root.$schema;
    const isClass = typeof title === 'string' && met.has(title) && 'properties' in root;
    const schemas = {
      ...(isClass && { [title]: root }),
      ...($defs as Record<string, SchemaObject>),
    };
    for (const [name, { type, details }] of met)
      this.#definitions.push({
        owner: type,
        base: nameOf(type),
        variant: details.variant,
        role,
        schema: schemas[name] as SchemaObject,
      });
    for (const { number, type, details } of met.values()) {
      const definition = this.#definitions[number] as Definition;
      definition.schema = decorate(definition.schema, type, details, role);
    }
    const own = isClass ? met.get(title) : undefined;
    const schema =
      own && !isInline(own.type)
        ? { $ref: UNNAMED + own.number }
        : { ...root, ...(!own && title !== undefined && { title }) };
    return form === undefined ? schema : { ...schema, [TEXT_FORM]: form };
  }

  /** Adds a schema that belongs to no class. Any class has the better right to its name. */
  addFixed(name: string, schema: SchemaObject): SchemaObject {
    const known = this.#definitions.findIndex(({ owner }) => owner === schema);
    const number =
      known >= 0
        ? known
        : this.#definitions.push({
            owner: schema,
            base: name,
            variant: '',
            role: 'fixed',
            schema: structuredClone(schema),
          }) - 1;
    return { $ref: UNNAMED + number };
  }

  /** What a reference of ours leads to. */
  definitionOf({ $ref }: SchemaObject): Definition | undefined {
    return $ref?.startsWith(UNNAMED)
      ? this.#definitions[Number($ref.slice(UNNAMED.length))]
      : undefined;
  }

  resolve(schema: SchemaObject): SchemaObject {
    return this.definitionOf(schema)?.schema ?? schema;
  }

  /** The definitions that a part of the document leads to, at any depth. */
  reachedFrom(part: unknown): Set<Definition> {
    const reached = new Set<Definition>();
    const note = (node: unknown): void =>
      visit(node, (each) => {
        const definition = typeof each.$ref === 'string' ? this.definitionOf(each) : undefined;
        if (definition !== undefined) reached.add(definition);
      });
    note(part);
    for (const { schema } of reached) note(schema);
    return reached;
  }

  /** Names the schemas that the document uses, and the `listed` ones, and puts them in. */
  finish(listed: readonly SchemaObject[] = []): void {
    const { document, hooks } = this;
    const reached = this.reachedFrom([document, listed]);
    const used = this.#definitions.filter((each) => reached.has(each));
    for (const part of [document, used.map(({ schema }) => schema)])
      visit(part, (each) => delete each[TEXT_FORM]);
    if (used.length === 0) return;
    const schemas = ((document.components ??= {}).schemas ??= {});
    const isFree = (name: string, { owner, base }: Definition): boolean =>
      !Object.hasOwn(schemas, name) ||
      (name === base && typeof owner === 'function' && hooks.owns(owner as Class));
    const names = namesOf(used, (reference) => this.definitionOf(reference), isFree);
    for (const [{ schema }, name] of names) schemas[name] = schema;
    visit(document, (each) => {
      const definition = typeof each.$ref === 'string' ? this.definitionOf(each) : undefined;
      if (definition !== undefined) each.$ref = COMPONENTS + names.get(definition);
    });
  }
}
