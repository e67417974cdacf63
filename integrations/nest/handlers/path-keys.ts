import { MODULE_PATH, PATH_METADATA } from '@nestjs/common/constants.js';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { warnOfPathKeys } from '../../http/path-keys.js';
import type { Route } from './route.js';

/** A path is made of the global prefix, and those of the `RouterModule`, the controller and the handler. */
export function checkPathKeys(
  { endpoint, plan, setup }: Route,
  config: ApplicationConfig,
  modules: ModulesContainer,
): void {
  const { type, name, method, module, transport } = endpoint;
  const keys = plan.args.flatMap(({ place, keys }) =>
    place?.in === 'path' ? (place.key ?? keys ?? []) : [],
  );
  if (transport !== 'http' || keys.length === 0) return;
  const paths: unknown[] = [
    config.getGlobalPrefix(),
    ...[MODULE_PATH + modules.applicationId, MODULE_PATH].map(
      (key): unknown => module && Reflect.getMetadata(key, module.metatype),
    ),
    ...[type, method].map((holder): unknown => Reflect.getMetadata(PATH_METADATA, holder)),
  ];
  const texts = paths.flat().filter((each) => typeof each === 'string');
  warnOfPathKeys(setup.validator, `${type.name}.${name}`, keys, texts);
}
