// By name: a declaration, an input, and what binding it gives.
export const CASES = {
  AnyOf: [
    'on(v.AnyOf([v.Type(String)], [v.Type(Number), v.Min(2)]))',
    '{ a: 1 }',
    'a: must be greater than or equal to 2',
  ],
  Tuple: ['on(v.Tuple([v.Type(String)]))', '{ a: [1] }', 'a,0: must be a string'],
  Valid: ["on(v.Valid(() => B)); on(v.NotNull(), 'b', B)", '{ a: {} }', 'a,b: must not be null'],
  'Valid, with a union': [
    "on(v.Valid({ discriminator: 'k', types: { b: () => B } })); on(v.NotNull(), 'b', B)",
    "{ a: { k: 'b' } }",
    'a,b: must not be null',
  ],
  'Valid, on a list': [
    "on(v.Type(Array)); on(v.Valid(() => B)); on(v.NotNull(), 'b', B)",
    '{ a: [{}] }',
    'a,0,b: must not be null',
  ],
  ConvertGroup: [
    "const g = v.group('g'); on(v.Valid(() => B)); on(v.ConvertGroup({ to: g })); on(v.NotNull({ groups: [g] }), 'b', B)",
    '{ a: {} }',
    'a,b: must not be null',
  ],
  Each: ['on(v.Each(v.NotNull()))', '{ a: [null] }', 'a,0: must not be null'],
  Keys: ['on(v.Keys(v.NotBlank()))', "{ a: { ' ': 1 } }", 'a, : must not be blank'],
  Values: ['on(v.Values(v.NotNull()))', '{ a: { k: null } }', 'a,k: must not be null'],
  Elements: ['on(v.Elements(Array, 0, v.NotNull()))', '{ a: [null] }', 'a,0: must not be null'],
  defineConstraint: [
    "on(v.defineConstraint({ name: 'No', message: 'no', isValid: () => false })())",
    '{ a: 1 }',
    'a: no',
  ],
  Matches: [
    "on(v.Matches({ '~standard': { version: 1, validate: () => ({ issues: [{ message: 'no' }] }) } }))",
    '{ a: 1 }',
    'a: no',
  ],
  ScriptAssert: [
    "on(v.Allow()); v.ScriptAssert('_this.a > 1', { message: 'no' })(A)",
    '{ a: 1 }',
    ': no',
  ],
  Upload: ['on(v.Upload())', '{ a: 1 }', 'a: must be a file'],
  SameAs: ["on(v.Allow(), 'b'); on(v.SameAs('b'))", '{ a: 1, b: 2 }', 'a: must be the same as b'],
  PartialOf: ['on(v.NotNull()); target = v.PartialOf(A)', '{ a: null }', 'a: must not be null'],
  PickOf: ["on(v.NotNull()); target = v.PickOf(A, ['a'])", '{}', 'a: must not be null'],
  OmitOf: ["on(v.NotNull()); target = v.OmitOf(A, ['b'])", '{}', 'a: must not be null'],
  IntersectionOf: [
    "on(v.NotNull(), 'b', B); target = v.IntersectionOf(A, B)",
    '{}',
    'b: must not be null',
  ],
  Required: ['on(v.Type(Array)); v.Required()(A)', '{ a: [null] }', 'a,0: must not be null'],
  Transform: ['on(v.Transform((text) => text.trim()))', "{ a: ' x ' }", '{"a":"x"}'],
  'Transform, which throws': [
    'on(v.Transform((text) => text.trim()))',
    '{ a: 1 }',
    'a: cannot be read',
  ],
  When: [
    'on(v.When((holder) => holder.a, v.Min(2)))',
    '{ a: 1 }',
    'a: must be greater than or equal to 2',
  ],
  WireName: ["on(v.WireName('b')); on(v.NotNull())", '{}', 'b: must not be null'],
  'unknown keys within AnyOf': [
    "on(v.AnyOf([v.Valid(() => B)], [v.Type(String)])); on(v.Allow(), 'b', B); options.unknownKeys = 'reject'",
    '{ a: { c: 1 } }',
    'a,c: is not a known property',
  ],
  'a getter, and a method that only looks like one': [
    `target = class { isGood() { return false; } isLike(other = 1) { return false; } };
      for (const name of ['isGood', 'isLike'])
        v.AssertTrue()(target.prototype, name, Object.getOwnPropertyDescriptor(target.prototype, name))`,
    '{}',
    'good: must be true',
  ],
  createMapping: [
    "const mapping = v.createMapping(); mapping.type(A).field('a').constraint(v.NotNull()); options.validator = v.createValidator({ mappings: [mapping] })",
    '{}',
    'a: must not be null',
  ],
};
