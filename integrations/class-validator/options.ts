import { plainToInstance, type ClassTransformOptions } from 'class-transformer';
import {
  validate,
  type ValidationError as LibraryError,
  type ValidatorOptions,
} from 'class-validator';
import { ValidationError, type Class } from '../../lib/index.js';

/** The options of Nest's `ValidationPipe`, with the meanings that they have there. */
export interface ClassValidatorOptions extends ValidatorOptions {
  /** Whether a Nest handler gets the instance. `bind` and Express routes always give it. */
  readonly transform?: boolean;
  readonly transformOptions?: ClassTransformOptions;
  readonly disableErrorMessages?: boolean;
  readonly errorHttpStatusCode?: number;
  /** Gets class-validator's tree of errors, and gives what Nest is to throw. */
  exceptionFactory?(errors: LibraryError[]): unknown;
  readonly validateCustomDecorators?: boolean;
  readonly expectedType?: Class;
  readonly errorFormat?: 'list' | 'grouped';
  readonly maxErrorMessagesLength?: number;
  /** Must be the installed class-validator. */
  readonly validatorPackage?: object;
  /** Must be the installed class-transformer. */
  readonly transformerPackage?: object;
}

type Kinds<Options> = Record<keyof Options, string>;

const KINDS: Kinds<ClassValidatorOptions> = {
  transform: 'boolean',
  whitelist: 'boolean',
  forbidNonWhitelisted: 'boolean',
  forbidUnknownValues: 'boolean',
  skipMissingProperties: 'boolean',
  skipNullProperties: 'boolean',
  skipUndefinedProperties: 'boolean',
  stopAtFirstError: 'boolean',
  groups: 'list',
  always: 'boolean',
  strictGroups: 'boolean',
  dismissDefaultMessages: 'boolean',
  enableDebugMessages: 'boolean',
  validationError: 'object',
  transformOptions: 'object',
  disableErrorMessages: 'boolean',
  errorHttpStatusCode: 'number',
  exceptionFactory: 'function',
  validateCustomDecorators: 'boolean',
  expectedType: 'function',
  errorFormat: 'string',
  maxErrorMessagesLength: 'number',
  validatorPackage: 'object',
  transformerPackage: 'object',
};

const TRANSFORM_KINDS: Kinds<ClassTransformOptions> = {
  enableImplicitConversion: 'boolean',
  excludeExtraneousValues: 'boolean',
  exposeDefaultValues: 'boolean',
  exposeUnsetFields: 'boolean',
  strategy: 'string',
  groups: 'list',
  version: 'number',
  excludePrefixes: 'list',
  ignoreDecorators: 'boolean',
  targetMaps: 'list',
  enableCircularCheck: 'boolean',
};

export function optionError(text: string): ValidationError {
  return new ValidationError('INVALID_OPTION', `classValidator: ${text}.`);
}

function kindOf(value: unknown): string {
  return Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value;
}

function checkKinds(options: object, kinds: Record<string, string>, prefix: string): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(kinds, name)) {
      throw optionError(
        `there is no option ${prefix}${name}. There are ${Object.keys(kinds).join(', ')}. ` +
          'Those of validate-on-call go beside it: { ...classValidator(), strict: true }',
      );
    }
    if (value !== undefined && kindOf(value) !== kinds[name])
      throw optionError(`${prefix}${name} must be of type ${kinds[name]}, not ${kindOf(value)}`);
  }
}

export function checkOptions(options: ClassValidatorOptions): void {
  if (kindOf(options) !== 'object') throw optionError('it takes an object of options');
  checkKinds(options, KINDS, '');
  checkKinds(options.transformOptions ?? {}, TRANSFORM_KINDS, 'transformOptions.');
  const packages = [
    ['validatorPackage', 'validate', validate],
    ['transformerPackage', 'plainToInstance', plainToInstance],
  ] as const;
  for (const [name, member, installed] of packages) {
    const given = options[name];
    if (given !== undefined && Reflect.get(given, member) !== installed)
      throw optionError(`${name} is not the installed package, and only that one can be read`);
  }
}
