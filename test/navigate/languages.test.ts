import { expect, test } from "bun:test";
import { SAMPLES } from "../chunk/code/samples.ts";
import { expectMarked } from "./marked.ts";
import { navigator } from "./navigator.ts";

test.each(Object.entries(SAMPLES))(
  "%s: a method has its comment, and a call links it to a function",
  async (path, text) => {
    using code = navigator({ [path]: text });
    const [delay] = (await code.def("delay")).results;
    expect(delay.doc).toBe("Waits longer each time.");
    expect(delay.signature).toContain("delay");
    expect(delay.signature).not.toMatch(/backoff|traced|Waits/i);
    expect((await code.refs("backoff")).results).toMatchObject([
      { kind: "call", symbol: delay.symbol, uncertain: undefined },
    ]);
    expect((await code.calls("backoff")).callers.map(({ symbol }) => symbol)).toEqual([delay.symbol]);
    expect((await code.calls("delay")).callees.at(-1).symbol).toEndWith("backoff");
    expect(await code.uses("attempt")).toEqual([]);
  },
);

/** Each line that uses `Box` says in its comment what kind of use that is. */
const KINDS = {
  "a.py": `from lib import Box # import
class Shelf(List[Box]): pass # type
class Crate(Box): # inheritance
    def f(self, a: Box): # type
        print("Box", f"{Box}") # read
        return Box() # instantiation`,
  "a.ts": `import { Box } from "./lib"; // import
class Crate extends Box { // inheritance
  f(a: Array<Box>) { // type
    log("Box", \`\${Box}\`); // read
    return new Box(); // instantiation
  }
}`,
  "a.go": `package a
type Box struct{}
func f(a *Box) any { // type
  return &Box{} // instantiation
}`,
  "a.rs": `use crate::lib::Box; // import
impl Box for Crate { // inheritance
  fn f(a: &Box) { // type
    Box { a: "Box" }; // instantiation
  }
}`,
  "a.java": `import lib.Box; // import
class Crate extends Box { // inheritance
  void f(Box a) { // type
    g(new Box("Box")); // instantiation
  }
}`,
  "a.cs": `class Crate : Box { // inheritance
  void F(Box a) { // type
    G(new Box("Box")); // instantiation
  }
}`,
  "a.cpp": `class Crate : public Box { // inheritance
  void f(const Box& a) { // type
    g(new Box("Box")); // instantiation
  }
};`,
  "a.swift": `class Box {}
class Crate: Box { // inheritance
  func f(a: Box) { // type
    g(Box("Box")) // instantiation
  }
}`,
  "a.kt": `open class Box
class Crate : Box() { // inheritance
  constructor(a: Box) { // type
    g(Box("Box")) // instantiation
  }
}`,
  "a.php": `<?php use Lib\\Box; // import
class Crate extends Box { // inheritance
  function f(Box $Box) { // type
    return new Box($Box); // instantiation
  }
}`,
  "a.rb": `class Crate < Box # inheritance
  def f
    Box.new("Box") # instantiation
  end
end`,
  "a.sh": `Box=1
f() {
  Box=2 # write
  echo Box "$Box" # read
}`,
};

