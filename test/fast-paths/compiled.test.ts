import { expect, test } from '@jest/globals';
import {
  ConvertGroup,
  createValidator,
  DefaultSequence,
  defineConstraint,
  Each,
  group,
  Self,
  sequence,
  Valid,
  Values,
} from 'validate-on-call';

test('groups, sequences, conversions, containers and custom constraints stay on the compiled path', () => {
  const stacks = [];
  const isValid = () => {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 100;
    stacks.push(new Error().stack);
    Error.stackTraceLimit = stackTraceLimit;
    return true;
  };
  const Traced = defineConstraint({ name: 'Traced', isValid });
  const [Cheap, Costly] = [group('Cheap'), group('Costly')];

  @DefaultSequence(Self, Cheap)
  class Leaf {
    @Traced() @Traced({ groups: [Cheap] }) @Traced({ groups: [Costly] }) value = 1;
  }
  class Root {
    @Valid(() => Leaf) plain = new Leaf();
    @Values(
      Each(
        Valid(() => Leaf),
        ConvertGroup({ to: sequence('Ordered', [Cheap, Costly]) }),
      ),
    )
    converted = new Map([['a', new Set([new Leaf()])]]);
  }

  expect(createValidator().validate(new Root())).toEqual([]);
  expect(
    stacks.map((stack) => [/validate-on-call-compiled/.test(stack), /interpreter/.test(stack)]),
  ).toEqual(Array(4).fill([true, false]));
});
