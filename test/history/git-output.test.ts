import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { Git } from "../../src/history/git.ts";
import { parseLog, readLog } from "../../src/history/log.ts";
import { parsePatches, readPatches } from "../../src/history/patch.ts";
import { recordsOf } from "../../src/history/records.ts";
import { findRepository } from "../../src/history/repository.ts";
import { listWindow, resolveTip } from "../../src/history/revisions.ts";
import { project } from "../support/project.ts";

/** Text that looks like git's own framing. */
const LOOKALIKES = [
  "diff --git a/x b/x",
  "-- a/x",
  "++ b/x",
  "@@ -1 +1 @@",
  "a".repeat(40),
  ":100644 100644 0 0 M",
  "\\ No",
];
const line = fc.oneof(fc.constantFrom(...LOOKALIKES), fc.string({ unit: fc.constantFrom(..."ab \t\r\x1b\x1e缓🚀") }));
const name = fc.string({ unit: fc.constantFrom(...'ab :"\\\t\n\x1b-*é🚀'), minLength: 1 });
const commit = fc.record({
  message: fc.array(line).map((lines) => lines.join("\n")),
  files: fc.uniqueArray(fc.tuple(name, fc.array(line, { minLength: 1 })), { selector: ([path]) => path, maxLength: 3 }),
});

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const quoted = (path) => `"${[...Buffer.from(path)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;

test("any message, name and text comes back from real git as it went in", async () => {
  const commits = await fc.sample(commit, { numRuns: 200, seed: 1 });
  const repository = project();
  repository.git("init", "-q");
  const script = commits.flatMap(({ message, files }, index) => [
    `commit refs/heads/main\ncommitter Test Author <author@example.com> ${1e9 + index} +0000\n${data(message)}`,
    ...files.map(([path, lines]) => `M 100644 inline ${quoted(`${index}/${path}`)}\n${data(`${lines.join("\n")}\n`)}`),
  ]);
  Bun.spawnSync(["git", "fast-import"], {
    cwd: repository.root,
    env: repository.env,
    stdin: Buffer.from(script.join("")),
  });

  using git = new Git(findRepository(repository.root), undefined);
  const hashes = (await listWindow(git, await resolveTip(git, undefined), 500, Infinity)).hashes.reverse();
  const log = await readLog(git, hashes);
  const patches = await Array.fromAsync(readPatches(git, hashes, () => true));
  for (const [index, { message, files }] of commits.entries()) {
    const expected = new Map(files.map(([path, lines]) => [`${index}/${path}`, lines.map((text) => `+${text}`)]));
    const diffs = patches.find(({ hash }) => hash === hashes[index])?.diffs ?? [];
    expect(log[index].commit).toMatchObject({ hash: hashes[index], message: message.trim(), time: 1e9 + index });
    expect(new Set(log[index].commit.files)).toEqual(new Set(expected.keys()));
    expect(new Map(diffs.map(({ path, lines }) => [path, lines.slice(1)]))).toEqual(expected);
  }
});

test("records do not depend on where the stream is cut, and none passes its limit", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(line), fc.integer({ min: 1, max: 9 }), async (lines, size) => {
      const bytes = Buffer.from(lines.map((text) => `${text}\n`).join(""));
      const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      expect((await Array.fromAsync(recordsOf(pieces, "\n", 30))).flat()).toEqual(
        lines.map((text) => text.slice(0, 30)),
      );
    }),
    { seed: 1 },
  );
});

test("garbled output yields only well-formed entries", async () => {
  const record = fc.oneof(line, fc.constantFrom('--- "', '+++ "b/\\', "--- /dev/null", "\n:", ""));
  await fc.assert(
    fc.asyncProperty(fc.array(record, { size: "large" }), async (records) => {
      for (const { commit } of await parseLog([records])) expect(Number.isFinite(commit.time)).toBe(true);
      for await (const { hash } of parsePatches([records], () => true)) expect(hash).toBe("a".repeat(40));
    }),
    { seed: 1 },
  );
});

test("cancelling stops git and gives the reason", async () => {
  const repository = project({ "a.txt": "a" }, { git: true });
  const controller = new AbortController();
  using git = new Git(findRepository(repository.root), controller.signal);
  const reading = git.resolve(Array(200_000).fill("HEAD"));
  controller.abort(new Error("Cancelled"));
  await expect(reading).rejects.toThrow("Cancelled");
});
