// What Swagger's decorators and its CLI plugin leave on classes and methods.
import { isDeepStrictEqual } from 'node:util';
import type { Class } from '../../../lib/index.js';
import type { Route } from '../handlers/route.js';

/** The options of a Swagger decorator. */
export interface Declared {
  readonly [option: string]: unknown;
  readonly type?: unknown;
  readonly name?: string;
  readonly in?: string;
}

/** The keywords that tell people something, and change nothing about what is valid. */
export const DOCUMENTATION = [
  'description',
  'example',
  'examples',
  'title',
  'deprecated',
  'externalDocs',
];

const FACTORY = '_OPENAPI_METADATA_FACTORY';

export function metadataOf<Value>(key: string, holder: object, name?: string): Value | undefined {
  return Reflect.getMetadata(`swagger/${key}`, holder, name as string) as Value | undefined;
}

export function schemaNameOf(type: Class): string {
  const schemas = Reflect.getOwnMetadata('swagger/apiSchema', type) as Declared[] | undefined;
  return schemas?.at(-1)?.name ?? type.name;
}

/** The class in a decorator's `type`, which may be lazy or in a list. */
export function classIn(type: unknown): Class | undefined {
  if (Array.isArray(type)) return classIn(type[0]);
  if (typeof type !== 'function') return undefined;
  return type.name === 'type' ? classIn((type as () => unknown)()) : (type as Class);
}

/** What the plugin has guessed of each property, from its type and the names of its decorators. */
function guessesOf(type: unknown): Record<string, Declared | undefined> {
  if (typeof type !== 'function') return {};
  const factory = Object.getOwnPropertyDescriptor(type, FACTORY)?.value as
    (() => Record<string, Declared>) | undefined;
  return { ...guessesOf(Object.getPrototypeOf(type)), ...factory?.call(type) };
}

export function hasPlugin(type: Class): boolean {
  return FACTORY in type;
}

/** The options that Swagger has for each property of a class, by its name in code. */
export function declaredProperties(type: Class): Map<string, Declared> {
  const prototype = type.prototype as object;
  const guesses = guessesOf(type);
  const decorated = (metadataOf<string[]>('apiModelPropertiesArray', prototype) ?? []).map((key) =>
    key.slice(1),
  );
  const names = new Set([...decorated, ...Object.keys(guesses)]);
  return new Map(
    [...names].map((name) => [
      name,
      { ...guesses[name], ...metadataOf<Declared>('apiModelProperties', prototype, name) },
    ]),
  );
}

/** The options that the user has written on a property; `undefined` if all are the plugin's. */
export function statedOptions(type: Class, name: string): string[] | undefined {
  const prototype = type.prototype as object;
  const guess = guessesOf(type)[name];
  const listed = metadataOf<string[]>('apiModelPropertyExplicitOptions', prototype, name);
  const emitted: unknown = Reflect.getMetadata('design:type', prototype, name);
  // Swagger 11 keeps no list, and mixes the guesses in. It rewrites those on the type as it does.
  const isGuess = (option: string, value: unknown): boolean =>
    guess !== undefined &&
    (isDeepStrictEqual(guess[option], value) ||
      (['type', 'isArray', 'enum', 'items'].includes(option) &&
        ('type' in guess || 'enum' in guess)));
  const stated = Object.entries(metadataOf<Declared>('apiModelProperties', prototype, name) ?? {})
    .filter(
      ([option, value]) =>
        value !== undefined &&
        !(option === 'type' && value === emitted) &&
        !(option === 'isArray' && !value),
    )
    .filter(([option, value]) => listed?.includes(option) ?? !isGuess(option, value))
    .map(([option]) => option);
  return guess !== undefined && listed === undefined && stated.length === 0 ? undefined : stated;
}

export function declaredParameters({ endpoint }: Route): Declared[] {
  const declared = [
    metadataOf<Declared[]>('apiParameters', endpoint.method),
    metadataOf<Declared[]>('apiParameters', endpoint.type),
    metadataOf<Declared[]>('apiHeaders', endpoint.type),
  ];
  return declared.flatMap((each) => each ?? []).map(withoutHeaderType);
}

/** `ApiHeader` makes the type a string where it is given none, and moves an example beside that. */
function withoutHeaderType(declared: Declared): Declared {
  const { schema = {}, ...rest } = declared;
  const { type, ...keywords } = schema as Declared;
  const isUntyped =
    declared.in === 'header' &&
    type === 'string' &&
    Object.keys(keywords).every((each) => each === 'example');
  return isUntyped ? { ...rest, ...keywords } : declared;
}

/** The classes that Swagger will meet for these routes, in the order in which it does. */
export function namedClasses(
  routes: readonly Route[],
  extraModels: readonly unknown[],
): Set<Class> {
  const named = routes.flatMap((route) => {
    const { method, type, name } = route.endpoint;
    const holders = [method, type];
    const responses = holders.flatMap((holder) =>
      Object.values(metadataOf<Record<string, Declared>>('apiResponse', holder) ?? {}),
    );
    return [
      ...[...responses, guessesOf(type)[name], ...declaredParameters(route)].map(
        (each) => each?.type,
      ),
      ...holders.flatMap((holder) => metadataOf<unknown[]>('apiExtraModels', holder) ?? []),
      ...route.plan.args.filter(({ place }) => place).map((argument) => argument.type),
    ];
  });
  const classes = new Set([...named, ...extraModels].flatMap((each) => classIn(each) ?? []));
  for (const type of classes) {
    const within = [...declaredProperties(type).values()].map((each) => each.type);
    for (const each of [...within, ...(metadataOf<unknown[]>('apiExtraModels', type) ?? [])]) {
      const inner = classIn(each);
      if (inner !== undefined) classes.add(inner);
    }
  }
  return classes;
}
