import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { parseJson, removeJsonKey, setJson } from "../../src/setup/json-edit.ts";

const PATH = ["servers", "probe"];

test.each(["", "\n", "// only a comment", "{}", "\uFEFF{}", '{"servers": {}}'])("a key is added to %j", (text) => {
  expect(parseJson(setJson(text, PATH, { command: "p" }), "f")).toEqual({ servers: { probe: { command: "p" } } });
});

test("adding and removing a key gives back the same text, with its tabs, line ends and comments", () => {
  const text =
    '{\r\n\t// top\r\n\t"servers": {\r\n\t\t// mine\r\n\t\t"other": {\r\n\t\t\t"a": 1\r\n\t\t} // why\r\n\t}\r\n}\r\n';
  const added = setJson(text, PATH, { command: "p" });
  expect(added).toContain('\t\t// mine\r\n\t\t"other"');
  expect(added).not.toMatch(/[^\r]\n/);
  expect(removeJsonKey(added, PATH)).toBe(text);
});

test("removing a key keeps every comment around it and leaves valid JSON", async () => {
  const gap = fc.constantFrom("", " ", "\n", " // note\n", "/* note, */", "\n  // note\n  ");
  const gaps = fc.array(gap, { minLength: 9, maxLength: 9 });
  await fc.assert(
    fc.property(fc.shuffledSubarray(["a", "b", "probe"], { minLength: 1 }), gaps, fc.boolean(), (keys, g, trailing) => {
      const members = keys.map((key, i) => `${g[i]}"${key}": {}${g[i + 3]}`).join(",");
      const text = `{"servers": {${members}${trailing ? "," : ""}${g[8]}}}`;
      const after = removeJsonKey(text, PATH);
      expect(Object.keys(parseJson(after, "f").servers)).toEqual(keys.filter((key) => key !== "probe"));
      expect(after.split("note").length).toBe(text.split("note").length);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("a fault is named with its file and line", () => {
  expect(() => parseJson('{\n"a": oops}', "mcp.json")).toThrow(/mcp.json is malformed .* line 2/);
});
