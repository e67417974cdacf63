import { declarationsOf } from '../declare/rule.js';
import type { MemberDeclarations } from '../declare/store.js';
import { declarationError, throwFaults } from '../report/faults.js';
import { memo } from '../report/memo.js';
import { asWritten, rememberClass, type AnyFunction, type Class } from '../report/values.js';
import { cascadeTo, classIn, hasCascade, hasRules } from '../shape/checks.js';
import type { ClassModel, ExecutableModel } from '../shape/members.js';
import type { CascadeCheck, Shape, TaggedClasses } from '../shape/shape.js';
import { emittedValueType } from '../shape/value-types.js';
import { memberKind, type Side } from '../sources/member-lookup.js';
import { buildClass } from './class-model.js';
import { Build, type ModelSettings } from './context.js';
import { buildElement } from './element.js';
import { buildExecutable } from './executable.js';
import { buildMethod } from './members.js';

/** The models of one validator, each built when it is first needed. */
export class Models {
  readonly #classes = new WeakMap<object, ClassModel>();
  readonly #declaresData = new WeakMap<Class, boolean>();
  readonly #unruledMethods = new WeakMap<ClassModel, Map<string, ExecutableModel>>();

  constructor(readonly settings: ModelSettings) {}

  /** Throws if the class has a faulty declaration. */
  of(type: Class): ClassModel {
    const model = this.withFaults(type);
    if (model.faults.length > 0) throwFaults(model.faults);
    return model;
  }

  withFaults(type: Class): ClassModel {
    const prototype = type.prototype as object;
    let model = this.#classes.get(prototype);
    if (model === undefined) {
      rememberClass(type);
      const build = this.#build();
      model = this.settings.strictness.collect(build.faults, () => buildClass(build, prototype));
      this.#classes.set(prototype, model);
    }
    return model;
  }

  /** A method or accessor, with or without rules; `undefined` if the class has none of that name. */
  method(host: ClassModel, side: Side, name: string): ExecutableModel | undefined {
    const ruled = (side === 'members' ? host.methods : host.statics).get(name);
    if (ruled !== undefined) return ruled;
    const known = memo(this.#unruledMethods, host, () => new Map<string, ExecutableModel>());
    const key = `${side} ${name}`;
    if (known.has(key)) return known.get(key);
    const levels = this.settings.sources.levels(host.type.prototype as object);
    if (memberKind(levels, side, name) === 'field') return undefined;
    return memo(known, key, () => this.#built((build) => buildMethod(build, levels, side, name)));
  }

  ofFunction(written: AnyFunction, member: MemberDeclarations): ExecutableModel {
    const name = written.name || 'anonymous';
    const facts = {
      kind: 'method',
      type: undefined,
      name,
      label: name,
      isAccessor: false,
      written: asWritten(written),
      parameterTypes: undefined,
      returnType: undefined,
    } as const;
    const layer = { declaredBy: undefined, member, overrides: undefined };
    return { ...this.#built((build) => buildExecutable(build, facts, [layer])), getter: undefined };
  }

  /** The shape of a value that is described by a list of rules, or only by its type. */
  ofRules(rules: readonly unknown[], receiver: string, type?: Class): Shape {
    const label = type?.name ?? (receiver === 'bind' ? 'The input' : 'The value');
    return this.#built((build) =>
      buildElement(build, [{ declaredBy: undefined, rules: declarationsOf(rules, receiver) }], {
        label,
        emittedType: emittedValueType(type),
      }),
    );
  }

  /**
   * Whether another class has rules does not depend on the classes that it names in turn. So a draft of
   * its model answers, and no build waits for a chain of others, or for itself.
   */
  #build(): Build {
    const draftOf = (type: Class): ClassModel =>
      this.#classes.get(type.prototype as object) ??
      buildClass(new Build(this.settings).scratch(), type.prototype as object);
    return new Build(this.settings, (type) =>
      memo(this.#declaresData, type, () => declaresData(draftOf(type))),
    );
  }

  #built<Model>(create: (build: Build) => Model): Model {
    const build = this.#build();
    const model = this.settings.strictness.collect(build.faults, () => create(build));
    throwFaults(build.faults);
    return model;
  }
}

/** Whether the class has a rule of ours on a property or on itself, even one that only binds. */
export function hasOwnRules(model: ClassModel): boolean {
  return model.properties.length > 0 || hasRules(model.classLevel);
}

/** Whether the objects of the class can be bound and checked, by our rules or a rule source's. */
export function declaresData(model: ClassModel): boolean {
  return hasOwnRules(model) || model.hasForeignRules();
}

export function executablesOf({ ctor, methods, statics }: ClassModel): ExecutableModel[] {
  return [...(ctor === undefined ? [] : [ctor]), ...methods.values(), ...statics.values()];
}

/** The key of a union's tag in input and output. */
export function tagKeyOf(
  models: Models,
  { discriminator, types }: TaggedClasses,
  label: string,
): string {
  const keys = [...types.values()].map((type) => models.withFaults(type).wireNameOf(discriminator));
  const [key = discriminator, other] = new Set(keys);
  if (other === undefined) return key;
  const text = `the classes of its union send ${discriminator} as ${key} and as ${other}. Give all the same WireName`;
  throw declarationError('INVALID_DECLARATION', label, text);
}

/** The cascade to the class of an element that has none written, if that class has rules. */
export function impliedCascade(models: Models, shape: Shape): CascadeCheck | undefined {
  const type = hasCascade(shape) ? undefined : classIn(shape);
  return type && declaresData(models.of(type)) ? cascadeTo(type) : undefined;
}
