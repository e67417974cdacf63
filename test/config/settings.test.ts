import { afterEach, expect, test } from '@jest/globals';
import {
  configure,
  ConstraintViolationError,
  createMapping,
  createValidator,
  defineValueExtractor,
  Elements,
  group,
  intercept,
  Max,
  Min,
  NotNull,
  registerValueExtractor,
  Self,
  ValidateOnCall,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { load, mappingXml } from './support.js';

afterEach(() => void configure());

onBothBackEnds('a file and real calls', ({ backEnd, create }) => {
  const apply = async (files, types) =>
    configure({ ...(await load(files, { types })), ...backEnd, onWarning() {} });

  test('turns on getter validation for one class', async () => {
    @ValidateOnCall()
    class Account {
      @Min(0) get balance() {
        return -1;
      }
    }
    @ValidateOnCall()
    class Other {
      @Min(0) get balance() {
        return -1;
      }
    }
    expect(new Account().balance).toBe(-1);
    await apply(
      { 'v.yaml': 'types: { Account: { validateOnCall: { types: [ALL] } } }' },
      { Account },
    );
    expect(() => new Account().balance).toThrow(ConstraintViolationError);
    expect(new Other().balance).toBe(-1);
  });

  test('overrides a @ValidateOnCall', async () => {
    class Bank {
      @ValidateOnCall({ mode: 'BOTH' })
      @Max(10)
      pay(@Min(1) amount) {
        return amount;
      }
    }
    expect(() => new Bank().pay(0)).toThrow('pay.amount');
    await apply(
      {
        'v.json':
          '{"types":{"Bank":{"methods":{"pay":{"validateOnCall":{"mode":"RETURN_VALUE"}}}}}}',
      },
      { Bank },
    );
    expect(new Bank().pay(0)).toBe(0);
    expect(() => new Bank().pay(11)).toThrow('pay.<return value>');
  });

  test.each([
    { 'v.yaml': 'executableValidation: { enabled: false }' },
    {
      'validation.xml':
        '<validation-config><executable-validation enabled="0"/></validation-config>',
    },
  ])('switches all interception off', async (files) => {
    class Bank {
      @ValidateOnCall() pay(@Min(1) amount) {
        return amount;
      }
    }
    expect(() => new Bank().pay(0)).toThrow(ConstraintViolationError);
    await apply(files, {});
    expect(new Bank().pay(0)).toBe(0);
  });

  test('adds rules to a method of an instance that exists already', async () => {
    @ValidateOnCall()
    class Bank {
      pay(amount) {}
      static open(name) {}
    }
    const bank = new Bank();
    const methods = 'methods: { pay: { parameters: { amount: [Positive] } } }';
    const statics = 'staticMethods: { open: { parameters: { 0: NotNull } } }';
    await apply({ 'v.yaml': `types: { Bank: { ${methods}, ${statics} } }` }, { Bank });
    expect(() => bank.pay(0)).toThrow('pay.amount');
    expect(() => Bank.open()).toThrow('open.name');
  });

  test('validates the calls on an intercepted object, and on no other', async () => {
    class Bank {
      pay(amount) {
        return amount;
      }
    }
    const text = 'types: { Bank: { methods: { pay: { parameters: { amount: [Positive] } } } } }';
    const validator = create(await load({ 'v.yaml': text }, { types: { Bank } }));
    expect(() => intercept(new Bank(), { validator }).pay(0)).toThrow('pay.amount');
    expect(new Bank().pay(0)).toBe(0);
  });
});

const A = group('A');
const B = group('B');
class Pair {
  @NotNull() left;
  @NotNull() right;
  @NotNull({ groups: [A] }) a;
  @NotNull({ groups: [B] }) b;
  extra;
}
const tables = { types: { Pair }, groups: { A, B } };
const found = (options) => summary(createValidator(options).validate(new Pair()));

test('settings in code beat the file, in whichever order they are spread', async () => {
  const loaded = await load({ 'v.yaml': 'failFast: true\nlimits: { depth: 7, violations: 9 }' });
  expect(found(loaded)).toHaveLength(1);
  expect(found({ ...loaded, failFast: false })).toHaveLength(2);
  expect(found({ failFast: false, ...loaded })).toHaveLength(2);
  expect(createValidator({ ...loaded, limits: { depth: 8 } }).limits).toMatchObject({
    depth: 8,
    violations: 9,
  });
});

test('mappings of a file and of code combine, and two files do', async () => {
  const rules = await load({ 'v.yaml': 'types: { Pair: { fields: { extra: NotNull } } }' }, tables);
  const texts = await load({ 'v.yaml': 'messages: { en: { NotNull.message: missing } }' });
  const mine = createMapping().type(Pair).field('left').ignoreAnnotations();
  const violations = createValidator({ ...rules, ...texts, mappings: [mine] }).validate(new Pair());
  expect(violations.map(({ path, message }) => `${path} ${message}`)).toEqual([
    'right missing',
    'extra missing',
  ]);
});

test('a default sequence in code beats one in a file', async () => {
  const loaded = await load(
    { 'v.yaml': 'types: { Pair: { defaultGroupSequence: [A, Self] } }' },
    tables,
  );
  expect(found(loaded)).toEqual(['a: NotNull']);
  expect(
    found({ ...loaded, mappings: [createMapping().type(Pair).defaultGroupSequence(B, Self)] }),
  ).toEqual(['b: NotNull']);
});

test('a class in XML loses its decorators unless it says otherwise; in YAML it keeps them', async () => {
  const xml = async (bean) => found(await load({ 'm.xml': mappingXml(bean) }, tables));
  const yaml = async (type) => found(await load({ 'm.yaml': `types: { Pair: ${type} }` }, tables));
  const both = ['left: NotNull', 'right: NotNull'];
  expect(await xml('<bean class="Pair"/>')).toEqual([]);
  expect(await xml('<bean class="Pair" ignore-annotations="false"/>')).toEqual(both);
  expect(
    await xml('<bean class="Pair"><field name="left" ignore-annotations="false"/></bean>'),
  ).toEqual(['left: NotNull']);
  expect(await yaml('{}')).toEqual(both);
  expect(await yaml('{ ignoreAnnotations: true }')).toEqual([]);
});

test('extractors rank: with, then createValidator, then the file, then registered ones', async () => {
  class Box {}
  class Shelf {
    @Elements(Box, 0, NotNull()) box = new Box();
  }
  const naming = (name) =>
    defineValueExtractor({ container: Box, extract: (_, receiver) => receiver.value(name, null) });
  const used = (validator) => validator.validate(new Shelf())[0].path.leaf.name;
  registerValueExtractor(naming('registered'));
  const loaded = await load(
    {
      'validation.xml':
        '<validation-config><value-extractor>com.example.Boxes</value-extractor></validation-config>',
    },
    { valueExtractors: { Boxes: naming('file') } },
  );
  const coded = createValidator({ ...loaded, valueExtractors: [naming('code')] });
  const validators = [
    createValidator(),
    createValidator(loaded),
    createValidator({ ...loaded, valueExtractors: [] }),
    coded,
    coded.with({ valueExtractors: [naming('with')] }),
  ];
  expect(validators.map(used)).toEqual(['registered', 'file', 'file', 'code', 'with']);
});

test('a configuration file names mapping files of any format by relative path', async () => {
  class Other {
    name;
  }
  const loaded = await load(
    {
      'config/v.yaml': 'mappings: [../rules/pair.xml, sub\\other.json]',
      'rules/pair.xml': mappingXml('<bean class="Pair"/>'),
      'config/sub/other.json': '{ "types": { "Other": { "fields": { "name": ["NotNull"] } } } }',
    },
    { types: { Pair, Other } },
  );
  expect(found(loaded)).toEqual([]);
  expect(summary(createValidator(loaded).validate(new Other()))).toEqual(['name: NotNull']);
});

test('options that have not been awaited are refused', async () => {
  const pending = load({ 'v.yaml': 'failFast: true' });
  expect(thrownBy(() => createValidator(pending)).message).toContain('Await loadConfig');
  await pending;
});
