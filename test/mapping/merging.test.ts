import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  ConvertGroup,
  createMapping,
  CrossParameter,
  Default,
  DefaultSequence,
  DefaultSequenceProvider,
  defineValueExtractor,
  Each,
  Elements,
  group,
  IfPresent,
  Keys,
  Max,
  Min,
  NotBlank,
  NotNull,
  ParameterScriptAssert,
  Params,
  PickOf,
  Returns,
  ScriptAssert,
  Self,
  Size,
  Transform,
  Type,
  Valid,
  When,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';

const A = group('A');
const B = group('B');
const never = () => false;

class Leaf {
  @NotNull() plain;
  @NotNull({ groups: [A] }) a;
  @NotNull({ groups: [B] }) b;
}

onBothBackEnds('a mapping', ({ create, validator: unmapped }) => {
  const mapped = (...mappings) => create({ mappings });

  test('adds to decorators, and only for the validator that was given it', () => {
    class Box {
      @Min(5) size = 3;
      name;
    }
    const validator = mapped(
      createMapping()
        .type(Box)
        .field('size')
        .constraint(Max(1))
        .field('name')
        .constraint(NotNull()),
    );
    const all = ['size: Min', 'size: Max', 'name: NotNull'];
    expect(summary(validator.validate(new Box()))).toEqual(all);
    expect(summary(validator.with({ locale: 'en' }).validate(new Box()))).toEqual(all);
    expect(summary(unmapped.validate(new Box()))).toEqual(['size: Min']);
  });

  test('given to with() adds to those of the parent, and leaves the parent alone', () => {
    class One {
      x;
    }
    class Two {
      y;
    }
    const parent = mapped(createMapping().type(One).field('x').constraint(NotNull()));
    const child = parent.with({
      mappings: [createMapping().type(Two).field('y').constraint(NotNull())],
    });
    expect(summary([...child.validate(new One()), ...child.validate(new Two())])).toEqual([
      'x: NotNull',
      'y: NotNull',
    ]);
    expect(parent.validate(new Two())).toEqual([]);
  });

  test('is read when the validator is made', () => {
    class Box {
      size = 3;
    }
    const size = createMapping().type(Box).field('size').constraint(Min(5));
    const validator = mapped(size);
    size.constraint(Max(1));
    expect(summary(validator.validate(new Box()))).toEqual(['size: Min']);
  });

  test('reaches subclasses and derived classes', () => {
    class User {
      name;
    }
    class Admin extends User {}
    class Named extends PickOf(User, ['name']) {}
    const validator = mapped(createMapping().type(User).field('name').constraint(NotNull()));
    expect(summary(validator.validate(new Admin()))).toEqual(['name: NotNull']);
    expect(summary(validator.validate(new Named()))).toEqual(['name: NotNull']);
  });

  test('obeys the rules for overrides', () => {
    class Base {
      save(id) {}
      @Valid() load() {}
    }
    class Sub extends Base {
      save(id) {}
      load() {}
    }
    const stricter = createMapping().type(Sub).method('save').parameter(0).constraint(NotNull());
    const again = createMapping().type(Sub).method('load').returnValue().valid();
    for (const mapping of [stricter, again]) {
      expect(thrownBy(() => mapped(mapping).describe(Sub)).code).toBe('INVALID_OVERRIDE');
    }
    const lenient = create({
      mappings: [stricter],
      allowOverridingMethodAlterParameterConstraint: true,
    });
    expect(summary(lenient.executables.validateParameters(new Sub(), 'save', [null]))).toEqual([
      'save.id: NotNull',
    ]);
  });

  test('obeys the rules for conversions', () => {
    class Holder {
      leaf;
    }
    const leaf = () => createMapping().type(Holder).field('leaf');
    const unfinished = leaf().valid();
    unfinished.convertGroup(Default);
    const codeOf = (mapping) => thrownBy(() => mapped(mapping).describe(Holder)).code;
    expect(codeOf(leaf().convertGroup(Default).to(A))).toBe('INVALID_CONVERSION');
    expect(codeOf(unfinished)).toBe('INVALID_GROUP');
  });

  test('says what decorators say of parameter names, statics and conditions', () => {
    class Tool {
      kind = 'free';
      price;
      static of(a) {}
    }
    const validator = mapped(
      createMapping()
        .type(Tool)
        .field('price')
        .constraint(
          When((tool) => tool.kind !== 'free'),
          NotNull(),
        )
        .staticMethod('of')
        .constraint(Params({ kind: [NotBlank()] })),
    );
    expect(validator.validate(new Tool())).toEqual([]);
    expect(summary(validator.validate({ kind: 'paid' }, { as: Tool }))).toEqual(['price: NotNull']);
    expect(summary(validator.executables.validateParameters(Tool, 'of', ['']))).toEqual([
      'of.kind: NotBlank',
    ]);
  });

  test('takes the nearest word on ignoring: part, then member, then class', () => {
    class Service {
      @NotNull() kept;
      @NotNull() dropped;
      @ParameterScriptAssert(never)
      @NotNull()
      run(@NotNull() first, @NotNull() second) {}
      @CrossParameter(ParameterScriptAssert(never))
      @Returns(NotNull())
      @Params({ one: [NotNull()], two: [NotNull()] })
      stop(a, b) {}
    }
    // prettier-ignore
    const validator = mapped(
      createMapping().type(Service).ignoreAnnotations()
        .field('kept').ignoreAnnotations(false)
        .method('run').ignoreAnnotations(false)
          .parameter(0).ignoreAnnotations()
          .returnValue().ignoreAnnotations()
        .method('stop')
          .parameter(1).ignoreAnnotations(false)
          .returnValue().ignoreAnnotations(false),
    );
    const call = (name) =>
      summary([
        ...validator.executables.validateParameters(new Service(), name, [null, null]),
        ...validator.executables.validateReturnValue(new Service(), name, null),
      ]).sort();
    expect(summary(validator.validate(new Service()))).toEqual(['kept: NotNull']);
    expect(call('run')).toEqual([
      'run.<cross-parameter>: ParameterScriptAssert',
      'run.second: NotNull',
    ]);
    expect(call('stop')).toEqual(['stop.<return value>: NotNull', 'stop.two: NotNull']);
  });

  test('ignores a constructor and the rules of its class apart', () => {
    @ScriptAssert(never)
    @ParameterScriptAssert(never)
    class Shop {
      constructor(@NotNull() owner) {}
    }
    const counts = (mapping) => {
      const validator = mapped(mapping);
      return [
        validator.validate(new Shop()).length,
        validator.executables.validateConstructorParameters(Shop, [null]).length,
      ];
    };
    const shop = () => createMapping().type(Shop);
    expect(counts(shop().ctor().ignoreAnnotations())).toEqual([1, 0]);
    expect(counts(shop().ctor().crossParameter().ignoreAnnotations())).toEqual([1, 1]);
    expect(counts(shop().ignoreClassAnnotations())).toEqual([0, 2]);
    expect(counts(shop().ignoreAnnotations().ignoreClassAnnotations(false))).toEqual([1, 0]);
  });

  test('drops constraints, cascades, conversions and the sequence of that class alone', () => {
    class Top {
      @NotNull() top;
    }
    @DefaultSequence(A, Self)
    @ScriptAssert(never)
    class Middle extends Top {
      @NotNull({ groups: [A] }) early;
      @Valid() @ConvertGroup({ to: A }) leaf = new Leaf();
      @Each(NotNull(), Valid()) list = [null, new Leaf()];
    }
    class Bottom extends Middle {
      @NotNull() bottom;
    }
    const validator = mapped(createMapping().type(Middle).ignoreAnnotations());
    expect(summary(validator.validate(new Bottom()))).toEqual(['top: NotNull', 'bottom: NotNull']);
    expect(validator.describe(Middle).properties.map(({ name }) => name)).toEqual(['top']);
  });

  test('keeps what binding needs when it ignores, but no condition', () => {
    class Form {
      @Type(Number) @Min(5) count;
      @Transform((text) => text.trim()) @Type(String) @IfPresent() @When(never) name;
      @Each(Valid(() => Leaf), ConvertGroup({ to: A })) leaves;
    }
    const validator = mapped(
      createMapping()
        .type(Form)
        .ignoreAnnotations()
        .field('name')
        .constraint(NotNull())
        .field('leaves')
        .containerElementType()
        .valid(),
    );
    const { value, violations } = validator.bind(
      Form,
      { count: '1', name: ' x ', leaves: [{}] },
      { source: 'text' },
    );
    expect(value).toMatchObject({ count: 1, name: 'x', leaves: [expect.any(Leaf)] });
    expect(summary(violations)).toEqual(['leaves[0].plain: NotNull']);
    expect(summary(validator.validate(new Form()))).toEqual(['name: NotNull']);
  });

  test('adds up conversions, and lets either source switch the cascade on', () => {
    class Holder {
      @Valid() @ConvertGroup({ to: A }) one = new Leaf();
      @ConvertGroup({ to: B }) two = new Leaf();
      @Each(Valid(), ConvertGroup({ to: A })) list = [];
    }
    const holder = () => createMapping().type(Holder).field('two').valid();
    const validator = mapped(
      holder()
        .field('one')
        .convertGroup(A)
        .to(B)
        .convertGroup(Default)
        .to(A)
        .field('list')
        .containerElementType()
        .convertGroup(Default)
        .to(A),
    );
    expect(summary(validator.validate(new Holder()))).toEqual(['one.a: NotNull', 'two.b: NotNull']);
    expect(summary(validator.validate(new Holder(), { groups: [A] }))).toEqual([
      'one.b: NotNull',
      'two.a: NotNull',
    ]);
    const clash = thrownBy(() =>
      mapped(holder().field('one').convertGroup(Default).to(B)).describe(Holder),
    );
    expect(clash).toBeInstanceOf(ConstraintDeclarationError);
    expect(clash.message).toContain('Holder.one: Default is converted twice');
  });

  test.each([DefaultSequence(A, Self), DefaultSequenceProvider(() => [A, Self])])(
    'replaces the default sequence of a decorator',
    (decorator) => {
      @decorator
      class Staged extends Leaf {}
      const validator = mapped(createMapping().type(Staged).defaultGroupSequence(B, Self));
      expect(summary(validator.validate(new Staged()))).toEqual(['b: NotNull']);
    },
  );

  test('reaches keys by name, or by number where a decorator shows a map', () => {
    class Rates {
      named = new Map([['', 1]]);
      @Keys(NotNull()) numbered = { '': 1 };
    }
    const validator = mapped(
      createMapping()
        .type(Rates)
        .field('named')
        .containerElementType('keys')
        .constraint(NotBlank())
        .field('numbered')
        .containerElementType(0)
        .constraint(Size({ min: 1 })),
    );
    expect(summary(validator.validate(new Rates()))).toEqual([
      'numbered<K>[].<map key>: Size',
      'named<K>[].<map key>: NotBlank',
    ]);
  });

  test('reaches into a custom container that Type or Elements names', () => {
    class Box {
      content = null;
    }
    class Shelf {
      typed = new Box();
      @Elements(Box, 0, Min(1)) decorated = new Box();
    }
    const mapping = createMapping()
      .type(Shelf)
      .field('typed')
      .constraint(Type(() => Box))
      .containerElementType()
      .constraint(NotNull())
      .field('decorated')
      .containerElementType()
      .constraint(NotNull());
    const extractor = defineValueExtractor({
      container: Box,
      extract: (box, receiver) => receiver.value(null, box.content),
    });
    const validator = create({ mappings: [mapping], valueExtractors: [extractor] });
    expect(summary(validator.validate(new Shelf()))).toEqual([
      'decorated: NotNull',
      'typed: NotNull',
    ]);
  });
});
