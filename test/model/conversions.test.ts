import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  ConvertGroup,
  Default,
  DefaultSequence,
  Each,
  group,
  NotNull,
  Params,
  Returns,
  Self,
  sequence,
  Size,
  Valid,
  Values,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith, fails, make } from '../support/fixtures.js';

const [A, B, C] = ['A', 'B', 'C'].map((name) => group(name));
const Full = group('Full', { extends: [Default] });
const convert = (from, to) => ConvertGroup({ from, to });

/** Each property fails in the group that it is named after. */
class Probe {
  @NotNull() plain;
  @NotNull({ groups: [A] }) a;
  @NotNull({ groups: [B] }) b;
  @NotNull({ groups: [C] }) c;
  @NotNull({ groups: [Full] }) full;
  @Valid() next;
}

onBothBackEnds('a group conversion', ({ create, validator }) => {
  const paths = (violations) =>
    violations.map(({ path, constraint }) => (expect(constraint).toBe('NotNull'), String(path)));
  const through = (conversions, groups, value = new Probe()) =>
    paths(checkValue(validator, [Valid(() => Probe), ...conversions], value, { groups }));

  test('replaces one group from there on down, and lets the others pass', () => {
    const deep = make(Probe, { next: new Probe() });
    expect(through([convert(A, B)], [A, C], deep)).toEqual([
      'value.b',
      'value.c',
      'value.next.b',
      'value.next.c',
    ]);
    expect(through([ConvertGroup({ to: B })], [Default])).toEqual(['value.b']);
  });

  test('leaves the constraints beside it in the original group', () => {
    const rules = [fails('InA', A), fails('InB', B), Valid(), convert(A, B)];
    expect(summary(checkValue(validator, rules, new Probe(), { groups: [A] }))).toEqual([
      'value: InA',
      'value.b: NotNull',
    ]);
  });

  test('is not chained, though a deeper cascade may convert again', () => {
    expect(through([convert(A, B), convert(B, C)], [A])).toEqual(['value.b']);
    expect(through([convert(A, B), convert(B, A)], [A])).toEqual(['value.b']);
    expect(through([convert(A, B), convert(B, A)], [B])).toEqual(['value.a']);
    const Middle = classWith({ inner: [Valid(), convert(B, C)] });
    const middle = make(Middle, { inner: new Probe() });
    expect(paths(checkValue(validator, [Valid(), convert(A, B)], middle, { groups: [A] }))).toEqual(
      ['value.inner.c'],
    );
  });

  test.each([
    ['has no cascade', [convert(A, B)]],
    ['stands on a container whose elements cascade', [convert(A, B), Each(Valid())]],
    ['stands on the elements of a container that cascades', [Valid(), Each(convert(A, B))]],
    ['starts where another does', [Valid(), convert(A, B), convert(A, C)]],
    ['starts from a sequence', [Valid(), convert(sequence('AB', [A, B]), C)]],
  ])('is faulty if it %s', (_, rules) => {
    const error = thrownBy(() => checkValue(validator, rules, null));
    expect(error).toBeInstanceOf(ConstraintDeclarationError);
    expect(error.code).toBe('INVALID_CONVERSION');
  });

  test('may share its target with another', () => {
    expect(through([convert(A, C), convert(B, C)], [A, B])).toEqual(['value.c']);
  });

  test('matches the steps of a sequence, which its failures stop', () => {
    const groups = [sequence('AB', [A, B])];
    expect(through([convert(A, C)], groups)).toEqual(['value.c']);
    expect(through([convert(A, C)], groups, make(Probe, { c: 1 }))).toEqual(['value.b']);
  });

  test('to a sequence runs it over the target, stopped only by what is found there', () => {
    const toSequence = ConvertGroup({ to: sequence('AB', [A, B]) });
    const rules = [NotNull(), Size({ max: 1 }), Each(Valid(), toSequence)];
    const list = [make(Probe, { a: 1, next: new Probe() }), make(Probe, { a: 1 })];
    expect(summary(checkValue(validator, rules, list))).toEqual([
      'value: Size',
      'value[0].next.a: NotNull',
      'value[1].b: NotNull',
    ]);
  });

  test('matches inherited groups, and what it passes on is not expanded again', () => {
    expect(through([convert(Default, B)], [Full])).toEqual(['value.b', 'value.full']);
    expect(
      through([convert(Default, B)], [Full], make(Probe, { b: 1, full: 1, next: new Probe() })),
    ).toEqual(['value.next.b', 'value.next.full']);
  });

  test('matches exactly', () => {
    expect(through([convert(Full, B)], [Full])).toEqual(['value.plain', 'value.b']);
    expect(through([convert(Full, B)], [Default])).toEqual(['value.plain']);
  });

  test('expands its target like a requested group', () => {
    @DefaultSequence(C, Self)
    class Ordered extends Probe {}
    expect(through([convert(A, Full)], [A])).toEqual(['value.plain', 'value.full']);
    expect(through([convert(A, Default)], [A], new Ordered())).toEqual(['value.c']);
  });

  test('sees Default, not the steps that a class has put in its place', () => {
    @DefaultSequence(Self, A)
    class Holder {
      @Valid() @convert(A, B) @convert(Default, C) probe = new Probe();
    }
    expect(paths(validator.validate(new Holder()))).toEqual(['probe.c']);
  });

  test('works on parameters, results, constructors and nested elements', () => {
    const toB = [Valid(() => Probe), ConvertGroup({ to: B })];
    @Params({ probe: toB })
    @Returns(Valid(), ConvertGroup({ to: B }))
    class Service {
      @NotNull({ groups: [B] }) owner;
      @Params({ probe: toB }) @Returns(Values(Each(...toB))) run(probe) {}
    }
    const { executables } = validator;
    const service = new Service();
    expect(
      paths([
        ...executables.validateParameters(service, 'run', [{}]),
        ...executables.validateReturnValue(service, 'run', { eu: [{}] }),
        ...executables.validateConstructorParameters(Service, [{}]),
        ...executables.validateConstructorReturnValue(Service, service),
      ]),
    ).toEqual([
      'run.probe.b',
      'run.<return value>[eu].<map value>[0].b',
      'Service.probe.b',
      'Service.<return value>.owner',
    ]);
  });

  test('on a cascading container applies to its elements', () => {
    expect(paths(checkValue(validator, [Valid(), ConvertGroup({ to: B })], [new Probe()]))).toEqual(
      ['value[0].b'],
    );
  });

  test('may come with a cascade that an override adds to a result, and nowhere else in an override', () => {
    class Base {
      load() {}
      @Valid() cascading() {}
      save(@Valid() probe) {}
    }
    class Adding extends Base {
      @Valid() @ConvertGroup({ to: B }) load() {}
    }
    class OnResult extends Base {
      @ConvertGroup({ to: B }) cascading() {}
    }
    class OnParameter extends Base {
      save(@Valid() @ConvertGroup({ to: B }) probe) {}
    }
    expect(
      paths(validator.executables.validateReturnValue(new Adding(), 'load', new Probe())),
    ).toEqual(['load.<return value>.b']);
    expect(() => create().verify(OnResult)).toThrow(ConstraintDeclarationError);
    expect(() => create().verify(OnParameter)).toThrow(ConstraintDeclarationError);
  });
});
