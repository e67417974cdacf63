import { de } from './de.js';
import { en } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { it } from './it.js';
import { ja } from './ja.js';
import { ko } from './ko.js';
import { pl } from './pl.js';
import { pt } from './pt.js';
import { ru } from './ru.js';
import { uk } from './uk.js';
import { zh } from './zh.js';

type Named<Key> = Key extends `Problem.${infer Name}` ? Name : never;

/** The name of a text, which follows `Problem.` in its key. */
export type TextName = Named<keyof typeof en>;

/** The texts of problem documents. One is used where the validator has messages in its language. */
export const TEXTS: Record<string, typeof en> = { de, en, es, fr, it, ja, ko, pl, pt, ru, uk, zh };
