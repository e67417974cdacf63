import { expect, test } from '@jest/globals';
import {
  Default,
  DefaultSequence,
  DefaultSequenceProvider,
  Each,
  group,
  GroupDefinitionError,
  NotNull,
  Returns,
  Self,
  sequence,
  Type,
  Valid,
  ValidationError,
} from 'validate-on-call';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { checkValue, classWith, fails, make, watched } from '../support/fixtures.js';

const [A, B, C] = ['A', 'B', 'C'].map((name) => group(name));
const AB = sequence('AB', [A, B]);

onBothBackEnds('groups', ({ validator }) => {
  const run = (object, ...groups) => summary(validator.validate(object, { groups }));
  class Form {
    @NotNull() plain;
    @NotNull({ groups: [A] }) a;
    @NotNull({ groups: [B] }) b;
    @NotNull({ groups: [C] }) c;
  }

  test('mean Default where a constraint or a call names none', () => {
    expect(summary(validator.validate(new Form()))).toEqual(['plain: NotNull']);
    expect(run(new Form())).toEqual(['plain: NotNull']);
    expect(run(new Form(), A)).toEqual(['a: NotNull']);
  });

  test('are told apart by identity, not by name', () => {
    expect(run(new Form(), group('A'))).toEqual([]);
  });

  test('must be groups', () => {
    expect(() => validator.validate(new Form(), { groups: null })).toThrow(TypeError);
    expect(() => run(new Form(), null)).toThrow(TypeError);
    expect(() => run(new Form(), Form)).toThrow(ValidationError);
    expect(() => run(new Form(), Self)).toThrow(GroupDefinitionError);
  });

  test('include all that they extend, but not the other way round', () => {
    const Child = group('Child', { extends: [A] });
    const Grandchild = group('Grandchild', { extends: [Child, Default] });
    expect(run(new Form(), Grandchild)).toEqual(['plain: NotNull', 'a: NotNull']);
    expect(checkValue(validator, [fails('OfChild', Child)], 1, { groups: [A] })).toEqual([]);
  });

  test('add up, in source order', () => {
    expect(run(new Form(), C, A)).toEqual(['a: NotNull', 'c: NotNull']);
  });

  test.each([
    ['two groups', [A, B]],
    ['two steps', [AB]],
    ['a sequence and a group', [AB, B]],
    ['two sequences', [AB, sequence('BA', [B, A])]],
  ])('evaluate a constraint that is in %s once for each path', (_, groups) => {
    for (const passes of [true, false]) {
      const { rule, seen } = watched('Shared', () => passes, { groups: [A, B] });
      const violations = checkValue(validator, [Each(rule)], [7, 7], { groups });
      expect(summary(violations)).toEqual(
        passes ? [] : ['value[0].<list element>: Shared', 'value[1].<list element>: Shared'],
      );
      expect(seen).toEqual([7, 7]);
    }
  });

  test('in a sequence finish a step, and stop after one that fails', () => {
    class Wide extends Form {
      @NotNull({ groups: [A] }) second;
    }
    expect(run(new Wide(), AB)).toEqual(['a: NotNull', 'second: NotNull']);
    expect(run(make(Wide, { a: 1, second: 1 }), AB)).toEqual(['b: NotNull']);
  });

  test('in a sequence cover the whole graph with each step', () => {
    class Root {
      @NotNull({ groups: [B] }) name;
      @Each(Valid()) forms;
    }
    const forms = [make(Form, { a: 1 }), new Form()];
    expect(run(make(Root, { forms }), AB)).toEqual(['forms[1].a: NotNull']);
    expect(run(make(Root, { forms: forms.slice(0, 1) }), AB)).toEqual([
      'name: NotNull',
      'forms[0].b: NotNull',
    ]);
  });

  test('in a sequence include their parents, and a nested sequence is spliced in', () => {
    const Nested = sequence('Nested', [group('Child', { extends: [C] }), AB, Default]);
    const filled = [{}, { c: 1 }, { c: 1, a: 1 }, { c: 1, a: 1, b: 1 }];
    expect(filled.map((fields) => run(make(Form, fields), Nested))).toEqual([
      ['c: NotNull'],
      ['a: NotNull'],
      ['b: NotNull'],
      ['plain: NotNull'],
    ]);
  });

  const Direct = sequence('Direct', () => [A, Direct]);
  const Outer = sequence('Outer', () => [sequence('Inner', [Outer])]);
  const Inherited = sequence('Inherited', () => [group('Step', { extends: [Inherited] })]);
  const Ancestor = group('Ancestor', { extends: () => [Ancestor] });

  test.each([
    ['holds itself', Direct],
    ['holds itself through another', Outer],
    ['reaches itself by inheritance', Inherited],
    ['extends itself', Ancestor],
    ['repeats a group after another', sequence('Again', [A, B, A])],
    ['nests one sequence twice', sequence('Twice', [AB, AB])],
    ['has a step that extends a sequence', sequence('Odd', [group('Step', { extends: [AB] })])],
    ['is empty', sequence('Empty', [])],
  ])('are faulty if one %s', (_, faulty) => {
    expect(() => run(new Form(), faulty)).toThrow(GroupDefinitionError);
  });

  test('may repeat next to each other in a sequence', () => {
    expect(run(new Form(), sequence('Stutter', [A, A, B]))).toEqual(['a: NotNull']);
  });

  test('side by side do not stop each other', () => {
    expect(run(new Form(), AB, B).sort()).toEqual(['a: NotNull', 'b: NotNull']);
    expect(run(make(Form, { a: 1 }), C, AB).sort()).toEqual(['b: NotNull', 'c: NotNull']);
  });

  test('stop a sequence by a failure that another group has reported', () => {
    expect(run(new Form(), A, AB)).toEqual(['a: NotNull']);
  });

  test('all hold Type, which is reported once', () => {
    for (const groups of [[A], [AB], [AB, C]]) {
      expect(summary(checkValue(validator, [Type(Number)], 'x', { groups }))).toEqual([
        'value: Type',
      ]);
      expect(summary(checkValue(validator, [Valid()], ['x'], { groups }))).toEqual([
        'value[0].<list element>: Type',
      ]);
    }
  });
});

