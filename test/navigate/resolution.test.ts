import { expect, test } from "bun:test";
import { navigator } from "./navigator.ts";

const TWO_LOADS = {
  "a/io.ts": "export function load() {}\n",
  "b/io.ts": "export function load() {}\n",
  "main.ts": 'import { load as read } from "./b/io.js";\nread();\nfunction f(load) {\n  load();\n}\n',
  "other.ts": 'import { load } from "some-library";\nload();\n',
};

test("an ambiguous name lists its candidates, the imported one first", async () => {
  using code = navigator(TWO_LOADS);
  expect(await code.places("load")).toEqual(["a/io.ts:1", "b/io.ts:1"]);
  expect(await code.places("load", { file_path: "main.ts" })).toEqual(["b/io.ts:1", "a/io.ts:1"]);
  expect(await code.places("b.io.load")).toEqual(["b/io.ts:1"]);
  expect(await code.calls("load")).toMatchObject({ definition: null, candidates: [{}, {}], callers: [] });
});

test("imports and their aliases decide, and a parameter or a library's name is something else", async () => {
  using code = navigator(TWO_LOADS);
  expect(await code.places("main.ts:2:1")).toEqual(["b/io.ts:1"]);
  expect(await code.places("read", { file_path: "main.ts", line: 2 })).toEqual(["b/io.ts:1"]);
  expect(await code.uses("b/io.ts:1")).toEqual(["main.ts:1 import", "main.ts:1 import", "main.ts:2 call"]);
  expect(await code.uses("a/io.ts:1")).toEqual([]);
  expect((await code.def("main.ts:4:3")).results).toMatchObject([{ start_line: 3, kind: "local" }]);
  expect(await code.uses("main.ts:3:12")).toEqual(["main.ts:4 call"]);
});

test("a name exported under another is followed both ways", async () => {
  using code = navigator({
    "io.ts": "export function load() {}\n",
    "index.ts": 'export { load as loadAll } from "./io";\n',
    "main.ts": 'import { loadAll } from "./index";\nloadAll();\n',
  });
  expect(await code.places("loadAll")).toEqual(["io.ts:1"]);
  expect(await code.uses("load", { kinds: ["call"] })).toEqual(["main.ts:2 call"]);
});

test("a receiver picks the method where the code names its class; otherwise the use is marked and comes last", async () => {
  using code = navigator({
    "shapes.py": `class File:
    def __init__(self):
        self.close()
    def close(self):
        """Lets go.

        Twice is fine.
        """
class Socket:
    def close(self): pass
def f(thing, socket: Socket):
    thing.close()
    socket.close()
    file = File()
    file.close()
`,
  });
  expect(await code.uses("File.close")).toEqual(["shapes.py:3 call", "shapes.py:15 call", "shapes.py:12 call?"]);
  expect(await code.places("shapes.py:12:11")).toHaveLength(2);
  expect(await code.uses("File.__init__")).toEqual(["shapes.py:14 instantiation"]);
  expect((await code.def("File::close")).results[0].doc).toBe("Lets go.\n\nTwice is fine.");
});

test("a Go package is its folder", async () => {
  using code = navigator({
    "store/a.go": "package store\nfunc Open() {}\n",
    "store/b.go": "package store\nfunc g() { Open() }\n",
    "main.go":
      'package main\nimport (\n\t"os"\n\t"example.com/app/store"\n)\nfunc main() {\n\tos.Open()\n\tstore.Open()\n}\n',
  });
  expect(await code.uses("Open")).toEqual(["main.go:8 call", "store/b.go:2 call"]);
});

test("columns count characters, and names need not be ASCII", async () => {
  using code = navigator({ "a.js": 'function größe() {}\nlog("🚀🚀", größe());\n' });
  expect((await code.refs("größe")).results).toMatchObject([{ start_line: 2, column: 11 }]);
  expect(await code.places("a.js:2:11")).toEqual(["a.js:1"]);
});

test.each(["$", "_", "*", '"', "a::", "NOT", "constructor", "(", "."])("%s is taken as a name", async (name) => {
  using code = navigator({ "a.js": "function f() {}\n" });
  expect((await code.def(name)).total + (await code.refs(name)).total).toBe(0);
});

test("bounds keep what is nearest, and say that they cut", async () => {
  const ring = Array.from({ length: 8 }, (_, n) => `def f${n}():\n    f${(n + 1) % 8}()\n    log()\n`).join("");
  using code = navigator({ "a.py": `${ring}def log(): pass\n` });
  expect(await code.refs("log", { limit: 3 })).toMatchObject({ total: 8, truncated: true, results: [{}, {}, {}] });
  const cut = await code.calls("log", { limit: 3 });
  expect(cut).toMatchObject({
    truncated: true,
    callers: [{}, {}, {}],
    warnings: [expect.stringContaining("3 callers")],
  });
  const whole = await code.calls("f0", { depth: 10 });
  const chain = (node) => (node ? [node.symbol, ...chain(node.callers?.[0])] : []);
  expect(chain(whole.callers[0]).join(" ")).toBe("f7 f6 f5 f4 f3 f2 f1 f0");
  expect(whole.truncated).toBe(false);
});

test("members are found through inheritance", async () => {
  using code = navigator({
    "base.py": "class Root(Leaf):\n    def route(self): pass\nclass Base(Root):\n    def run(self): pass\n",
    "leaf.py":
      "from base import Base\nclass Leaf(Base):\n    def go(self):\n        self.run()\n        super().run()\n",
    "other.py": "class Other:\n    def run(self): pass\n    def lone(self): pass\n",
  });
  expect(await code.places("Leaf.route")).toEqual(["base.py:2"]);
  expect(await code.places("Leaf.lone")).toEqual([]);
  expect(await code.uses("Base.run")).toEqual(["leaf.py:4 call", "leaf.py:5 call"]);
  expect(await code.uses("Other.run")).toEqual([]);
});

test("a local name hides a definition only in its scope", async () => {
  using code = navigator({
    "a.rs": "fn size() {}\nfn f() {\n  {\n    let size = size();\n    size;\n  }\n  size();\n}\n",
  });
  expect(await code.uses("size")).toEqual(["a.rs:4 call", "a.rs:7 call"]);
});

test("a name too common to follow says how much went unread", async () => {
  using code = navigator({ "a.py": "def get(): pass\n", "b.py": "get()\n".repeat(400), "c.py": "get()\n" });
  const cut = await code.refsWithin(1000, "get");
  expect(cut.truncated).toBe(true);
  expect(cut.warnings).toEqual([expect.stringContaining("2 files went unread"), expect.stringMatching(/b\.py.*c\.py/)]);
});

test("a call through a base class may reach an override", async () => {
  using code = navigator({
    "a.ts": `class Base {
  run() { this.step(); }
  step() {}
}
class Leaf extends Base {
  step() { super.step(); }
}
class Other {
  step() {}
}
`,
  });
  expect(await code.uses("Leaf.step")).toEqual(["a.ts:2 call?"]);
  expect(await code.uses("Other.step")).toEqual([]);
});

test("a namespace import reaches what its module exports, also under another name", async () => {
  using code = navigator({
    "old.ts": "export namespace util {\n  export function pad() {}\n}\n",
    "util.ts": "export function pad() {}\nconst trimText = () => {};\nexport { trimText as trim };\n",
    "main.ts": 'import * as util from "./util";\nutil.pad();\nutil.trim();\n',
  });
  expect(await code.places("main.ts:2:6")).toEqual(["util.ts:1"]);
  expect(await code.uses("trimText", { kinds: ["call"] })).toEqual(["main.ts:3 call"]);
});
