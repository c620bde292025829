import { expect, test } from "bun:test";
import { globHint } from "../../src/history/glob.ts";
import { isEdited, linesBefore, parseHunk, tightened } from "../../src/history/hunks.ts";

/** Two lines added at the top, line 3 replaced by three, lines 6 and 7 deleted, and line 10 changed. */
const EDITS = ["@@ -0,0 +1,2 @@", "@@ -3 +5,3 @@", "@@ -6,2 +9,0 @@", "@@ -10 +12 @@"].map(parseHunk);

test.each([
  ["1-2", undefined, true],
  ["1-4", "1-2", true],
  ["3-4", "1-2", false],
  ["6-6", "3-3", true],
  ["9-9", "5-5", false],
  ["9-10", "5-8", true],
  ["10-11", "8-9", false],
  ["12-13", "10-11", true],
])("lines %s on disk were %s in the commit", (now, before, edited) => {
  const lines = now.split("-").map(Number);
  expect([linesBefore(lines, EDITS)?.join("-"), isEdited(lines, EDITS)]).toEqual([before, edited]);
});

test("a long hunk is cut down to its changes, with true line numbers", () => {
  const lines = "@@ -10,11 +20,11 @@| a| b| c|-d| e| f| g| h| i| j|+k| l".split("|");
  expect(tightened(lines).join("|")).toBe("@@ -11,5 +21,4 @@| b| c|-d| e| f|@@ -18,3 +27,4 @@| i| j|+k| l");
});

test.each(["^src/.*\\.py$", "[a-z]*/x", "(ab)*c", "v\\d*", "a\\*b", "x{1,3}", "app/[id]"])("%s is no glob", (regex) => {
  expect(globHint(regex)).toBeUndefined();
});
