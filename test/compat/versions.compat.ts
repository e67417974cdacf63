import { createRequire } from 'node:module';
import { expect, test } from '@jest/globals';
import express from 'express';

// Seen from the source, since this folder finds its own packages without help.
const require = createRequire(new URL('../../integrations/nest/index.ts', import.meta.url));

test('this run uses Nest 11 and Express 4', () => {
  expect(require('@nestjs/core/package.json').version).toMatch(/^11\./);
  expect(require('express')).toBe(express);
  expect(express.query).toBeInstanceOf(Function);
});
