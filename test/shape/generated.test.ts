import { expect, test } from '@jest/globals';
import { checkAgreement } from './generated/agreement.js';
import { modelFrom } from './generated/rivals.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 300);
const FEATURES = 'AnyOf Tuple When WireName defaults derived groups inherited mapped tagged';

test(
  'with rival rules on one element, the declaration is refused or all back ends agree',
  () => {
    const tally = {
      models: 0,
      refused: 0,
      valid: 0,
      invalid: 0,
      'valid text': 0,
      'invalid text': 0,
    };
    const features = new Set();
    for (let seed = 0; seed < RUNS; seed++) {
      const model = modelFrom(seed);
      const before = tally.models;
      try {
        checkAgreement(model, tally);
      } catch (cause) {
        throw new Error(`Seed ${seed}: ${cause.message}`, { cause });
      }
      if (tally.models > before) model.used.forEach((feature) => features.add(feature));
    }
    expect([...features].sort().join(' ')).toBe(FEATURES);
    // Refusing every declaration, or every input, would agree too.
    expect(tally.refused).toBeLessThan(RUNS / 4);
    for (const verdict of ['valid', 'invalid', 'valid text', 'invalid text'])
      expect(tally[verdict]).toBeGreaterThan(RUNS * 2);
  },
  60_000 + RUNS * 500,
);
