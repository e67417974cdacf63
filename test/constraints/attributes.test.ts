import { expect, test } from '@jest/globals';
import * as rules from 'validate-on-call';
import { passes } from './support.js';

test.each([
  ['Size', { min: -1 }, /min must not be negative/],
  ['Length', { min: 3, max: 2 }, /max \(2\).*min \(3\)/],
  ['Range', { min: 3, max: '2.5' }, /max \(2.5\)/],
  ['DecimalMin', { value: 'ten' }, /ten/],
  ['Min', {}, /value/],
  ['Digits', { integer: 1, fraction: -1 }, /fraction/],
  ['Currency', { value: ['EUR', 'ZZZ'] }, /ZZZ/],
  ['OneOf', { value: [] }, /at least one/],
  ['OneOf', { value: [{}] }, /only strings/],
  ['Pattern', { regexp: 'a)(b' }, /regexp/],
  ['Pattern', { regexp: 'a', flags: 'x' }, /flags/],
  ['Contains', { value: ['a'], minRequired: 2 }, /minRequired/],
  ['Url', { protocol: 'https:' }, /protocol/],
  ['UUID', { version: [16] }, /version/],
  ['UUID', { variant: [] }, /variant/],
  ['LuhnCheck', { startIndex: 5, endIndex: 2 }, /startIndex/],
  ['Mod10Check', { endIndex: 5, checkDigitIndex: 2 }, /checkDigitIndex/],
  ['Mod11Check', { treatCheck10As: '-' }, /treatCheck10As/],
  ['Matches', { schema: 5 }, /Standard Schema/],
  ['ScriptAssert', { script: '' }, /script/],
  ['ScriptAssert', { script: '_this.a <' }, /cannot be read/],
  ['ScriptAssert', { script: 'true', alias: '' }, /alias/],
  ['NotNull', { mesage: 'typo' }, /mesage/],
])('%s refuses %j and says where', (name, attributes, fault) => {
  const run = () => passes(rules[name](attributes))(null);
  expect(run).toThrow(rules.ConstraintDeclarationError);
  expect(run).toThrow(fault);
  expect(run).toThrow(/Holder\.value/);
});
