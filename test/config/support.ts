import { afterAll } from '@jest/globals';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { loadConfig } from 'validate-on-call/config';

const root = mkdtempSync(join(tmpdir(), 'config-'));
afterAll(() => rmSync(root, { recursive: true }));

/** Writes files to a new folder, and returns the path of the first. */
export function write(files) {
  const folder = mkdtempSync(root + sep);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

export function load(files, options) {
  return loadConfig(write(files), options);
}

/** An error's message without the scratch folders. */
export function brief({ message }) {
  return message.replaceAll(new RegExp(`${root.replaceAll('\\', '\\\\')}.\\w+.`, 'g'), '');
}

/** The message with which loading fails. */
export async function refusal(files, options) {
  const error = await load(files, options).then(
    () => new Error('Nothing was refused.'),
    (reason) => reason,
  );
  if (!/^INVALID_(CONFIG|MAPPING)$/.test(error.code)) throw error;
  return brief(error);
}

/** A Jakarta mapping file whose content starts on line 2. */
export function mappingXml(content) {
  return `<constraint-mappings xmlns="https://jakarta.ee/xml/ns/validation/mapping" version="3.0">\n${content}\n</constraint-mappings>`;
}
