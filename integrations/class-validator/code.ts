import type { Code, CodeTag } from '../../lib/index.js';

export function lines(js: CodeTag, statements: readonly Code[]): Code {
  return statements.reduce((all, next) => js`${all}\n${next}`, js``);
}
