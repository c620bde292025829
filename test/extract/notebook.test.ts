import { expect, test } from "bun:test";
import { read } from "../support/documents.ts";

const notebook = (cells) =>
  read("a.ipynb", JSON.stringify({ cells, metadata: { kernelspec: { language: "python" } } }));

test("cells and their text output are kept, images are not", async () => {
  const outputs = [
    { text: ["\x1b[32mloss 0.1\x1b[0m\n"] },
    { data: { "image/png": "iVBORw0KGgo", "text/plain": ["<Figure size 640x480>"] } },
    { ename: "KeyError", evalue: "'lr'", traceback: ["long"] },
  ];
  const { text, paths, type, language } = await notebook([
    { cell_type: "markdown", source: ["# Training\n", "![plot](data:image/png;base64,iVBORw0KGgo)"] },
    { cell_type: "code", source: "# no heading\nfit()", outputs },
  ]);
  expect(text).toBe(
    "# Training\n![plot]()\n\n```python\n# no heading\nfit()\n```\n\n```output\nloss 0.1\nKeyError: 'lr'\n```\n\n",
  );
  expect([type, language, paths]).toEqual(["code", "python", ["Training"]]);
});

test("long output is cut short", async () => {
  const { text } = await notebook([
    { cell_type: "code", source: "fit()", outputs: [{ text: "epoch\n".repeat(9000) }] },
  ]);
  expect(text.length).toBeLessThan(1600);
});

test("a fence left open ends with its cell", async () => {
  const { paths } = await notebook(["# A\n```", "# B\ntext"].map((source) => ({ cell_type: "markdown", source })));
  expect(paths).toEqual(["A", "B"]);
});

test("version 3 notebooks are read", async () => {
  const cells = [
    { cell_type: "heading", level: 2, source: ["Old"] },
    { cell_type: "code", input: ["run()"] },
  ];
  expect((await read("a.ipynb", JSON.stringify({ worksheets: [{ cells }] }))).text).toBe(
    "## Old\n\n```\nrun()\n```\n\n",
  );
});

test("what is no notebook is refused", async () => {
  await expect(read("a.ipynb", '{"cells": [')).rejects.toThrow("not valid JSON");
  await expect(read("a.ipynb", "[]")).rejects.toThrow("not a Jupyter notebook");
});
