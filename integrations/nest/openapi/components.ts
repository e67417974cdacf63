import { isDeepStrictEqual } from 'node:util';
import type { Class, ParameterSchema } from '../../../lib/index.js';
import { COMPONENTS, type OpenApiDocument, type SchemaObject } from './document.js';
import { schemaNameOf, withExplicit } from './explicit.js';

type Schemas = Record<string, SchemaObject>;
type Describable = Pick<ParameterSchema, '~standard'>;

/** Gives the schemas that Swagger's decorators alone make of these classes, by name. */
export type ExplicitSchemas = (types: readonly Class[]) => Schemas;

/** A JSON Schema document, taken apart. */
interface Described {
  readonly root: SchemaObject;
  readonly definitions: Schemas;
  readonly classes: ReadonlyMap<string, Class>;
}

const LOCAL = /^#\/(?:definitions|\$defs)\//;

function relinked(schema: SchemaObject, rename: (name: string) => string): SchemaObject {
  return JSON.parse(JSON.stringify(schema), (key, value: unknown) =>
    key === '$ref' && typeof value === 'string' && LOCAL.test(value)
      ? COMPONENTS + rename(value.replace(LOCAL, ''))
      : value,
  ) as SchemaObject;
}

/** The named schemas of a document, to which classes are added as they are met. */
export class Components {
  readonly schemas: Schemas;
  readonly #written = new Set<string>();
  readonly #target: string;

  constructor(
    document: OpenApiDocument,
    private readonly explicitSchemas: ExplicitSchemas,
  ) {
    this.schemas = (document.components ??= {}).schemas ??= {};
    this.#target = document.openapi.startsWith('3.0') ? 'openapi-3.0' : 'draft-2020-12';
  }

  isWritten(name: string): boolean {
    return this.#written.has(name);
  }

  /** Adds the classes that a schema needs, and returns it. With `inline`, a root class is not named. */
  add(source: Describable, inline = false): SchemaObject {
    const { root, definitions, classes } = this.#describe(source);
    const explicit = this.explicitSchemas([...new Set(classes.values())]);
    const rootName = typeof root.title === 'string' ? root.title : undefined;
    delete root.title;
    if (rootName !== undefined && !inline) definitions[rootName] = root;
    // Two uses of a class may differ in what its name does not tell, such as unknown keys.
    for (let attempt = 1; ; attempt++) {
      const variantOf = (name: string): string => name.slice(classes.get(name)?.name.length);
      const rename = (name: string): string =>
        `${schemaNameOf(classes.get(name) as Class)}${variantOf(name)}${attempt > 1 ? `_${attempt}` : ''}`;
      const finished = (name: string, schema: SchemaObject): SchemaObject => {
        const type = classes.get(name) as Class;
        const declared = explicit[schemaNameOf(type)] ?? {};
        return withExplicit(type, relinked(schema, rename), declared, variantOf(name) !== '');
      };
      const named = Object.entries(definitions).map(
        ([name, schema]) => [rename(name), finished(name, schema)] as const,
      );
      if (named.some(([name, schema]) => this.#differs(name, schema))) continue;
      for (const [name, schema] of Object.entries(explicit)) {
        if (!this.#isOwn(name, classes)) this.schemas[name] ??= schema;
      }
      for (const [name, schema] of named) {
        this.schemas[name] = schema;
        this.#written.add(name);
      }
      if (rootName === undefined) return relinked(root, rename);
      return inline ? finished(rootName, root) : { $ref: COMPONENTS + rename(rootName) };
    }
  }

  #isOwn(name: string, classes: Described['classes']): boolean {
    return [...classes.values()].some((type) => schemaNameOf(type) === name);
  }

  #differs(name: string, schema: SchemaObject): boolean {
    return this.#written.has(name) && !isDeepStrictEqual(this.schemas[name], schema);
  }

  #describe(source: Describable): Described {
    const classes = new Map<string, Class>();
    const libraryOptions = { onDefinition: (name: string, type: Class) => classes.set(name, type) };
    const root = source['~standard'].jsonSchema.input({ target: this.#target, libraryOptions });
    const definitions = (root.definitions ?? root.$defs ?? {}) as Schemas;
    for (const keyword of ['definitions', '$defs', '$schema']) delete root[keyword];
    return { root, definitions, classes };
  }
}
