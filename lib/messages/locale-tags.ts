const LONGEST_TAG = 64;

/** Codes that name one language. Java's bundles often have the older one. */
const ALIASES = new Map([
  ['he', 'iw'],
  ['iw', 'he'],
  ['id', 'in'],
  ['in', 'id'],
  ['nb', 'no'],
  ['no', 'nb'],
]);

/** Each script, and the regions that write it. */
const CHINESE = [
  ['hant', 'tw', 'hk', 'mo'],
  ['hans', 'cn', 'sg'],
];

export function normalize(tag: string): string {
  return tag.slice(0, LONGEST_TAG).toLowerCase().replaceAll('_', '-');
}

/** Where a locale's messages may be, the nearest first, as Java's `ResourceBundle` has it. */
export function fallbacksOf(locale: string): string[] {
  const subtags = normalize(locale).split('-');
  const prefixes = subtags.map((_, dropped) =>
    subtags.slice(0, subtags.length - dropped).join('-'),
  );
  const [language = '', ...rest] = subtags;
  let script = rest[0]?.length === 4 ? rest.shift() : undefined;
  let [region] = rest;
  if (language === 'zh') {
    script ??= CHINESE.find(([, ...regions]) => regions.includes(region ?? ''))?.[0];
    region ??= CHINESE.find(([each]) => each === script)?.[1];
  }
  const languages = [language, ALIASES.get(language) ?? language];
  const near = [[script, region], [script], [region], []]
    .filter((parts) => !parts.includes(undefined))
    .flatMap((parts) => languages.map((each) => [each, ...parts].join('-')));
  return [...new Set([...prefixes.filter((tag) => !near.includes(tag)), ...near])];
}
