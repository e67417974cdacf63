import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import * as transformer from 'class-transformer';
import mongoose from 'mongoose';
import * as v from 'validate-on-call';
import { z } from 'zod';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { classWith } from '../support/fixtures.js';

class Line {
  @v.NotBlank() sku: string;
  @v.NotNull() @v.Min(1) n: number;
}

class Rename {
  constructor(@v.NotBlank() readonly name: string) {}
}

const { ObjectId } = mongoose.Types;
const emits = (type) => Reflect.metadata('design:type', type);

onBothBackEnds('warnings', ({ create }) => {
  /** The warnings of an action that is taken twice, as `CODE message`. */
  const warningsOf = (action) => {
    const warnings = [];
    const validator = create({
      onWarning: ({ code, message }) => warnings.push(`${code} ${message}`),
    });
    for (let count = 0; count < 2; count++) action(validator);
    return warnings;
  };
  const onBinding = (target, options?) => warningsOf((each) => each.bind(target, {}, options));
  const only = (pattern) => [expect.stringMatching(pattern)];

  /** The class as a whole input, and at each kind of place within one. */
  const placesOf = (type) => {
    const lazy = v.Valid(() => type);
    const inner = classWith({ deep: [lazy] }, { name: 'Inner' });
    const rules = [
      [lazy],
      [emits(type), v.NotNull()],
      [v.Each(lazy)],
      [v.Values(v.Each(lazy))],
      [v.Valid(() => inner)],
    ];
    return [type, ...rules.map((value) => classWith({ value }))];
  };

  test('a class with constructor rules is named at any depth of an input, and under Valid', () => {
    const pattern = /^CONSTRUCTOR_RULES .*name in Rename are constructor rules/;
    for (const target of placesOf(Rename)) expect(onBinding(target)).toEqual(only(pattern));
    const union = v.Valid({ discriminator: 'kind', types: { rename: () => Rename } });
    expect(onBinding([union])).toEqual(only(pattern));
    class Service {
      rename(@v.Valid() command: Rename) {}
    }
    expect(warningsOf((each) => each.verify(Service))).toEqual(only(pattern));
    const call = (each) => each.executables.validateParameters(new Service(), 'rename', [{}]);
    expect(warningsOf(call)).toEqual(only(pattern));
  });

  test('constructor rules are no alarm if they are repeated, or checked by the decorator', () => {
    class Both {
      @v.NotBlank() name: string;
      constructor(@v.NotBlank() name?: string) {}
    }
    @v.ValidateOnCall()
    class Checked {
      constructor(@v.Size({ max: 9 }) readonly name: string) {}
    }
    expect(onBinding(Both)).toEqual([]);
    const holder = new (classWith({ value: [v.Valid(() => Checked)] }))();
    holder.value = new Checked('a');
    expect(warningsOf((each) => each.validate(holder))).toEqual([]);
    expect(onBinding(Checked)).toEqual(only(/^CONSTRUCTOR_RULES/));
  });

  test.each([ObjectId, Buffer, URL, class Plain {}])(
    '%p has no rules, and is named at any depth',
    (type) => {
      for (const target of placesOf(type))
        expect(onBinding(target)).toEqual(
          only(new RegExp(`^(UNKNOWN_TYPE|NO_RULES) .*${type.name}`)),
        );
      const owner = [emits(type), v.NotNull()];
      expect(onBinding(classWith({ owner }))).toEqual(
        only(/^UNKNOWN_TYPE Subject\.owner .*Type\(/),
      );
    },
  );

  test('the cure for such a type refuses an operator, and draws no warning', () => {
    const owner = [
      emits(ObjectId),
      v.Type(ObjectId),
      v.Transform((text) => ObjectId.createFromHexString(text)),
    ];
    const type = classWith({ owner });
    expect(onBinding(type)).toEqual([]);
    expect(summary(create().bind(type, { owner: { $ne: null } }).violations)).toEqual([
      'owner: Type',
    ]);
    expect(create().bind(type, { owner: 'a'.repeat(24) }).value.owner).toBeInstanceOf(ObjectId);
  });

  test('Valid warns once when it meets a class without rules, and not for a subclass that has some', () => {
    const Cat = mongoose.models.Cat ?? mongoose.model('Cat', new mongoose.Schema({ name: String }));
    class Animal {}
    class Dog extends Animal {
      @v.NotBlank() name = 'a';
    }
    const meeting = (rule, value) => {
      const holder = Object.assign(new (classWith({ value: [rule] }))(), { value });
      return warningsOf((each) => each.validate(holder));
    };
    const pattern = /^NO_RULES Subject\.value.*Valid\(\(\) => Class\)/;
    expect(meeting(v.Valid(), new Cat())).toEqual(only(pattern));
    expect(meeting(v.Each(v.Valid()), [new Dog(), new Animal()])).toEqual(only(pattern));
    expect(
      meeting(
        v.Valid(() => Animal),
        {},
      ),
    ).toEqual(only(pattern));
    expect(
      meeting(
        v.Valid(() => Animal),
        new Dog(),
      ),
    ).toEqual([]);
    expect(
      meeting(
        v.Valid(() => Dog),
        new Cat(),
      ),
    ).toEqual([]);
    expect(
      meeting(v.Valid({ discriminator: 'kind', types: { a: () => Animal } }), { kind: 'a' }),
    ).toEqual([]);
    expect(warningsOf((each) => each.validate(new Animal()))).toEqual([]);
  });

  test('a derived class warns of the rules on the whole object that it drops', () => {
    const confirmed = v.ScriptAssert((user) => user.password === user.again);
    @confirmed
    class Signup {
      @v.NotBlank() password: string;
      @v.NotBlank() again: string;
      @v.Type(String) id: string;
    }
    class Terms {
      @v.Type(Boolean) accepted: boolean;
      @v.AssertTrue() isAgreed() {
        return this.accepted;
      }
      sign(@v.NotBlank() name: string) {}
    }
    const quiet = { dropObjectRules: true };
    for (const type of [
      v.OmitOf(Signup, ['id']),
      v.PickOf(Signup, ['id']),
      v.PartialOf(v.OmitOf(Signup, [])),
    ])
      expect(onBinding(type)).toEqual(
        only(/^OBJECT_RULES_DROPPED .*ScriptAssert.*dropObjectRules/),
      );
    for (const type of [v.OmitOf(Terms, []), v.PartialOf(Terms)])
      expect(onBinding(type)).toEqual(only(/^OBJECT_RULES_DROPPED .*getter isAgreed\./));
    for (const type of [
      v.OmitOf(Signup, ['id'], quiet),
      v.PickOf(Signup, ['id'], quiet),
      v.PartialOf(Terms, quiet),
      v.PartialOf(Signup),
      v.OmitOf(Terms, ['isAgreed']),
      v.OmitOf(Line, ['n']),
      classWith({}, { base: v.OmitOf(Signup, ['id']), rules: [confirmed] }),
    ])
      expect(onBinding(type)).toEqual([]);
  });

  test("class-transformer's decorators are named where they would change input", () => {
    const forResponses = { toPlainOnly: true };
    class Base {
      @v.Type(String) @transformer.Exclude() role: string;
      @v.Type(String) @transformer.Transform(({ value }) => value.trim()) name: string;
      @v.Type(String) @transformer.Expose({ name: 'first_name' }) firstName: string;
      @v.Type(String) @transformer.Exclude(forResponses) password: string;
      @v.Type(String)
      @transformer.Expose()
      @transformer.Transform(() => '', forResponses)
      bio: string;
    }
    class User extends Base {}
    @transformer.Exclude()
    class Closed {
      @v.Type(String) @transformer.Expose() name: string;
      @v.Type(String) role: string;
    }
    const named = (type) =>
      onBinding(type).map((text) => /^CLASS_TRANSFORMER_DECORATORS (.*), which/.exec(text)[1]);
    expect([...named(User), ...named(Closed)]).toEqual([
      "User.role has class-transformer's Exclude",
      "User.name has class-transformer's Transform",
      "User.firstName has class-transformer's Expose",
      "Closed.role has class-transformer's Exclude",
    ]);
  });

  test('a rule that settles the type is no alarm', () => {
    for (const rule of [
      v.OneOf(['a']),
      v.OneOf([1, 'a']),
      v.Matches(z.string()),
      v.Null(),
      v.Each(v.OneOf([true])),
    ])
      expect(onBinding(classWith({ value: [rule] }))).toEqual([]);
    const sometimes = [v.When(() => false), v.Matches(z.string())];
    expect(onBinding(classWith({ value: sometimes }))).toEqual(only(/^UNKNOWN_TYPE/));
  });

  test('the values of a map or record need a type, though its keys have rules', () => {
    for (const rules of [[v.Keys(v.NotBlank())], [v.Type(Map), v.Keys(v.NotBlank())]])
      expect(onBinding(rules)).toEqual(only(/^UNKNOWN_TYPE .*Values\(Type/));
  });

  test('a field that is kept without a rule is named if its class has rules', () => {
    class Order {
      @v.NotBlank() id: string;
      @Reflect.metadata('field', true) line: Line;
      note: string;
    }
    expect(onBinding(Order, { unknownKeys: 'keep' })).toEqual(
      only(/^MISSING_VALID Order\.line is a Line/),
    );
  });

  test('Params goes by name where the source has every key, and warns where it has only some', () => {
    const stockWith = (keys) => {
      class Stock {
        take(sku, count) {}
      }
      v.Params(keys)(Stock.prototype, 'take');
      return (each) => summary(each.executables.validateParameters(new Stock(), 'take', ['5', -1]));
    };
    const count = [v.Min(1)];
    for (const keys of [
      { count },
      { count, sku: [] },
      { sku: [], count },
      { first: [], second: count },
    ]) {
      expect(stockWith(keys)(create())).toEqual([
        expect.stringMatching(/^take\.(count|second): Min/),
      ]);
      expect(warningsOf(stockWith(keys))).toEqual([]);
    }
    expect(warningsOf(stockWith({ count, skew: [] }))).toEqual(only(/^PARAMS_BY_ORDER .*skew/));
    const take = v.validateOnCall((sku, count) => count, {
      params: { count },
      validator: create(),
    });
    expect(() => take('5', -1)).toThrow(/count: must be/);
  });
});
