import { expect, setSystemTime, test } from "bun:test";
import { existsSync, linkSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadRules } from "../../src/files/rules.ts";
import { walk } from "../../src/files/walk.ts";
import { findChanges } from "../../src/indexing/changes.ts";
import { refresh } from "../../src/indexing/refresh.ts";
import { stampsBelow } from "../../src/store/files.ts";
import { Store } from "../../src/store/store.ts";
import { clearStore } from "../../src/store/upkeep.ts";
import { project } from "../support/project.ts";
import { seeded } from "../support/random.ts";

const SETTINGS = { include: [], exclude: [], max_file_mb: 0.001, max_document_mb: 0.001 };

/** With the clock ahead, so that no file is too fresh to be recorded. */
function indexed(files) {
  const p = project(files, { git: true });
  const store = new Store(join(p.home, "probe.db"));
  setSystemTime(Date.now() + 3_600_000);
  return {
    p,
    store,
    source: () => ({ root: p.root, store, rules: loadRules(p.root, SETTINGS), metadataRules: [] }),
    [Symbol.dispose]() {
      setSystemTime();
      store.close();
    },
  };
}

test("a sweep judges only the folders on the way to a change", async () => {
  using tree = indexed({
    "a/b/1.txt": "1",
    "a/c/2.txt": "2",
    "d/3.txt": "3",
    "d/.gitignore": "*.log",
    "d/run.log": "",
  });
  async function judged() {
    const source = tree.source();
    const paths = [];
    const judge = (...args) => paths.push(args[1]) && source.rules.judge(...args);
    const { changed, seen } = await findChanges({ ...source, rules: { ...source.rules, judge } }, {});
    return [paths.sort().join(" "), changed.length, seen];
  }
  for (const _ of [1, 2]) await refresh(tree.source(), {}, {});
  tree.p.write({ "d/run.log": "grown" });
  expect(await judged()).toEqual(["", 0, 4]);
  tree.p.write({ "a/b/1.txt": "one" });
  expect(await judged()).toEqual(["a a/b a/b/1.txt a/c d", 1, 4]);
});

test.each([1, 2, 3])(
  "after random changes, a sweep leaves the index as a plain walk finds the disk (seed %d)",
  async (seed) => {
    using tree = indexed({ "a/1.txt": "1" });
    const { p, store, source } = tree;
    const { pick, some } = seeded(seed);
    const folder = () => join(...some(0, 3, () => pick(["a", "b", "build", "é", "a.b"])));
    const file = () => join(folder(), pick(["1.txt", "2.log", "build", "package.json"]));
    const rules = () => some(0, 2, () => pick(["*.log", "b/", "build/", "!build/1.txt", "!*.log", "/a/b"])).join("\n");
    let writes = 0;
    // Each text has its own length, since here two writes do come within one tick of the file system's clock.
    const write = (path, text = "") => p.write({ [path]: `${text}\n#${"x".repeat(++writes)}` });
    const changes = [
      ...Array(6).fill(() => write(file())),
      () => write(file(), "too large ".repeat(200)),
      () => write(join(folder(), pick([".gitignore", ".ignore", ".probeignore"])), rules()),
      () => write(".git/info/exclude", rules()),
      () => write(join(folder(), pick(["CACHEDIR.TAG", "pyvenv.cfg"]))),
      () => write(".probe/ingested/a.md"),
      () => rmSync(p.path(pick([file(), join(folder(), "a"), join(folder(), "pyvenv.cfg")])), { recursive: true }),
      () => renameSync(p.path(join(folder(), "a")), p.path(join(folder(), "b"))),
      () => mkdirSync(p.path(folder()), { recursive: true }),
      () => p.git("add", "-f", folder()),
      () => p.git("rm", "-rqf", "--cached", folder()),
      () => pick([1, 2, 3]) === 1 && clearStore(store),
      function replaceWithLink() {
        const [moved, away] = [p.path(join(folder(), "b")), join(p.home, `moved-${++writes}`)];
        renameSync(moved, away);
        symlinkSync(away, moved);
      },
      function editThroughHardLink() {
        const link = join(p.home, `link-${++writes}`);
        linkSync(p.path(file()), link);
        writeFileSync(link, "y".repeat(writes));
      },
      async function indexWhatIsThenUndone() {
        const path = file();
        if (existsSync(p.path(path)) || !existsSync(dirname(p.path(path)))) return;
        write(path);
        await refresh(source(), { paths: [path] }, {});
        rmSync(p.path(path));
      },
    ];
    for (let step = 0; step < 200; step++) {
      // Many of them name what does not exist.
      await Promise.try(pick(changes)).catch(() => {});
      for (let sweeps = pick([0, 1, 2, 2]); sweeps > 0; sweeps--) {
        const { seen } = await refresh(source(), {}, {});
        const found = new Map();
        Array.from(walk(p.root, source().rules, { file: ({ path, stamp }) => found.set(path, stamp) }));
        expect({ step, seen, files: stampsBelow(store) }).toEqual({ step, seen: found.size, files: found });
      }
    }
  },
);
