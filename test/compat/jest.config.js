import base from '../../jest.config.js';

export default {
  ...base,
  rootDir: '../..',
  roots: [
    '<rootDir>/test/nest',
    '<rootDir>/test/express',
    '<rootDir>/test/class-validator',
    '<rootDir>/test/compat',
  ],
  testMatch: ['**/*.test.ts', '**/*.compat.ts'],
  resolver: '<rootDir>/test/compat/resolver.cjs',
};
