import { expect, test } from '@jest/globals';
import {
  ConstraintViolationError,
  Default,
  defaultValidator,
  group,
  Min,
  NotNull,
  Null,
  ValidateOnCall,
  ValidationError,
} from 'validate-on-call';
import { summary } from '../support/back-ends.js';
import { onBothDefaults, refused } from './support.js';

const Strict = group('Strict');

/** A class whose constructor, method and getters all fail, with settings on it and on members. */
function serviceWith(settings, members = {}) {
  class Service {
    constructor(@Null() flag?) {}
    @NotNull() run() {}
    @NotNull() getAll() {}
    @NotNull() get total() {
      return undefined;
    }
  }
  for (const [name, own] of Object.entries(members)) ValidateOnCall(own)(Service.prototype, name);
  return ValidateOnCall(settings)(Service);
}

/** Those of the calls that are refused. */
function checked(calls) {
  return Object.keys(calls).filter((name) => {
    try {
      return void calls[name]();
    } catch (error) {
      if (error instanceof ConstraintViolationError) return true;
      throw error;
    }
  });
}

const covered = (type) =>
  checked({
    new: () => new type(true),
    run: () => new type().run(),
    getAll: () => new type().getAll(),
    total: () => new type().total,
  });

onBothDefaults('the types of a setting', ({ reconfigure }) => {
  test.each([
    [undefined, ['new', 'run']],
    [['GETTER_METHODS'], ['getAll', 'total']],
    [['CONSTRUCTORS'], ['new']],
    [['ALL'], ['new', 'run', 'getAll', 'total']],
    [
      ['NONE', 'ALL'],
      ['new', 'run', 'getAll', 'total'],
    ],
    [['NONE', 'NON_GETTER_METHODS'], ['run']],
    [['NONE'], []],
  ])('%j cover %j, on a class and globally', (types, expected) => {
    expect(covered(serviceWith({ types }))).toEqual(expected);
    reconfigure({ executableValidation: { types } });
    expect(covered(serviceWith({}))).toEqual(expected);
  });

  test('may be empty on a class, but not globally', () => {
    expect(covered(serviceWith({ types: [] }))).toEqual([]);
    expect(() => reconfigure({ executableValidation: { types: [] } })).toThrow(ValidationError);
  });

  test('come from the nearest setting alone', () => {
    reconfigure({ executableValidation: { types: ['ALL'] } });
    const members = { run: { types: ['GETTER_METHODS'] }, getAll: { types: ['GETTER_METHODS'] } };
    expect(covered(serviceWith({ types: ['NON_GETTER_METHODS'] }, members))).toEqual(['getAll']);
  });

  test.each([[{ types: ['NONE'] }], [{ mode: 'NONE' }]])(
    'left out on a member mean that member, even a getter under %j',
    (settings) => {
      expect(covered(serviceWith(settings, { run: {}, total: {} }))).toEqual(['run', 'total']);
    },
  );

  test('are inherited by a subclass, which may override them', () => {
    const Base = serviceWith({ types: ['GETTER_METHODS'] }, { total: { types: ['NONE'] } });
    class Inheriting extends Base {
      getAll() {}
    }
    @ValidateOnCall({ types: ['NON_GETTER_METHODS'] })
    class Overriding extends Base {
      @ValidateOnCall() get total() {
        return undefined;
      }
    }
    expect([Inheriting, Overriding, Base].map(covered)).toEqual([
      ['getAll'],
      ['run', 'total'],
      ['getAll'],
    ]);
  });

  test('count for nothing while the global switch is off', () => {
    const Service = serviceWith({ types: ['ALL'] }, { run: {} });
    reconfigure({ executableValidation: { enabled: false } });
    expect(covered(Service)).toEqual([]);
    reconfigure();
    expect(covered(Service)).toHaveLength(4);
  });
});

onBothDefaults('the mode and groups of a setting', () => {
  test.each([
    ['BOTH', ['arguments', 'result']],
    ['PARAMETERS', ['arguments']],
    ['RETURN_VALUE', ['result']],
    ['NONE', []],
  ])('%s checks %j', (mode, expected) => {
    @ValidateOnCall({ mode })
    class Service {
      @NotNull() run(@NotNull() id, result) {
        return result;
      }
    }
    expect(
      checked({
        arguments: () => new Service().run(null, 1),
        result: () => new Service().run(1, null),
      }),
    ).toEqual(expected);
  });

  test('each come from the nearest setting that gives them', () => {
    @ValidateOnCall({ groups: [Strict], mode: 'RETURN_VALUE' })
    class Service {
      @ValidateOnCall({ mode: 'PARAMETERS' }) first(
        @NotNull() a,
        @NotNull({ groups: [Strict] }) b,
      ) {}
      @ValidateOnCall({ groups: [Default] }) @NotNull() second(@NotNull() a) {}
    }
    class Sub extends Service {
      @ValidateOnCall({ mode: 'BOTH' }) second(a) {}
    }
    expect(refused(() => new Service().first())).toEqual(['first.b: NotNull']);
    expect(refused(() => new Service().second())).toEqual(['second.<return value>: NotNull']);
    expect(refused(() => new Sub().second())).toEqual(['second.a: NotNull']);
  });
});

onBothDefaults('a getter', ({ warnings }) => {
  test('is an accessor, or a method named getX or isX without parameters', () => {
    @ValidateOnCall()
    class Service {
      @NotNull() getAll() {}
      @NotNull() isOpen() {}
      @NotNull() getUser(id) {}
      @NotNull() getPage(n = 1) {}
      @NotNull() getSome(...ids) {}
      @NotNull() hasStock() {}
      @NotNull() issue() {}
      @NotNull() get() {}
    }
    const names = ['getAll', 'isOpen', 'getUser', 'getPage', 'getSome', 'hasStock', 'issue', 'get'];
    expect(
      checked(Object.fromEntries(names.map((name) => [name, () => new Service()[name]()]))),
    ).toEqual(names.slice(2));
  });

  test('that is a constrained method and is left out draws one warning', () => {
    const Service = serviceWith({});
    covered(Service);
    covered(Service);
    expect(warnings).toEqual([
      {
        code: 'GETTER_NOT_VALIDATED',
        message: expect.stringMatching(/^Service\.getAll\(\).*GETTER_METHODS/),
      },
    ]);
  });

  test('that is intercepted is reported by validate rather than thrown', () => {
    const Service = serviceWith({ types: ['ALL'] });
    const service = new Service();
    expect(summary(defaultValidator().validate(service))).toEqual([
      'all: NotNull',
      'total: NotNull',
    ]);
    expect(refused(() => service.total)).toEqual(['total.<return value>: NotNull']);
  });

  test("is not its setter, whose parameter is checked as any method's", () => {
    @ValidateOnCall()
    class Account {
      #balance = 0;
      get balance() {
        return this.#balance;
      }
      set balance(@Min(0) amount) {
        this.#balance = amount;
      }
    }
    const account = Object.assign(new Account(), { balance: 5 });
    expect(refused(() => (account.balance = -1))).toEqual(['balance.amount: Min']);
    expect(account.balance).toBe(5);
  });
});
