import type { Class, Code, CodeTag } from '../../../lib/index.js';
import { lines } from '../code.js';
import type { Finding } from '../finding.js';
import type { ObjectCheck } from './nesting.js';
import type { PropertyRules, Rule } from './rules.js';
import type { Settings, Walk } from './walk.js';

/** What generated code leaves to the interpreter. */
export interface Steps {
  readonly limitKeys: (walk: Walk, object: object) => Finding[] | undefined;
  readonly property: (
    walk: Walk,
    property: PropertyRules,
    object: object,
    depth: number,
  ) => Finding | undefined;
  readonly nested: (
    walk: Walk,
    property: PropertyRules,
    object: object,
    value: unknown,
    depth: number,
    found: Finding | undefined,
  ) => Finding | undefined;
}

/**
 * Writes out the interpreter's loops over properties and rules. That gives each validator a call of
 * its own, which V8 can inline. All that follows a verdict other than `true` stays shared code.
 */
export function compileCheck(
  settings: Settings,
  type: Class,
  properties: readonly PropertyRules[],
  allowed: ReadonlySet<string> | undefined,
  steps: Steps,
): ObjectCheck | undefined {
  if (properties.length === 0) return undefined;
  return settings.host.compile(
    type.name,
    (js) => js`function check(walk, object, depth) {
      let findings, found, value, verdict;
      ${allowed ? keysCode(js, allowed, steps) : js``}
      ${lines(
        js,
        properties.map(
          (property) => js`${propertyCode(js, settings, property, steps)}
        if (found !== undefined) (findings ??= []).push(found);`,
        ),
      )}
      return findings;
    }`,
  );
}

function keysCode(js: CodeTag, allowed: ReadonlySet<string>, { limitKeys }: Steps): Code {
  return js`for (const key in object) {
    if (${[...allowed].reduce((code, name) => js`${code} || key === ${name}`, js`false`)}) continue;
    findings = ${limitKeys}(walk, object);
    break;
  }`;
}

function propertyCode(
  js: CodeTag,
  settings: Settings,
  property: PropertyRules,
  steps: Steps,
): Code {
  const { name, awaits, conditions, presence, rules, nested } = property;
  if (awaits) return js`found = ${steps.property}(walk, ${property}, object, depth);`;
  const all = (list: readonly Rule[]): Code =>
    lines(
      js,
      list.map((rule) => ruleCode(js, settings, rule)),
    );
  // Every condition is asked, whatever the others say.
  const applies = conditions.reduce(
    (code, holds) => js`${code} & !!${holds}(object, value)`,
    js`1`,
  );
  return js`found = undefined;
    try {
      value = object[${name}];
      if (${applies}) {
        ${all(presence)}
        if (${settings.skipsUndefined ? js`value !== undefined` : true} && ${settings.skipsNull ? js`value !== null` : true}) {
          ${all(rules)}
          ${nested.length > 0 ? js`found = ${steps.nested}(walk, ${property}, object, value, depth, found);` : js``}
        }
      }
    } catch (error) {
      walk.hold(error);
      found = undefined;
    }`;
}

function ruleCode(js: CodeTag, { options }: Settings, rule: Rule): Code {
  const { fixed, metadata, property } = rule;
  if (fixed === undefined || metadata.each || metadata.validateIf)
    return js`found = walk.apply(${rule}, object, value, found);`;
  const args = js`{ targetName: ${property.holder.name}, property: ${property.name}, object, value, constraints: ${metadata.constraints} }`;
  return js`if (${options.stopAtFirstError ? js`!walk.hasStopped(found)` : true}) {
    try {
      verdict = ${fixed}.validate(value, ${args});
    } catch (error) {
      verdict = true;
      found = walk.threw(error, ${rule}, object, value, found);
    }
    if (verdict !== true) found = walk.conclude(verdict, ${rule}, object, value, found);
  }`;
}
