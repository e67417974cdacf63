// A client that knows nothing but the document: it makes up values, and sends them in the styles named.
import { compilerFor, resolved } from './checks.js';

const UUID = '24e6abaa-b2a8-4a8e-8622-92adaaae229f';
const FILE = 'a file';
const POOLS = {
  string: ['a', 'ab', 'abc', 'a&b=c', 'größer'],
  integer: [-1, 0, 1, 2, 7],
  number: [-1, 0, 0.5, 1, 2, 7],
  boolean: [true, false],
};
const FORMATS = {
  uuid: UUID,
  email: 'a@example.com',
  'date-time': '2024-02-29T10:00:00+01:00',
  binary: FILE,
};
const SEPARATORS = { form: ',', simple: ',', pipeDelimited: '|', spaceDelimited: ' ' };

/** A value of the schema's types, which may or may not meet its other keywords. */
function candidate(document, { chance, pick, list }, root, isText) {
  const make = (given, isJson) => {
    const schema = resolved(document, given);
    const choices = schema.anyOf ?? schema.oneOf ?? schema.allOf?.slice(0, 1);
    if (choices) return make(pick(choices), isJson);
    const [type] = [schema.type].flat();
    if (type === 'null' || (isJson && chance(0.04))) return null;
    if (schema.enum && (chance(0.9) || type === 'object')) return pick(schema.enum);
    if (type === 'array') {
      const positions = schema.prefixItems ?? list(isJson ? 0 : 1, 3, () => schema.items);
      return [...positions, ...(schema.prefixItems && chance(0.1) ? [positions[0]] : [])].map(
        (each) => make(each, isJson),
      );
    }
    if (type === 'object') {
      const entries = Object.entries(schema.properties ?? { key: schema.additionalProperties });
      // Text has no form for an empty object.
      const sent = entries.filter(
        ([name], index) =>
          (index === 0 && !isJson) || chance(schema.required?.includes(name) ? 0.95 : 0.6),
      );
      return Object.fromEntries(
        sent.map(([name, each]) => [name, make(each, isJson || isJson === undefined)]),
      );
    }
    if (schema.format === 'binary') return FILE;
    if (schema.pattern?.includes('\\d+') && chance(0.9)) return '12345678901234567890';
    if (schema.format && chance(0.9)) return FORMATS[schema.format];
    return type !== 'string' && chance(0.03) ? 'text' : pick(POOLS[type ?? 'string']);
  };
  return make(root, !isText);
}

function deepPairs(name, value) {
  if (typeof value !== 'object') return [[name, String(value)]];
  return Object.entries(value).flatMap(([key, each]) => deepPairs(`${name}[${key}]`, each));
}

function pairsOf(name, value, { style = 'form', explode = style === 'form', isJson }) {
  if (isJson) return [[name, JSON.stringify(value)]];
  if (style === 'deepObject') return deepPairs(name, value);
  if (!Array.isArray(value))
    return typeof value === 'object' ? Object.entries(value) : [[name, String(value)]];
  return explode
    ? value.map((each) => [name, String(each)])
    : [[name, value.join(SEPARATORS[style])]];
}

const queryOf = (pairs) => pairs.map((pair) => pair.map(encodeURIComponent).join('=')).join('&');

/** Makes requests for one operation. Each says whether the document allows it. */
export function requestsFor(document, random, path, method, compile = compilerFor(document)) {
  const { parameters = [], requestBody } = document.paths[path][method];
  const [mediaType, media] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  const isFormBody = mediaType !== 'application/json';
  const slots = parameters.map((each) => ({
    ...each,
    isJson: 'content' in each,
    schema: each.schema ?? each.content['application/json'].schema,
  }));
  if (media)
    slots.push({
      in: 'body',
      required: requestBody.required,
      isJson: !isFormBody,
      schema: media.schema,
    });
  for (const slot of slots) slot.accepts = compile(slot.schema);

  function valueFor(slot, isWanted) {
    for (let attempt = 0; attempt < 60; attempt++) {
      const isLeftOut =
        slot.in !== 'path' && !(slot.in === 'body' && slot.required) && random.chance(0.2);
      let value = isLeftOut ? undefined : candidate(document, random, slot.schema, !slot.isJson);
      if (slot.in === 'body' && isFormBody && value !== undefined) value = withJsonFields(value);
      // A header holds only ASCII, and a null at the top is no body at all.
      if (
        (slot.in === 'header' && /[^ -~]/.test(JSON.stringify(value) ?? '')) ||
        (slot.in === 'body' && value === null)
      )
        continue;
      if ((value === undefined ? !slot.required : slot.accepts(value)) === isWanted)
        return { value };
    }
    return undefined;
  }

  const isJsonField = (name) => media.encoding?.[name]?.contentType === 'application/json';
  function withJsonFields(body) {
    const { properties } = resolved(document, media.schema);
    const entries = Object.entries(body).map(([name, value]) => [
      name,
      isJsonField(name) ? candidate(document, random, properties[name], false) : value,
    ]);
    return Object.fromEntries(entries);
  }

  function send(http, values) {
    const pairsIn = (part) =>
      slots.flatMap((slot, index) => {
        const style = slot.style ?? (part === 'path' || part === 'header' ? 'simple' : 'form');
        return slot.in === part && values[index] !== undefined
          ? pairsOf(slot.name, values[index], { ...slot, style })
          : [];
      });
    const filled = pairsIn('path').reduce(
      (url, [name, text]) => url.replace(`{${name}}`, encodeURIComponent(text)),
      path,
    );
    const request = http[method](`${filled}?${queryOf(pairsIn('query'))}`).set(
      Object.fromEntries(pairsIn('header')),
    );
    if (pairsIn('cookie').length > 0)
      request.set('cookie', queryOf(pairsIn('cookie')).replaceAll('&', '; '));
    const body = media && values.at(-1);
    if (body === undefined) return request;
    if (!isFormBody) return request.type('json').send(JSON.stringify(body));
    const pairs = Object.entries(body).flatMap(([name, value]) =>
      pairsOf(name, value, { ...media.encoding?.[name], isJson: isJsonField(name) }),
    );
    if (mediaType !== 'multipart/form-data') return request.type('form').send(queryOf(pairs));
    for (const [name, text] of pairs) {
      const contentType = media.encoding?.[name]?.contentType?.split(',')[0].replace('*', 'png');
      if (text === FILE) request.attach(name, Buffer.from('abc'), { filename: 'a', contentType });
      else request.field(name, text);
    }
    return request;
  }

  /** With `isValid` false, one parameter or the body breaks the document. `undefined` if none was found. */
  return (isValid) => {
    const broken = isValid ? undefined : random.pick(slots);
    const found = slots.map((slot) => valueFor(slot, slot !== broken));
    if (found.includes(undefined)) return undefined;
    const values = found.map(({ value }) => value);
    return { values, send: (http) => send(http, values) };
  };
}
