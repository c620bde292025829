import { expect, test } from "bun:test";
import { toBits } from "../../src/store/quantize.ts";
import { sieveFor } from "../../src/store/sieve.ts";

const vector = (dimensions, seed) =>
  Int8Array.from({ length: dimensions }, (_, at) => (Bun.hash.xxHash32(`${seed} ${at}`) % 255) - 127);

test.each([
  [384, 3000],
  [100, 5],
  [3072, 40],
  [384, 0],
])("the sieve counts the differing signs among the strongest of %d dimensions, in %d rows", (dimensions, count) => {
  const query = vector(dimensions, "query");
  const rows = Array.from({ length: count }, (_, seed) => vector(dimensions, seed));
  const median = [...query].map(Math.abs).sort((a, b) => a - b)[dimensions >> 1];
  const differing = (row) => row.filter((value, at) => Math.abs(query[at]) >= median && value > 0 !== query[at] > 0);
  expect([...sieveFor(query)(Buffer.concat(rows.map(toBits)))]).toEqual(rows.map((row) => differing(row).length));
});