test.each(Object.entries(KINDS))("%s: each use has its kind, and strings hold none", async (path, text) => {
  using code = navigator({ [path]: `${text}\n`, ...(path === "a.py" && { "lib.py": "class Box: pass\n" }) });
  const expected = text.split("\n").flatMap((line, i) => {
    const kind = /(?:#|\/\/) (\w+)$/.exec(line)?.[1];
    return kind ? `${path}:${i + 1} ${kind}` : [];
  });
  expect(await code.uses("Box")).toEqual(expected);
});

test("a C function is one thing with its prototype, and is found in macros; a static namesake is another", async () => {
  using code = navigator({
    "a.h": "int run(void);\n#define RUN() \\\n  /* run */ run()\n",
    "a.c": '#include "a.h"\nint run(void) { return 1; }\n',
    "b.c": '#include "a.h"\nint main(void) { return run(); }\n',
    "c.c": "static int run(void) { return 2; }\nint other(void) { return run(); }\n",
  });
  expect(await code.uses("a.c:2")).toEqual(["a.h:3 call", "b.c:2 call"]);
  expect(await code.places("c.c:2:26")).toEqual(["c.c:1"]);
});

test("TypeScript that its grammar cannot read loses no definition", async () => {
  using code = navigator({
    "a.ts": `export interface Route<in out Env> {
  (path: string): Route<Env>
  // With a handler
  <P extends string>(path: P): Route<P>
  <
    P extends string,
    H,
  >(path: P, handler: H): Route<H>
  mount(env: Env): void
}
export abstract class Event {
  abstract respond(): void
}
`,
    "index.ts": 'export type * from "./a"\n',
    "b.ts": 'import type { Route } from "./index"\nexport const f = (route: Route<1>) => route.mount(1)\n',
  });
  expect(await code.places("Event.respond")).toEqual(["a.ts:12"]);
  expect(await code.uses("Route.mount")).toEqual(["b.ts:2 call"]);
  expect(await code.uses("a.ts:1:31")).toEqual(["a.ts:2 type", "a.ts:9 type"]);
});

test.each([
  ["a.py", "LIMIT = 1\nnames = {«LIMIT»: 'a', **{«LIMIT»: n for n in []}}\n"],
  ["a.rb", "LIMIT = 1\nnames = { «LIMIT» => 'a' }\n"],
  ["a.lua", "LIMIT = 1\nlocal names = { [«LIMIT»] = 'a' }\n"],
  ["a.dart", "const LIMIT = 1;\nvar names = {«LIMIT»: 'a'};\n"],
  ["a.php", "<?php\nconst LIMIT = 1;\n$names = [«LIMIT» => 'a'];\n"],
  ["a.ts", "const LIMIT = 1;\nconst names = { [«LIMIT»]: 'a' };\n"],
  ["a.swift", 'let LIMIT = 1\nlet names = [«LIMIT»: "a"]\n'],
])("%s: a constant is used as the key of a map", (path, text) => expectMarked("LIMIT", { [path]: text }));

test.each([
  ["a.js", "(function () {\n  mixin(A.prototype, { go() { this.‹reset›(); }, reset: function () {} });\n})();\n"],
  ["a.js", "(function () {\n  mixin(A.prototype, { 'reset': () => {} });\n})();\nload().‹reset›();\n"],
  ["a.js", "function add(api) {\n  api.reset = function () {};\n}\nload().‹reset›();\n"],
  ["a.lua", "local function add(api)\n  function api.reset() end\nend\nload().‹reset›()\n"],
])("%s: a function that is made a property inside another may be called from anywhere", (path, text) =>
  expectMarked("reset", { [path]: text }),
);

test.each([
  [
    {
      "go.mod": "module m\n",
      "b/b.go": "package b\ntype Box struct{}\n",
      "a.go": 'package a\nimport "m/b"\ntype A struct { One b.«Box» }\n',
    },
  ],
  [{ "src/b.rs": "pub struct Box {}\n", "src/lib.rs": "mod b;\nstruct A { one: b::«Box» }\n" }],
  [
    {
      "b.ts": "export class Box {}\n",
      "a.ts": 'import * as b from "./b";\ninterface A { one: b.«Box» }\nclass C { two = b.«Box» }\n',
    },
  ],
  [{ "a.cpp": "namespace b { struct Box {}; }\nstruct A { b::«Box» one; };\n" }],
  [{ "a.swift": "protocol Box {}\nfunc put<T: «Box»>(a: T) {}\n" }],
])("a qualified type of a field, or a bound, is a use and no declaration: %#", (files) => expectMarked("Box", files));

test("calls of a method that only a macro defines are counted beside a function of its name", async () => {
  using code = navigator({
    "src/lib.rs": "make! { pub fn drain_all(&self) {} }\nfn run(a: impl Any) { other().drain_all(); }\n",
    "tests/a.rs": "fn drain_all() {}\n",
  });
  expect((await code.refs("drain_all")).warnings.join()).toMatch(/1 time as a method.*src\/lib\.rs/);
});
