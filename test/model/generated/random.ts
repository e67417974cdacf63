export const RUNS = Number(process.env.PROPERTY_RUNS ?? 100);

/** Choices that depend on the seed alone. */
export function randomFrom(seed) {
  let state = seed;
  const fraction = () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
  };
  const between = (least, most) => least + Math.floor(fraction() * (most - least + 1));
  return {
    chance: (probability) => fraction() < probability,
    pick: (choices) => choices[between(0, choices.length - 1)],
    some: (choices, probability) => choices.filter(() => fraction() < probability),
    list: (least, most, item) =>
      Array.from({ length: between(least, most) }, (_, index) => item(index)),
  };
}
