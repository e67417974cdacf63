// The features that every whole validator has. See `report/feature.ts`.
import { Compiler } from '../engine/compile/compiler.js';
import { planSourceRules } from '../engine/plan/source-rules.js';
import { checkingHost, walkingHost } from '../engine/source-host.js';
import { buildCall } from '../model/builders/parameters.js';

export const VALIDATOR_FEATURES = {
  calls: { buildCall },
  compiler: { Compiler },
  ruleSources: { planSourceRules, checkingHost, walkingHost },
};
