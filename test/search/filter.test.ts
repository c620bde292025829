import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { skippedFile } from "../../src/indexing/file-state.ts";
import { UsageError } from "../../src/runtime/errors.ts";
import { parseFilter } from "../../src/search/query/filter.ts";
import { filesWhere } from "../../src/store/conditions.ts";
import { replaceFiles } from "../../src/store/files.ts";
import { Store } from "../../src/store/store.ts";
import { project } from "../support/project.ts";

const value = fc.constantFrom(
  "",
  "a",
  "A",
  "b",
  "10",
  "9",
  "1.0",
  "1",
  "é",
  "缓",
  "null",
  "[]",
  '["a"]',
  "' OR 1 --",
  '"',
  "%",
);
const STRINGS = ["status", "a.b", 'say "x"', "it's"];
const LISTS = ["list:tags", "list:a[0]"];

const metadata = fc.record(
  Object.fromEntries([
    ...STRINGS.map((name) => [name, value]),
    ...LISTS.map((name) => [name, fc.array(value, { maxLength: 3 })]),
  ]),
  { requiredKeys: [] },
);
const documents = (await fc.sample(fc.tuple(metadata, fc.option(value)), { seed: 1, numRuns: 40 })).map(
  ([own, language], i) => ({ own, language, path: `${i}.md` }),
);
const store = new Store(project().path("probe.db"));
replaceFiles(
  store,
  [],
  documents.map(({ own, language, path }, i) => ({
    ...skippedFile({ path, stamp: "", hash: "", modified: "" }, ""),
    skipped: null,
    language,
    metadata: i > 0 || Object.keys(own).length > 0 ? JSON.stringify(own) : null,
  })),
);

const matching = (filter) =>
  filesWhere(store, parseFilter(filter))
    .map(({ path }) => path)
    .sort();

function passes(held, operator, operand) {
  if (operator === "$ne" || operator === "$neq") return held !== operand;
  if (operator === "$nin") return !passes(held, "$in", operand);
  if (held === undefined || held === null) return false;
  if (operator === "$in") return [held].flat().some((item) => operand.includes(item));
  return {
    $eq: held === operand,
    $gt: held > operand,
    $gte: held >= operand,
    $lt: held < operand,
    $lte: held <= operand,
  }[operator];
}

function holds(filter, attributes) {
  return Object.entries(filter).every(([key, body]) => {
    if (key === "$and") return body.every((term) => holds(term, attributes));
    if (key === "$or") return body.some((term) => holds(term, attributes));
    return Object.entries(body).every(([operator, operand]) => passes(attributes[key], operator, operand));
  });
}

const keyed = (keys, body) => fc.dictionary(fc.constantFrom(...keys), body, { minKeys: 1, maxKeys: 2 });
const membership = keyed(["$in", "$nin"], fc.array(value, { maxLength: 4 }));
const comparison = keyed(["$eq", "$ne", "$neq", "$gt", "$gte", "$lt", "$lte"], value);
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 4 },
    keyed([...STRINGS, "language", "path", "missing"], fc.oneof(comparison, membership)),
    keyed(LISTS, membership),
    keyed(["$and", "$or"], fc.array(tie("filter"), { maxLength: 3 })),
  ),
}));

test("the SQL picks the documents that a plain evaluator picks", async () => {
  await fc.assert(
    fc.property(filter, (given) => {
      const expected = documents.filter(({ own, ...builtIn }) => holds(given, { ...own, ...builtIn }));
      expect(matching(given)).toEqual(expected.map(({ path }) => path).sort());
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("any JSON is a filter or a usage error", async () => {
  const key = fc.constantFrom("$and", "$or", "$eq", "$in", "a", "list:a", "", "__proto__", "constructor");
  await fc.assert(
    fc.property(fc.object({ key, maxDepth: 4 }), (given) => {
      try {
        matching(given);
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("32 levels and 1,000 terms run, and one more is refused", () => {
  const term = { status: { $eq: "a" } };
  const nested = (levels) => Array.from({ length: levels }).reduce((inner) => ({ $or: [inner, term] }), term);
  expect(matching(nested(32))).toEqual(matching(term));
  expect(matching({ $and: Array(1000).fill(term) })).toEqual(matching(term));
  for (const levels of [33, 100_000]) expect(() => matching(nested(levels))).toThrow("32 levels");
  expect(() => matching({ $and: Array(1001).fill(term) })).toThrow("1000 terms");
});

test.each([
  [{ $and: [{}, { a: { $in: ["x", 1] } }] }, "filter.$and[1].a.$in[1]: expected a string"],
  [{ "list:a": { $eq: "x" } }, "filter.list:a.$eq: list:a is a list"],
  [{ a: "x" }, "filter.a: expected an object"],
  [{ $or: {} }, "filter.$or: expected an array"],
])("%j is refused at its place", (given, message) => {
  expect(() => parseFilter(given)).toThrow(message);
});
