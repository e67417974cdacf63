import { instanceToPlain } from 'class-transformer';
import type { RuleSource } from '../../lib/spi.js';
import type { PipeSource } from '../http/pipe-source.js';
import { Checker } from './check/checker.js';
import { checkValidatorVersion, hasMetadata } from './check/metadata.js';
import { propertiesOf, watchDecorators } from './decorated.js';
import { errorsOf, NAME } from './error-tree.js';
import { checkOptions, type ClassValidatorOptions } from './options.js';
import { checkTransformerStorage } from './read/metadata.js';
import { Reader } from './read/reader.js';
import { classesWithin, onlyTransformed, warningsOf } from './warnings.js';

function sourceOf(options: ClassValidatorOptions): PipeSource {
  const { whitelist, forbidNonWhitelisted, transformOptions } = options;
  return {
    name: NAME,
    unknownKeys: whitelist ? (forbidNonWhitelisted ? 'reject' : 'strip') : undefined,
    watch: watchDecorators,
    propertiesOf,
    warningsOf: (type, host) => warningsOf(type, host, options),
    readers(host) {
      const reader = new Reader(host, options);
      return (type, taken) => reader.readerOf(type, taken);
    },
    checks(host) {
      const checker = new Checker(host, options);
      return (type, property) => {
        const check = checker.checkOf(type, property);
        const [warning] = host.isBound ? [] : onlyTransformed(type, host);
        if (warning === undefined) return check;
        // Said only when `Valid` meets an object, as for any class without rules.
        return (object, depth) => {
          host.warn(warning);
          return check(object, depth);
        };
      };
    },
    pipeOptions: { ...options },
    withOptions: (more) => sourceOf({ ...options, ...more }),
    hasRules: hasMetadata,
    classesWithin: (type) => classesWithin(type, options),
    toPlain: (instance) => instanceToPlain(instance, transformOptions),
    errorsOf,
  };
}

/**
 * Options for `createValidator`, `configure` or the Nest module, under which classes with
 * class-validator's decorators are checked too. It takes the options of Nest's `ValidationPipe`.
 *
 * @example
 * ValidateOnCallModule.forRoot(classValidator({ transform: true, whitelist: true }));
 */
export function classValidator(options: ClassValidatorOptions = {}): {
  readonly ruleSource: RuleSource;
} {
  checkOptions(options);
  checkValidatorVersion();
  checkTransformerStorage();
  return { ruleSource: sourceOf({ ...options }) };
}
