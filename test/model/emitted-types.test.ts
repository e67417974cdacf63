import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { NotNull, Type, Valid } from 'validate-on-call';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { make } from '../support/fixtures.js';

class Line {
  @NotNull() sku: string;
}

onBothBackEnds('an emitted type', ({ create, validator }) => {
  test('tells a bare Valid the class of a plain object', () => {
    class Order {
      @Valid() first: Line;
      save(@Valid() line: Line, note: string) {}
    }
    expect(summary(validator.validate(make(Order, { first: {} })))).toEqual(['first.sku: NotNull']);
    const [{ path }] = validator.executables.validateParameters(new Order(), 'save', [{}]);
    expect([String(path), path.root.parameterTypes]).toEqual(['save.line.sku', [Line, String]]);
  });

  test('is enforced by binding alone', () => {
    expect(validator.validate(make(Line, { sku: 5 }))).toEqual([]);
    expect(summary(validator.bind(Line, { sku: 5 }).violations)).toEqual(['sku: Type']);
  });

  test('declares a container, on which Valid is the legacy form', () => {
    class Order {
      @Valid(() => Line) lines: Line[];
    }
    const warnings = [];
    const own = create({ onWarning: ({ code }) => warnings.push(code) });
    own.verify(Order);
    expect(warnings).toEqual(['LEGACY_CONTAINER_CASCADE']);
    expect(summary(own.validate(make(Order, { lines: [{}] })))).toEqual(['lines[0].sku: NotNull']);
    expect(summary(own.validate(make(Order, { lines: {} })))).toEqual(['lines: Type']);
  });

  test('shows up a Type that was meant for the elements', () => {
    class Order {
      @Type(() => Line) lines: Line[];
    }
    expect(() => validator.verify(Order)).toThrow(/Order\.lines: .*Each\(Valid\(\(\) => Line\)\)/);
  });
});
