// The code of each feature. See `report/feature.ts`.
import { anyOfConverter, choosing } from '../bind/list-choice.js';
import { transforming } from '../bind/transform.js';
import { badTag, unionOf } from '../bind/union-converter.js';
import { evaluator, onlyValidator, validatorEvaluator } from '../engine/check/evaluate.js';
import { planAnyOf } from '../engine/plan/any-of.js';
import { buildCascade, legacySlot } from '../resolve/cascade.js';
import { derivedFrom, refuseRivalSequences, warnOfDroppedRules } from '../resolve/derived.js';
import { underRequired } from '../resolve/required.js';
import { withParameterSiblings, withPropertySiblings } from '../resolve/siblings.js';
import { slotLayers } from '../resolve/slots.js';
import { verifyFiles } from '../resolve/verify-files.js';
import { MappedSources } from '../sources/mapped/mapped-sources.js';
import { internalsOrDefault } from '../validator/validator.js';

export const alternatives = { planAnyOf, anyOfConverter, choosing };
export const cascades = { buildCascade, legacySlot, badTag, unionOf };
export const containers = { slotLayers };
export const customChecks = { evaluator, onlyValidator, validatorEvaluator };
export const derivedClasses = { derivedFrom, refuseRivalSequences, warnOfDroppedRules };
export const mappings = { MappedSources, verifyFiles };
export const required = { underRequired };
export const siblings = { withParameterSiblings, withPropertySiblings };
export const transforms = { transforming };
export const wholeValidator = { internalsOrDefault };
