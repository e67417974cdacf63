import type { VALIDATOR_FEATURES } from '../validator/features.js';
import type * as code from './code.js';

export type Features = typeof code & typeof VALIDATOR_FEATURES;
