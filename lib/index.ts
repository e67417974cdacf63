export {
  ConstraintDeclarationError,
  ConstraintDefinitionError,
  ConstraintViolationError,
  GroupDefinitionError,
  ValidationError,
  ValidationLimitError,
  type ErrorCode,
  type ValidationWarning,
} from './report/errors.js';
export type { NodeKind, Path, PathNode } from './report/path.js';
export type { Attributes, Class } from './report/values.js';
export type { Violation, ViolationJson } from './report/violation.js';

export type {
  Message,
  MessageBundle,
  MessageContext,
  MessageInterpolator,
} from './messages/types.js';

export type {
  AttributeSpec,
  Code,
  CodeTag,
  Composition,
  ConstraintContext,
  ConstraintOptions,
  ConstraintSetup,
  ConstraintTarget,
  ConstraintValidator,
  ValidatorClass,
  ValueKind,
  ViolationBuilder,
} from './declare/constraint-types.js';
export type {
  ExecutableType,
  TaggedUnion,
  ValidateOnCallSettings,
  ValidationMode,
} from './declare/declarations.js';
export { DefaultSequence, DefaultSequenceProvider } from './rules/default-sequence.js';
export type { AnyConstraint, Constraint, ConstraintSpec } from './declare/define-constraint.js';
export { defineConstraint } from './constraints/define.js';
export { IntersectionOf, OmitOf, PartialOf, PickOf, type DeriveOptions } from './rules/derive.js';
export { CrossParameter, Params, Returns } from './rules/executable.js';
export {
  defineValueExtractor,
  registerValueExtractor,
  Skip,
  Unwrap,
  type ValueExtractor,
  type ValueReceiver,
} from './declare/extractors.js';
export { Default, group, Self, sequence, type Group } from './declare/groups.js';
export { createMapping } from './rules/mapping.js';
export type * from './rules/mapping-steps.js';
export type { AnyRule, Rule } from './declare/rule-types.js';
export {
  AnyOf,
  ConvertGroup,
  Each,
  Elements,
  Keys,
  Tuple,
  Type,
  Valid,
  Values,
} from './rules/structure.js';
export { Allow, IfPresent, Nullable, When } from './rules/presence.js';
export { Label } from './rules/label.js';
export { Required } from './rules/required.js';
export {
  BlankAs,
  Json,
  kebabCase,
  ReadOnly,
  Separated,
  snakeCase,
  Transform,
  WireName,
  WriteOnly,
  type TransformContext,
} from './rules/wire.js';

export * from './constraints/index.js';
export * from './constraints/forms/index.js';

export type { ExecutableInfo } from './resolve/context.js';
export type * from './describe/descriptions.js';

export type {
  CallContext,
  ConstraintValidatorFactory,
  Limits,
  RunOptions,
  TraversableResolver,
} from './engine/run/settings.js';

export type { UnknownKeys } from './engine/run/passes.js';

export type * from './validator/options.js';
export type * from './validator/types.js';
export { configure, createValidator, defaultValidator } from './validator/validator.js';

export type { InterceptOptions } from './intercept/attachment.js';
export { intercept, type InterceptInstanceOptions } from './intercept/intercept.js';
export { ValidateOnCall, type ValidateOnCallDecorator } from './intercept/validate-on-call.js';
export { validateOnCall, type FunctionRules } from './intercept/wrap-function.js';

export { schemaOf, type DataOf, type Schema, type SchemaOptions } from './schema/schema-of.js';

// Released here. The build marks each as deprecated in this entry point's types.
export * from './spi.js';
