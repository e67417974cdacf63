module.exports = {
  roots: ['jest'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: 'jest/tsconfig.json' }] },
};
