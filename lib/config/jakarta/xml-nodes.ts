import { expect, type XmlElement } from '../formats/xml.js';
import { fail, list, scalar, type List, type Scalar } from '../nodes.js';

export function children(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((each) => each.name === name) ?? [];
}

export function child(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return children(element, name)[0];
}

export function attribute(element: XmlElement | undefined, name: string): Scalar | undefined {
  const value = element?.attributes.get(name);
  return element && value !== undefined ? scalar(element, value) : undefined;
}

/** XML Schema also writes a boolean as 1 or 0. */
export function flagAttribute(element: XmlElement | undefined, name: string): Scalar | undefined {
  const value = attribute(element, name);
  if (value?.text !== '1' && value?.text !== '0') return value;
  return scalar(value, String(value.text === '1'));
}

export function required(element: XmlElement, name: string): string {
  return (
    element.attributes.get(name) || fail(element, `<${element.name}> needs its attribute ${name}`)
  );
}

/** The content of an element that holds only text. */
export function content(element: XmlElement): Scalar {
  expect(element, [], ['#text']);
  return scalar(element, element.text);
}

/** As `content`, where a space beyond ASCII at either end is part of the value. */
export function literal(element: XmlElement): Scalar {
  return scalar(content(element), element.literal);
}

/** The content of an element that holds only `<value>`s. */
export function values(element: XmlElement, attributes: readonly string[] = []): List {
  expect(element, attributes, ['value*']);
  return list(element, element.children.map(content));
}
