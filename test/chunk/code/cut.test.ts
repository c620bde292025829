import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { cutCode } from "../../../src/chunk/code/index.ts";
import { languageOf } from "../../../src/chunk/languages.ts";
import { CHUNK_TOKENS, estimateTokens } from "../../../src/chunk/size.ts";
import { SAMPLES } from "./samples.ts";

/** Cuts, and checks what must hold for any input. */
async function cut(path, text) {
  const spans = await cutCode(text, languageOf(path, text), path);
  const chunks = spans.map((span) => ({ ...span, text: text.slice(span.start, span.end) }));
  expect(spans.map((span) => span.start)).toEqual([0, ...spans.map((span) => span.end)].slice(0, -1));
  expect(spans.at(-1)?.end ?? 0).toBe(text.length);
  for (const chunk of chunks) {
    expect(estimateTokens(chunk.text.trim())).toBeLessThanOrEqual(CHUNK_TOKENS * 1.3);
    expect(chunk.text.isWellFormed()).toBe(true);
    if (text.trim()) expect(chunk.text.trim()).not.toBe("");
  }
  return chunks;
}

test.each(Object.entries(SAMPLES))("%s: a method is one span, with its comment and name", async (path, source) => {
  for (const text of [source, source.replaceAll("\n", "\r\n")]) {
    const chunks = await cut(path, text);
    const chunk = chunks.find(({ text }) => text.includes("Waits longer"));
    const symbol = ["a.c", "a.sh"].includes(path) ? "delay" : "Policy.delay";
    expect(chunk).toMatchObject({ symbol, defines: [symbol] });
    expect(chunk.text).toMatch(/backoff[( ]/);
    expect(chunks.at(-1).symbol).toEndWith("backoff");
  }
});

test("a long function is cut between statements, and every piece keeps its name", async () => {
  const block = (n) => `  if (step === ${n}) {\n    first(${n}, "some words");\n    second(${n}, "more words");\n  }\n`;
  const chunks = await cut(
    "a.ts",
    `function run(step) {\n${Array.from({ length: 60 }, (_, n) => block(n)).join("")}}\n`,
  );
  expect(chunks.length).toBeGreaterThan(3);
  expect(new Set(chunks.map((chunk) => chunk.symbol))).toEqual(new Set(["run"]));
  for (const chunk of chunks.slice(1)) expect(chunk.text).toStartWith("  if (step");
  expect(chunks.flatMap((chunk) => chunk.defines ?? [])).toEqual(["run"]);
});

test("small things without bodies share a span", async () => {
  const chunks = await cut("a.h", "#include <a.h>\n#define MAX 3\ntypedef int id;\nint open(id);\nint (*hook)(id);\n");
  expect(chunks.map((chunk) => chunk.defines)).toEqual([["MAX", "id", "open", "hook"]]);
});

test("local variables are not definitions, and nested functions are", async () => {
  const chunks = await cut("a.py", "a = b = 1\ndef outer():\n    c = 2\n    def inner():\n        pass\n");
  expect(chunks.flatMap((chunk) => chunk.defines)).toEqual(["a", "b", "outer", "outer.inner"]);
});

test("definitions after a syntax error are still found", async () => {
  const chunks = await cut("a.go", "package a\n\nfunc broken( {\n}\n\nfunc whole() {\n}\n");
  expect(chunks.at(-1).symbol).toBe("whole");
});

test.each([
  ["a language without a grammar", "a.sql", "select 1;\n".repeat(500)],
  ["one long line", "a.js", "function f(){return '🚀'};".repeat(4000)],
  ["a chain of thirty thousand calls", "a.js", `x${"\n.a()".repeat(30_000)}`],
  ["deep nesting", "a.js", `${"function f() {\n".repeat(3000)}${"}\n".repeat(3000)}`],
  ["long runs of blank lines", "a.py", `${"\n".repeat(5000)}x = 1${"\n".repeat(5000)}def f(): pass`],
])("%s is cut to size", async (_, path, text) => {
  expect((await cut(path, text)).length).toBeGreaterThan(1);
});

const SCRIPT = "/** Saves. */\nfunction save(): void {\n  post();\n}\n";
const COMPONENTS = {
  "a.vue": `<template>\n  <!-- <script> -->🚀\n</template>\n<script setup lang="ts" generic="T extends A<B>">\n${SCRIPT}</script>\n`,
  "a.svelte": `<script lang="ts">\n${SCRIPT}</script>\n<script type="text/plain">function not() {}</script>\n<b>{save()}</b>\n`,
  "a.astro": `---\n${SCRIPT}---\n<b>function not() {}</b>\n`,
};

test.each(Object.entries(COMPONENTS))(
  "%s: a script is cut as code, at the file's own offsets",
  async (path, source) => {
    for (const text of [source, source.replaceAll("\n", "\r\n")]) {
      const definitions = (await cut(path, text)).flatMap((chunk) => chunk.definitions ?? []);
      expect(definitions).toMatchObject([
        { symbol: "save", lead: text.indexOf("/** Saves"), nameStart: text.indexOf("save()") },
      ]);
    }
  },
);

test("a shebang line is no part of the function below it, and no span of its own", async () => {
  const [chunk, ...rest] = await cut("a.sh", "#!/bin/bash\nrun() {\n  true\n}\n");
  expect(chunk.definitions).toMatchObject([{ symbol: "run", lead: 12 }]);
  expect(rest).toEqual([]);
});

test("a file of blank lines is one span", async () => {
  expect(await cut("a.py", "\n \n")).toHaveLength(1);
});

test("any mix of code and noise is tiled by spans that fit", async () => {
  const lines = Object.values({ ...SAMPLES, ...COMPONENTS }).flatMap((text) => text.split(/(?<=\n)/));
  const piece = fc.oneof(fc.constantFrom(...lines, ...Object.values(SAMPLES)), fc.string({ unit: "grapheme" }));
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.keys({ ...SAMPLES, ...COMPONENTS })),
    fc.array(piece, { maxLength: 60, size: "max" }),
    async (path, pieces) => void (await cut(path, pieces.join(""))),
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
