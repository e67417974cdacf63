// The features that every whole validator has. See `report/feature.ts`.
import { Compiler } from '../engine/compile/compiler.js';
import { checkingHost, walkingHost } from '../engine/foreign-host.js';
import { planForeignRules } from '../engine/plan/foreign-rules.js';
import { buildCall } from '../resolve/parameters.js';

export const VALIDATOR_FEATURES = {
  calls: { buildCall },
  compiler: { Compiler },
  ruleSources: { planForeignRules, checkingHost, walkingHost },
};
