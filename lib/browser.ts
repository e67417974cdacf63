// The public names, each with the features that it needs. See `report/feature.ts`.
import * as api from './api.js';
import {
  alternatives,
  cascades,
  containers,
  customChecks,
  derivedClasses,
  required,
  siblings,
  transforms,
} from './features/code.js';
import { MAPPABLE } from './features/mappable.js';
import { including } from './report/feature.js';

export * from './api.js';

export const AnyOf: typeof api.AnyOf = including({ alternatives }, api.AnyOf);
export const Valid: typeof api.Valid = including({ cascades }, api.Valid);
export const ConvertGroup: typeof api.ConvertGroup = including({ cascades }, api.ConvertGroup);
export const Each: typeof api.Each = including({ containers }, api.Each);
export const Elements: typeof api.Elements = including({ containers }, api.Elements);
export const Keys: typeof api.Keys = including({ containers }, api.Keys);
export const Values: typeof api.Values = including({ containers }, api.Values);
export const defineConstraint: typeof api.defineConstraint = including(
  { customChecks },
  api.defineConstraint,
);
export const Matches: typeof api.Matches = including({ customChecks }, api.Matches);
export const MatchesAsync: typeof api.MatchesAsync = including({ customChecks }, api.MatchesAsync);
export const ScriptAssert: typeof api.ScriptAssert = including({ customChecks }, api.ScriptAssert);
export const ParameterScriptAssert: typeof api.ParameterScriptAssert = including(
  { customChecks },
  api.ParameterScriptAssert,
);
export const Upload: typeof api.Upload = including({ customChecks }, api.Upload);
export const SameAs: typeof api.SameAs = including({ customChecks, siblings }, api.SameAs);
export const IntersectionOf: typeof api.IntersectionOf = including(
  { derivedClasses },
  api.IntersectionOf,
);
export const OmitOf: typeof api.OmitOf = including({ derivedClasses }, api.OmitOf);
export const PartialOf: typeof api.PartialOf = including({ derivedClasses }, api.PartialOf);
export const PickOf: typeof api.PickOf = including({ derivedClasses }, api.PickOf);
export const Required: typeof api.Required = including({ required }, api.Required);
export const Transform: typeof api.Transform = including({ transforms }, api.Transform);
export const createMapping: typeof api.createMapping = including(MAPPABLE, api.createMapping);
