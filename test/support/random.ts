/** A small seeded generator, so that a failure can be run again. */
export function seeded(seed: number) {
  let drawn = 0;
  const below = (limit: number) => Bun.hash.xxHash32(String(drawn++), seed) % limit;
  const pick = <T>(items: readonly T[]): T => items[below(items.length)] as T;
  const some = <T>(least: number, most: number, make: () => T) =>
    Array.from({ length: least + below(most - least + 1) }, make);
  return { below, pick, some };
}

export type Random = ReturnType<typeof seeded>;