onBothBackEnds('a redefined Default', ({ validator }) => {
  const run = (object, ...groups) => summary(validator.validate(object, { groups }));
  class Base {
    @NotNull() inherited;
  }
  @DefaultSequence(A, Self, B)
  class Car extends Base {
    @NotNull() own;
    @NotNull({ groups: [A] }) a;
    @NotNull({ groups: [B] }) b;
    @Valid() part;
  }
  class Part {
    @NotNull() id;
    @NotNull({ groups: [A] }) a;
  }

  test("runs in order, with Self for the class's own and inherited constraints", () => {
    expect(run(new Car())).toEqual(['a: NotNull']);
    expect(run(make(Car, { a: 1 }))).toEqual(['inherited: NotNull', 'own: NotNull']);
    expect(run(make(Car, { a: 1, inherited: 1, own: 1 }))).toEqual(['b: NotNull']);
  });

  test.each([[[A]], [[Self, Default]], [[]]])('needs Self and refuses Default (%#)', (steps) => {
    const type = classWith({}, { rules: [DefaultSequence(...steps)] });
    expect(() => run(new type())).toThrow(GroupDefinitionError);
    expect(() => validator.describe(type)).toThrow(GroupDefinitionError);
  });

  test('applies however Default arrives, and for no other group', () => {
    expect(run(new Car(), group('Full', { extends: [Default] }))).toEqual(['a: NotNull']);
    expect(run(new Car(), sequence('Late', [C, Default]))).toEqual(['a: NotNull']);
    expect(summary(checkValue(validator, [Valid()], new Car()))).toEqual(['value.a: NotNull']);
    expect(summary(validator.validateProperty(new Car(), 'b'))).toEqual(['b: NotNull']);
    expect(summary(validator.validateValue(Car, 'a', null))).toEqual(['a: NotNull']);
    expect(run(new Car(), B)).toEqual(['b: NotNull']);
  });

  test('does not repeat a constraint whose group is also asked for', () => {
    expect(run(new Car(), Default, A)).toEqual(['a: NotNull']);
    expect(run(new Car(), Default, B).sort()).toEqual(['a: NotNull', 'b: NotNull']);
  });

  test('is not passed on, and neither stops cascades nor is stopped by them', () => {
    expect(run(make(Car, { part: new Part() }))).toEqual(['a: NotNull', 'part.id: NotNull']);
    expect(run(make(Car, { a: 1, inherited: 1, own: 1, part: new Part() }))).toEqual([
      'b: NotNull',
      'part.id: NotNull',
    ]);
    expect(run(make(Car, { part: make(Car, { a: 1, own: 1 }) }))).toEqual([
      'a: NotNull',
      'part.inherited: NotNull',
    ]);
  });

  test("of a subclass replaces its parent's", () => {
    @DefaultSequence(B, Self)
    class Van extends Car {}
    expect(run(new Van())).toEqual(['b: NotNull']);
    expect(run(make(Van, { b: 1, own: 1 }))).toEqual(['inherited: NotNull']);
  });

  test("of an ancestor orders only that ancestor's constraints", () => {
    class Taxi extends Car {
      @NotNull() licence;
      @NotNull({ groups: [A] }) meter;
    }
    expect(run(new Taxi())).toEqual(['a: NotNull', 'licence: NotNull']);
    expect(run(make(Taxi, { a: 1, inherited: 1, own: 1 }))).toEqual([
      'b: NotNull',
      'licence: NotNull',
    ]);
  });

  test('must agree with a requested sequence that has Default', () => {
    expect(() => run(new Car(), sequence('Clash', [Default, A]))).toThrow(GroupDefinitionError);
    expect(run(new Car(), sequence('Agreeing', [Default, B]))).toEqual(['a: NotNull']);
  });

  test('may come from a provider, which is asked at each validation', () => {
    const asked = [];
    @DefaultSequenceProvider((rental, type) => {
      asked.push([rental, type]);
      return rental?.rented ? [A, Self] : [Self];
    })
    class Rental {
      rented = false;
      @NotNull() plate;
      @NotNull({ groups: [A] }) driver;
    }
    const rental = new Rental();
    expect(run(rental)).toEqual(['plate: NotNull']);
    rental.rented = true;
    expect(run(rental)).toEqual(['driver: NotNull']);
    expect(validator.validateValue(Rental, 'driver', null)).toEqual([]);
    expect(asked).toEqual([
      [rental, Rental],
      [rental, Rental],
      [null, Rental],
    ]);
  });

  test('from a provider gets no instance for a constructor', () => {
    const asked = [];
    @DefaultSequenceProvider((instance) => (asked.push(instance), [Self]))
    @Returns(NotNull())
    class Shop {
      constructor(@NotNull() owner) {}
    }
    validator.executables.validateConstructorParameters(Shop, [1]);
    validator.executables.validateConstructorReturnValue(Shop, new Shop(1));
    expect(asked).toEqual([null, null]);
  });

  test.each([
    [
      'stands beside a fixed sequence',
      [DefaultSequenceProvider(() => [Self]), DefaultSequence(Self)],
    ],
    ['returns null', [DefaultSequenceProvider(() => null)]],
    ['returns an empty list', [DefaultSequenceProvider(() => [])]],
    ['leaves out Self', [DefaultSequenceProvider(() => [A])]],
  ])('is faulty if its provider %s', (_, rules) => {
    expect(() => run(make(classWith({ id: [NotNull()] }, { rules })))).toThrow(
      GroupDefinitionError,
    );
  });
});
