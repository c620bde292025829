import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { formatIngested, parseIngested } from "../../src/files/ingested.ts";

const tricky = fc.constantFrom(
  "\n---\n",
  '"',
  "\\",
  ": ",
  "#",
  "\0",
  "\x7f",
  "\x85",
  "\u2028",
  "\ufeff",
  "\uffff",
  "<<",
  "k".repeat(1100),
);
const text = fc.string({ unit: fc.oneof(tricky, fc.string({ unit: "binary", maxLength: 2 })) });

test("any source, metadata and text come back as they were stored", async () => {
  const ingested = fc.record({
    source: text.filter(Boolean),
    metadata: fc.dictionary(
      text.filter((name) => name !== "__proto__"),
      fc.oneof(text, fc.array(text)),
    ),
    text,
  });
  await fc.assert(
    fc.property(
      ingested,
      (given) => void expect(parseIngested(Buffer.from(formatIngested(given)).toString())).toEqual(given),
    ),
    { seed: 1, numRuns: 500 },
  );
});
