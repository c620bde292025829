import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const SOURCE = join(import.meta.dir, "../src");

/** The folders in the order of the table in the architecture page, which is thereby held to the code. */
const LAYERS = [
  ...readFileSync(join(SOURCE, "../docs/architecture.md"), "utf8").matchAll(/^\| `(main\.ts|\w+)\/?` +\|/gm),
].map((match) => match[1]);

test("the architecture page lists every folder", () => {
  expect(LAYERS.toSorted()).toEqual(readdirSync(SOURCE).toSorted());
});

test("imports point down the layout", () => {
  const depthOf = (path) => LAYERS.indexOf(path.split("/")[0]);
  const imports = [...new Bun.Glob("**/*.ts").scanSync(SOURCE)].flatMap((file) =>
    [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)].map((match) => [
      file,
      join(dirname(file), match[1]),
    ]),
  );
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(([from, to]) => depthOf(to) < depthOf(from))).toEqual([]);
});
