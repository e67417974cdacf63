import { SetMetadata } from '@nestjs/common';
import { checkedSettings, type InputSettings } from './options.js';

const KEY = 'validate-on-call:input';

/**
 * Says how input is read, and what the error response is, on a handler, on its class or on a
 * module.
 *
 * @example
 * ```ts
 * class Users { @Patch() @ValidateInput({ partial: true }) change(@Body() user: User) {} }
 * ```
 */
export function ValidateInput(settings: InputSettings): ClassDecorator & MethodDecorator {
  return SetMetadata(KEY, checkedSettings(settings, 'ValidateInput'));
}

export function inputSettingsOf(holder: object): InputSettings {
  return (Reflect.getMetadata(KEY, holder) ?? {}) as InputSettings;
}
