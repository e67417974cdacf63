import { AsyncLocalStorage } from 'node:async_hooks';
import type { NestInterceptor } from '@nestjs/common';
import {
  defaultValidator,
  type CallContext,
  type ConstraintValidatorFactory,
  type Validator,
} from '../../lib/index.js';
import { Audience } from '../http/audience.js';
import { negotiateLocale } from '../http/locale.js';
import { optionError, type SetupOptions } from './options.js';
import { acceptLanguageOf } from './transports.js';

/** The validator of an application, and the means by which it learns of the current request. */
export class Setup {
  readonly validator: Validator;
  /** Opens a scope for each request; `undefined` where nothing depends on the request. */
  readonly scoping: NestInterceptor | undefined;
  readonly #scopes = new AsyncLocalStorage<CallContext>();

  constructor(given: SetupOptions, factory?: ConstraintValidatorFactory) {
    const { validator: base = defaultValidator(), context, ...options } = given;
    if (context !== undefined && typeof context !== 'function') {
      throw optionError('The option context must be a function of the ExecutionContext.');
    }
    const plain = base.with({
      ...(factory && { constraintValidatorFactory: factory }),
      ...options,
    });
    if (context === undefined && plain.locales.length === 1) {
      this.validator = plain;
      return;
    }
    const ambient = (): CallContext => ({ ...options.ambient?.(), ...this.#scopes.getStore() });
    this.validator = plain.with({ ambient });
    this.scoping = {
      intercept: (execution, next) => {
        const locale = negotiateLocale(plain, acceptLanguageOf(execution));
        const proceed = (scope: CallContext): ReturnType<typeof next.handle> =>
          this.#scopes.run(scope, () => next.handle());
        if (context === undefined) return proceed({ locale });
        return Promise.resolve(context(execution)).then((made) =>
          proceed({ locale, context: made }),
        );
      },
    };
  }

  /** The client of the request that is being served. */
  get audience(): Audience {
    return new Audience(this.validator, this.#scopes.getStore()?.locale);
  }
}
