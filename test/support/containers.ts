import { defineValueExtractor } from 'validate-on-call';

export class Pair {
  constructor(
    readonly left,
    readonly right,
  ) {}
}

/** Holds a value or none. */
export class Optional {
  constructor(readonly content = null) {}
}

/** Stands for its content. */
export class Box {
  constructor(readonly content) {}
}

export class Multimap {
  constructor(readonly lists) {}
}

export const valueExtractors = [
  defineValueExtractor({
    container: Pair,
    extract: (pair, receiver) => receiver.value('<left>', pair.left),
  }),
  defineValueExtractor({
    container: Pair,
    slot: 1,
    extract: (pair, receiver) => receiver.value('<right>', pair.right),
  }),
  defineValueExtractor({
    container: Optional,
    extract: (optional, receiver) => receiver.value(null, optional.content),
  }),
  defineValueExtractor({
    container: Box,
    unwrapByDefault: true,
    extract: (box, receiver) => receiver.value(null, box.content),
  }),
  defineValueExtractor({
    container: Multimap,
    slotName: 'K',
    extract({ lists }, receiver) {
      for (const key of Object.keys(lists)) receiver.keyedValue('<multimap key>', key, key);
    },
  }),
  defineValueExtractor({
    container: Multimap,
    slot: 1,
    extract({ lists }, receiver) {
      for (const [key, list] of Object.entries(lists)) {
        for (const item of list) receiver.keyedValue('<multimap value>', key, item);
      }
    },
  }),
];
