import { sharedState } from '../../report/shared-state.js';

/**
 * The getter that validation is reading. Its wrapper lets that call through, since a bad value
 * is to be reported with the others rather than thrown.
 */
export const getterRead = sharedState(
  'getterRead',
  (): { holder: unknown; member: string | undefined } => ({ holder: undefined, member: undefined }),
);
