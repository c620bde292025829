import { expect, test } from "bun:test";
import { canonicalLanguage, GRAMMAR_ASSETS, languageOf } from "../../src/chunk/languages.ts";
import { readAsset } from "../../src/runtime/assets.ts";

test.each([
  ["src/App.TSX", "", "typescript"],
  ["a.b/Makefile", "", "make"],
  ["CMakeLists.txt", "", "cmake"],
  ["Dockerfile.dev", "", "dockerfile"],
  ["bin/deploy", "#!/usr/bin/env -S python3.12 -u\n", "python"],
  ["bin/run", "#!/bin/sh\r\n", "bash"],
  ["uv.h", "struct a { int b; };", "c"],
  ["fmt.h", "namespace fmt {\n}", "cpp"],
  ["notes.md", "", null],
  ["go", "", null],
  ["constructor", "", null],
])("%s is told by its name or first line", (path, text, language) => {
  expect(languageOf(path, text)).toBe(language);
});

test("a language goes by its common names", () => {
  const names = ["py", "TSX", "c++", "C#", "sh", "golang", "rust", "yml", "cobol"];
  expect(names.map(canonicalLanguage).join(" ")).toBe("python typescript cpp csharp bash go rust yaml cobol");
});

test("every grammar is installed", () => {
  for (const asset of GRAMMAR_ASSETS) expect(WebAssembly.validate(readAsset(asset))).toBe(true);
});
