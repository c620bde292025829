import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { preselect } from "../../src/search/candidates/preselect.ts";
import { chunkRange, fileOf } from "../../src/store/chunk-id.ts";

const chunk = fc.tuple(fc.nat(9), fc.nat(20)).map(([file, position]) => chunkRange(file + 1)[0] + position);
const clue = fc.record({
  holders: fc.uniqueArray(chunk, { maxLength: 120, size: "max" }).map((ids) => ids.sort((a, b) => a - b)),
  rarity: fc.integer({ min: 1, max: 6 }),
});
const scope = fc.option(fc.array(fc.nat(10)).map((files) => new Set(files)));

test("it picks what sorting every match in scope would, ties with the last included", async () => {
  await fc.assert(
    fc.property(fc.array(clue, { maxLength: 6 }), scope, fc.integer({ min: 1, max: 60 }), (clues, scope, size) => {
      const scoreOf = (id) => clues.reduce((sum, { holders, rarity }) => sum + (holders.includes(id) ? rarity : 0), 0);
      const matches = [...new Set(clues.flatMap(({ holders }) => holders))]
        .filter((id) => !scope || scope.has(fileOf(id)))
        .sort((a, b) => a - b);
      const floor = matches.map(scoreOf).sort((a, b) => b - a)[size - 1] ?? 0;
      expect(preselect(clues, scope, size)).toEqual(matches.filter((id) => scoreOf(id) >= floor));
    }),
    { seed: 3, numRuns: 300 },
  );
});
