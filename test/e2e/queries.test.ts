import { expect, test } from "bun:test";
import { numbered, project } from "../support/project.ts";

const DECOMPOSED = "résumé.md".normalize("NFD");
const p = project({
  "cache.txt": "系统会自动刷新缓存数据\n",
  "error.txt": "连接redis失败\n",
  "decision.md": "We chose queues in ADR-0012 and shipped them in 2.10.3.\n",
  "near.md": "ADR 0011 and ADR 0013 list ticket 0012. Chapters 3, 10 and 2 follow 2.3.10 and 10.3.\n",
  "settings.py": "def load_user_config(path):\n    return open(path).read()\n",
  "retry.md": "Uploads use retry backoff.\n",
  "odd.txt": "See notes.md, call a::b or f(x), and do NOT port it to C++.\n",
  [DECOMPOSED]: "Crème brûlée at the café.\n".normalize("NFD"),
});

test.each([
  ["缓存", "cache.txt"],
  ["redis", "error.txt"],
  ["ADR-0012", "decision.md"],
  ['"ADR-0012"', "decision.md"],
  ["2.10.3", "decision.md"],
  ['"2.10.3"', "decision.md"],
  ["load_user_config", "settings.py"],
  ["user config", "settings.py"],
  ["where do we do retry backoff", "retry.md"],
  ...["notes.md", "a::b", "f(", "NOT", "C++"].map((query) => [query, "odd.txt"]),
  ...["brûlée", "creme brulee", "résumé"].map((query) => [query, DECOMPOSED]),
])("%s finds %s first by keyword", async (query, file) => {
  expect((await p.find(query))[0]).toBe(file);
});

test.each(['"', "*", "-", "^ {} :", "body:"])("%s is text, not syntax", async (query) => {
  expect(await p.find(query)).toEqual([]);
});

test("a name stored decomposed is reached by its composed spelling", async () => {
  expect(await p.find("cafe", "--path", "résumé.md")).toEqual([DECOMPOSED]);
  expect((await p.json(["read", "résumé.md"])).file).toBe(DECOMPOSED);
});

test("filters apply before the top k in every mode", async () => {
  const crowded = project({
    ...numbered(
      500,
      (i) => `big/${i}.txt`,
      (i) => `retry backoff ${i}`,
    ),
    "small/weak.md": "---\nteam: garden\n---\nWater the roses, and retry tomorrow if it rains.\n",
  });
  await crowded.json(["index"]);
  await using server = await crowded.mcp();
  for (const mode of ["hybrid", "keyword", "vector"]) {
    for (const scope of [{ paths: ["small"] }, { exclude: ["big"] }, { filter: { team: { $eq: "garden" } } }])
      expect(await server.find("retry backoff", { mode, top_k: 1, ...scope })).toEqual(["small/weak.md"]);
  }
});

const tree = project({
  "src/a.ts": "const needle = 1;\n",
  "src/deep/b.py": "needle = 2\n",
  "app/[id]/page.tsx": "const needle = 3;\n",
  "docs/c.md": "The needle.\n",
  "d.TXT": "A needle.\n",
  ".git/HEAD": "",
});

test.each([
  ["--type code", "app/[id]/page.tsx src/a.ts src/deep/b.py"],
  ["--type markdown,text", "d.TXT docs/c.md"],
  ["--lang python", "src/deep/b.py"],
  ["--ext .ts --ext txt", "d.TXT src/a.ts"],
  ["--path src/ --exclude deep", "src/a.ts"],
  ["--path *.{py,md}", "docs/c.md src/deep/b.py"],
  ["--path ./src/**/*.ts", "src/a.ts"],
  ["--path app/[id]", "app/[id]/page.tsx"],
])("%s gives %s", async (flags, files) => {
  expect((await tree.find("needle", ...flags.split(" "))).sort().join(" ")).toBe(files);
});

test("a path is relative to the working directory, and results to the root", async () => {
  const reply = await tree.json(["search", "needle", "--mode=keyword", "--path", "deep", "-l"], {
    cwd: tree.path("src"),
  });
  expect(reply).toMatchObject({ results: [{ file: "src/deep/b.py" }], sources_searched: 1 });
  expect(reply.results[0]).not.toHaveProperty("content");
});

test("--top-k and --min-score cut the list, and a score that nothing reaches is lowered", async () => {
  expect(await tree.find("needle", "-k", "2")).toHaveLength(2);
  const reply = await tree.json(["search", "needle", "--mode=keyword", "--min-score", "1"]);
  expect(reply.threshold_lowered).toBe(true);
  expect(reply.results.at(-1).score).toBeGreaterThanOrEqual(reply.threshold_used);
});

test("hits are exact slices of what read gives, within any budget", async () => {
  const paragraphs = (word) =>
    Array.from({ length: 40 }, (_, i) => `${word} 🚀 needle 缓存 number ${i}.\r\n\r\n`).join("");
  const texts = project({
    "a.md": `\ufeff# Title\r\n\r\n${paragraphs("alpha")}`,
    "b.py": `import os\n\n\n${"def f():\n    return '🚀 needle'\n\n\n".repeat(60)}`,
    "c.txt": `needle ${"🚀".repeat(5000)}`,
  });
  await using server = await texts.mcp();
  for (const max_tokens of [1, 7, 100, 5000]) {
    const reply = await server.json("probe_search", { query: "needle", mode: "keyword", max_tokens });
    expect(reply.results.length).toBeGreaterThan(0);
    expect(reply.total_tokens).toBeLessThanOrEqual(max_tokens);
    for (const { file, content, char_range, start_line, end_line } of reply.results) {
      const text = (await server.call("probe_read", { file_path: file })).content[0].text;
      expect([...text].slice(...char_range).join("")).toBe(content);
      expect(
        text
          .split("\n")
          .slice(start_line - 1, end_line)
          .join("\n"),
      ).toContain(content);
    }
  }
});
