import { expect, test } from '@jest/globals';
import { createMapping, defineConstraint, Email, Min, schemaOf } from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';

class Money {
  constructor(readonly cents) {}
}
class Price {
  @Min(10) amount;
}
class Contact {
  @Email() address;
}
class Intranet {
  isValid(value) {
    return value === 7 || value === 'root';
  }
}

onBothBackEnds('a constraint definition', ({ create, validator: unmapped }) => {
  test('gains a validator for a class, and keeps its own', () => {
    const mapping = createMapping()
      .constraintDefinition(Min)
      .validateType(Money)
      .with((money, { attributes }) => money.cents >= attributes.value * 100);
    const validator = create({ mappings: [mapping] });
    const passes = (amount) => validator.validateValue(Price, 'amount', amount).length === 0;
    expect([new Money(1000), new Money(999), 10, 9, null].map(passes)).toEqual([
      true,
      false,
      true,
      false,
      true,
    ]);
    expect(unmapped.validateValue(Price, 'amount', new Money(1000))).toHaveLength(1);
  });

  test('has its validators replaced, in binding and JSON Schema too', () => {
    const mapping = createMapping()
      .constraintDefinition(Email)
      .includeExistingValidators(false)
      .validatedBy(Intranet);
    const validator = create({ mappings: [mapping] });
    const verdict = (address) => summary(validator.bind(Contact, { address }).violations);
    expect(['root', 7, 'root@example.com'].map(verdict)).toEqual([[], [], ['address: Email']]);
    const json = (options) =>
      JSON.stringify(
        schemaOf(Contact, options)['~standard'].jsonSchema.input({ target: 'draft-2020-12' }),
      );
    expect(json({ validator: unmapped })).toContain('"email"');
    expect(json({ validator })).not.toContain('"email"');
  });

  test('cannot gain a second validator for one class', () => {
    class ForText {
      static accepts = String;
      isValid = () => true;
    }
    const Code = defineConstraint({ name: 'Code', validatedBy: ForText });
    class Part {
      @Code() code;
    }
    const mapping = createMapping()
      .constraintDefinition(Code)
      .validateType(String)
      .with(() => true);
    expect(thrownBy(() => create({ mappings: [mapping] }).validate(new Part())).code).toBe(
      'AMBIGUOUS_VALIDATOR',
    );
  });

  test('needs the function that validateType announces', () => {
    const mapping = createMapping();
    mapping.constraintDefinition(Min).validateType(Money);
    expect(thrownBy(() => create({ mappings: [mapping] })).message).toBe(
      'Min: validateType(Money) needs .with(a function).',
    );
  });
});
