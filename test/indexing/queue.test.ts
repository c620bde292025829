import { expect, test } from "bun:test";
import { Queue } from "../../src/indexing/backlog/queue.ts";
import { createEmbedder } from "../../src/models/index.ts";
import { embedFirst } from "../../src/project/vectors.ts";
import { fileOf } from "../../src/store/chunk-id.ts";
import { getFiles } from "../../src/store/files.ts";
import { Store } from "../../src/store/store.ts";
import { project } from "../support/project.ts";

test("source goes before tests and data, and what a search touches before all, also in mid-pass", async () => {
  const p = project({
    "a.json": '{"size": 1}',
    "examples/use.py": "use = 1\n",
    "src/cart.py": "cart = 1\n",
    "tests/test_cart.py": "check = 1\n",
    "z.csv": "name,size\nbox,1\n",
  });
  await p.indexed();
  const backlog = { store: new Store(p.path(".probe/probe.db")), embedder: createEmbedder({ name: "local" }) };
  const paths = (chunks) => chunks.map(({ id }) => getFiles(backlog.store, [fileOf(id)])[0].path);
  expect(paths(new Queue(backlog).take(3))).toEqual(["src/cart.py", "examples/use.py", "tests/test_cart.py"]);

  const queue = new Queue(backlog);
  queue.take(1);
  embedFirst({ backlog }, ["a.json", "gone.py", "src/cart.py", "tests/test_cart.py"]);
  expect(paths(queue.take(9))).toEqual(["a.json", "tests/test_cart.py", "examples/use.py", "z.csv"]);
});
