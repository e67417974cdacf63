import { beforeEach, expect, test } from '@jest/globals';
import {
  configure,
  createValidator,
  defineConstraint,
  Each,
  intercept,
  Min,
  NotNull,
  Returns,
  Valid,
  ValidateOnCall,
  validateOnCall,
  When,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';

const OFF = { executableValidation: { enabled: false } };

@ValidateOnCall()
class Counter {
  add(@Min(1) count: number, ...rest) {
    return [count, ...rest];
  }

  @Returns(NotNull(), Min(1))
  async later(@Min(0) count: number) {
    return count;
  }

  @Returns(NotNull())
  promised(value) {
    return Promise.resolve(value);
  }

  static twice(@Min(1) count: number) {
    return count * 2;
  }
}

@ValidateOnCall({ mode: 'NONE' })
class Lenient extends Counter {}

onBothBackEnds('after a method has been called', ({ backEnd }) => {
  beforeEach(() => void configure(backEnd));
  const thrice = (action) => [1, 2, 3].forEach(action);

  test('it gets all its arguments, and each receiver keeps its own settings', () => {
    const exempt = intercept(new Counter(), { validator: createValidator({ ...backEnd, ...OFF }) });
    thrice(() => {
      for (const receiver of [new Lenient(), exempt]) {
        thrice(() => expect(receiver.add(0)).toEqual([0]));
        expect(() => new Counter().add(0)).toThrow('add.count');
        thrice(() => expect(new Counter().add(1, 2, 3)).toEqual([1, 2, 3]));
      }
      thrice(() => expect(Lenient.twice(0)).toBe(0));
      thrice(() => expect(() => Counter.twice(0)).toThrow('twice.count'));
    });
  });

  test('a new default validator takes over', () => {
    const wrapped = validateOnCall((count) => count, { params: [[Min(1)]] });
    for (const call of [(count) => new Counter().add(count)[0], wrapped]) {
      configure({ ...backEnd, ...OFF });
      thrice(() => expect(call(0)).toBe(0));
      configure(backEnd);
      thrice(() =>
        expect(summary(thrownBy(() => call(0)).violations)).toEqual([
          expect.stringMatching(/count: Min$/),
        ]),
      );
    }
  });

  test('it still rejects, and still looks inside a promise', async () => {
    const counter = new Counter();
    for (let turn = 0; turn < 3; turn++) {
      await expect(counter.later(1)).resolves.toBe(1);
      await expect(counter.later(-1)).rejects.toThrow('later.count');
      await expect(counter.later(0)).rejects.toThrow('later.<return value>');
      await expect(counter.promised(null)).rejects.toThrow('promised.<return value>');
    }
  });
});

onBothBackEnds('a large list that objects share', ({ validator }) => {
  const Even = defineConstraint({ name: 'Even', isValid: (value: number) => value % 2 === 0 });
  class Holder {
    strict?: boolean;
    @Each(Even()) always?: number[];
    @Each(When((holder: Holder) => holder.strict), Even()) sometimes?: number[];
  }
  class Root {
    @Each(Valid(() => Holder)) holders!: object[];
  }
  const items = [...Array(100).fill(2), 1];
  const check = (...holders) => summary(validator.validate({ holders }, { as: Root }));

  test('is reported under each holder', () => {
    expect(check({ always: items }, { always: items })).toEqual(
      [0, 1].map((index) => `holders[${index}].always[100].<list element>: Even`),
    );
  });

  test('is checked anew if its rules depend on the holder', () => {
    expect(check({ sometimes: items }, { sometimes: items, strict: true })).toEqual([
      'holders[1].sometimes[100].<list element>: Even',
    ]);
  });
});
