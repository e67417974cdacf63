import {
  ValidationError,
  type Class,
  type ElementDescription,
  type Validator,
} from '../../../lib/index.js';
import { boundKeysOf, isClass } from '../../http/origin.js';
import { descriptionOf } from '../../http/shapes.js';
import type { Route } from '../handlers/route.js';
import {
  distinct,
  graphqlStorage,
  inputRecordOf,
  lineOf,
  type Field,
  type Storage,
} from './metadata.js';

/** Follows the types that `@Args` and `@Field` name, and warns where rules lie beyond our reach. */
class Walk {
  readonly #seen = new Set<Class>();

  constructor(
    private readonly storage: Storage,
    private readonly validator: Validator,
  ) {}

  /** `isReached` says that binding goes by the class there, or has warned that it does not. */
  visit(label: string, type: unknown, isReached: boolean, isList: boolean): void {
    if (!isClass(type)) return;
    const hasRules = boundKeysOf(type, this.validator) !== undefined;
    if (!isReached && this.#leadsToRules(type, new Set())) {
      const valid = `Valid(() => ${type.name})`;
      this.validator.warn({
        code: 'UNCHECKED_FIELD',
        message: `${label} holds a ${type.name}, whose constraints are not checked there. Add ${isList ? `Each(${valid})` : valid}.`,
      });
    }
    if (this.#seen.has(type) || this.validator.ruleSource?.propertiesOf(type).length) return;
    this.#seen.add(type);
    for (const { name, typeFn, options } of this.#fieldsOf(type)) {
      const inner = typeFn();
      const property = hasRules ? descriptionOf(type, this.validator).property(name) : null;
      const isEmitted =
        Reflect.getMetadata('design:type', type.prototype as object, name) === inner;
      const isWarnedOf = hasRules && isEmitted && boundKeysOf(inner, this.validator) !== undefined;
      this.visit(
        `${type.name}.${name}`,
        inner,
        isWarnedOf || isFollowed(property),
        options.isArray === true,
      );
    }
  }

  #fieldsOf(type: Class): Field[] {
    return distinct(
      lineOf(type).flatMap((level) => inputRecordOf(this.storage, level)?.properties ?? []),
    );
  }

  #leadsToRules(named: unknown, seen: Set<unknown>): boolean {
    if (!isClass(named) || seen.has(named)) return false;
    const fields = this.#fieldsOf(named);
    return (
      fields.length > 0 &&
      (boundKeysOf(named, this.validator) !== undefined ||
        fields.some(({ typeFn }) => this.#leadsToRules(typeFn(), seen.add(named))))
    );
  }
}

function isFollowed(element: Partial<ElementDescription> | null | undefined): boolean {
  if (!element) return false;
  const { cascaded, allow, containerElements = [], anyOf = [] } = element;
  return (
    (cascaded ?? false) || (allow ?? false) || [...containerElements, ...anyOf].some(isFollowed)
  );
}

/** It needs the schema to have been built. */
export function warnOfUncheckedFields(routes: readonly Route[]): void {
  const storage = graphqlStorage();
  if (storage === undefined || routes.length === 0) return;
  const resolvers = [
    ...storage.getQueriesMetadata(),
    ...storage.getMutationsMetadata(),
    ...storage.getSubscriptionsMetadata(),
    ...(storage.fieldResolvers ?? []),
  ];
  const walks = new Map<Validator, Walk>();
  for (const { endpoint, plan, setup } of routes) {
    const { type, name } = endpoint;
    const walk = walks.get(setup.validator) ?? new Walk(storage, setup.validator);
    walks.set(setup.validator, walk);
    const own = resolvers.filter(
      ({ target, methodName }) => methodName === name && lineOf(type).includes(target),
    );
    for (const { index, typeFn } of own.flatMap(({ methodArgs = [] }) => methodArgs)) {
      const argument = plan.args.find((each) => each.index === index);
      if (argument === undefined || argument.isLeftToPipe) continue;
      const named = typeFn();
      const isReached = argument.type === named || isFollowed(argument.shape);
      const label = `${type.name}.${name}(${argument.place?.key ?? index})`;
      try {
        walk.visit(label, named, isReached, argument.type === Array);
      } catch (error) {
        // No resolver binds a class that is faulty, or start-up would have stopped.
        if (!(error instanceof ValidationError)) throw error;
        const message = `${label} leads to a class whose constraints are not checked there. ${error.message}`;
        setup.validator.warn({ code: 'UNCHECKED_FIELD', message });
      }
    }
  }
}
