import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { compile, root } from '../support/compile.js';

const SOURCE = `
  import { Each, Email, Returns, Valid } from 'validate-on-call';
  export class Page<Item> {
    @Each(Valid()) items!: Item[];
    @Email() total!: number;
    @Returns(Valid()) async first(): Promise<Item> { return this.items[0]; }
    @Returns(Email()) isFull(): boolean { return true; }
  }
`;

test.each([true, false])(
  'a misplaced rule says which type is whose (legacy decorators: %s)',
  (isLegacy) => {
    const file = `${root}build/misplaced-${isLegacy}.ts`;
    mkdirSync(`${root}build`, { recursive: true });
    writeFileSync(file, SOURCE);
    expect(
      compile([file], { experimentalDecorators: isLegacy, emitDecoratorMetadata: false }),
    ).toEqual([
      expect.stringContaining('RuleMismatch<{ theMemberIs: number; theRuleAccepts: string; }>'),
      expect.stringContaining('RuleMismatch<{ theMemberIs: boolean; theRuleAccepts: string; }>'),
    ]);
  },
);
