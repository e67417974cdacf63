// The small program in plain JavaScript. It declares with one copy of the package and checks with another.
module.exports = function run(declaring, checking) {
  const { Each, Min, NotBlank, NotNull, Type, Valid, Default, validateOnCall } = declaring;
  class Line {}
  NotBlank()(Line.prototype, 'sku');
  for (const rule of [Min(1, { groups: [Default] }), Type(Number)])
    rule(Line.prototype, 'quantity');

  const validator = checking.createValidator();
  const add = validateOnCall(
    function add(lines) {
      return lines.length;
    },
    { params: [[NotNull(), Each(Valid(() => Line))]], returns: [checking.Min(2)], validator },
  );
  const bound = validator.bind(Line, { sku: 'pen', quantity: '0' }, { source: 'text' }).value;
  const outcomes = [bound, { sku: 'pen', quantity: 1 }].map((line) => {
    try {
      return add([line]);
    } catch (error) {
      const isKnown = [declaring, checking].every(
        (copy) =>
          error instanceof copy.ConstraintViolationError && error instanceof copy.ValidationError,
      );
      return isKnown
        ? error.violations.map(({ path, constraint }) => `${path} ${constraint}`)
        : String(error);
    }
  });
  return JSON.stringify(outcomes);
};
