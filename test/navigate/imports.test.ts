import { test } from "bun:test";
import { expectMarked } from "./marked.ts";

const SUM = "export function sum() {}\n";

test.each([
  [
    "a default export, under any name",
    "load",
    {
      "load.ts": "export default function load() {}\n",
      "other.ts": "export default function () {}\n",
      "a.ts": 'import «fetchAll» from "./load";\n«fetchAll»();\n',
      "b.ts": 'import fetchAll from "./other";\nfetchAll();\n',
    },
  ],
  [
    "a default export that is declared first, through a barrel",
    "Store",
    {
      "lib/store.js": "class Store {}\nexport default «Store»;\n",
      "lib/index.js": 'export { default as «Db» } from "./store.js";\n',
      "a.js": 'import { «Db» } from "./lib";\nnew «Db»();\n',
    },
  ],
  [
    "a default export of a module that is loaded late",
    "Page",
    {
      "page.tsx": "export default function Page() {}\n",
      "routes.tsx": 'const Late = lazy(() => import("‹./page›"));\n',
    },
  ],
  [
    "barrels that pass on everything, also in a circle",
    "math/sum.ts:1",
    {
      "math/sum.ts": SUM,
      "other.ts": SUM,
      "math/index.ts": 'export * from "./sum";\nexport * from "../index";\n',
      "index.ts": 'export * from "./math";\nexport * as math from "./math";\n',
      "a.ts": 'import { «sum», math } from ".";\nimport * as other from "./other";\n«sum»(math.«sum», other.sum);\n',
    },
  ],
  [
    "CommonJS",
    "lib/sum.js:1",
    {
      "lib/sum.js": "function sum() {}\nmodule.exports = «sum»;\n",
      "a.js": 'const «add» = require("./lib/sum");\n«add»();\n',
    },
  ],
  [
    "CommonJS with a table of exports",
    "math.js:1",
    {
      "math.js": "function sum() {}\nmodule.exports = { «sum» };\n",
      "a.js": 'const { «sum»: «add» } = require("./math");\nconst math = require("./math");\n«add»(math.«sum»());\n',
    },
  ],
  [
    "the paths of a tsconfig.json with comments, which extends another",
    "src/math.ts:1",
    {
      "config/base.json":
        '{\n  // aliases\n  "compilerOptions": { "baseUrl": "..", "paths": { "@/*": ["src/*"], }, },\n}\n',
      "tsconfig.json": '/* see base */ { "extends": "./config/base" }\n',
      "src/math.ts": SUM,
      "src/pages/math.ts": SUM,
      "src/pages/a.ts": 'import { «sum» } from "@/math";\n«sum»();\n',
      "src/pages/b.ts": 'import { «sum» } from "src/math";\n«sum»();\n',
      "src/pages/c.ts": 'import { sum } from "@/pages/math";\nsum();\n',
    },
  ],
  [
    "an alias that no tsconfig.json explains",
    "sum",
    { "src/math.ts": SUM, "src/a.ts": 'import { ‹sum› } from "~/math";\n‹sum›();\n' },
  ],
  [
    "a package of the workspace, whose manifest names its build",
    "packages/core/src/math.ts:1",
    {
      "packages/core/package.json": '{ "name": "@shop/core", "exports": { "./math": { "import": "./dist/math.js" } } }',
      "packages/core/src/math.ts": SUM,
      "apps/web/package.json": '{ "dependencies": { "@shop/core": "workspace:*", "math": "^1" } }',
      "apps/web/a.ts": 'import { «sum» } from "@shop/core/math";\n«sum»();\n',
      "apps/web/b.ts": 'import { sum } from "math";\nsum();\n',
    },
  ],
  [
    "Python's renamed, relative and wildcard imports",
    "src/shop/money.py:1",
    {
      "src/shop/money.py": "def total(): pass\n",
      "src/shop/stats.py": "def total(): pass\n",
      "src/shop/__init__.py": "from .money import (\n    «total» as «due»,\n)\n",
      "src/shop/a.py": "from . import money, stats\nmoney.«total»(stats.total())\n",
      "b.py": "import shop.money as m\nimport shop\nm.«total»(shop.«due»())\n",
      "c.py": "from shop.money import *\n«total»()\n",
    },
  ],
  [
    "Go's renamed and dot imports, by the module's path",
    "store/a.go:2",
    {
      "go.mod": "module example.com/app\n",
      "store/a.go": "package store\nfunc Open() {}\n",
      "a.go":
        'package main\nimport (\n\tdb "example.com/app/store"\n\t"example.com/other/store"\n)\nfunc a() { db.«Open»(); store.Open() }\n',
      "b.go": 'package main\nimport . "example.com/app/store"\nfunc b() { «Open»() }\n',
    },
  ],
  [
    "Rust's re-exports, and a crate of the workspace",
    "core/src/io.rs:1",
    {
      "core/Cargo.toml": '[package]\nname = "shop-core"\n',
      "core/src/lib.rs": "mod io;\npub mod net { pub fn load() {} }\npub use crate::io::{«load» as «read»};\n",
      "core/src/io.rs": "pub fn load() {}\n",
      "cli/Cargo.toml": '[package]\nname = "cli"\n',
      "cli/src/main.rs": "use shop_core::{net::load, «read»};\nfn main() { «read»(); load(); shop_core::«read»(); }\n",
    },
  ],
  [
    "Rust's variants, imported with a wildcard",
    "apply",
    {
      "src/lib.rs": `enum Rule {
    Upper,
    Lower,
}
use self::Rule::*;
impl Rule {
    fn apply(&self) {}
}
fn f() { Upper.«apply»(); }
`,
    },
  ],
  [
    "Java's static and wildcard imports",
    "a/Money.java:3",
    {
      "a/Money.java": "package shop.a;\npublic class Money {\n  public static int sum() { return 0; }\n}\n",
      "b/Money.java": "package shop.b;\npublic class Money {\n  public static int sum() { return 0; }\n}\n",
      "A.java": "import static shop.a.Money.«sum»;\nclass A { int n = «sum»(); }\n",
      "B.java": "import shop.a.*;\nclass B { int n = Money.«sum»() + shop.b.Money.sum(); }\n",
    },
  ],
  [
    "C#'s aliases, static and global usings",
    "A.cs:3",
    {
      "A.cs": "namespace Shop.A;\npublic class Money {\n  public static int Sum() => 0;\n}\n",
      "B.cs": "namespace Shop.B;\npublic class Money {\n  public static int Sum() => 0;\n}\n",
      "Usings.cs": "global using Shop.A;\n",
      "C.cs":
        "using Cash = Shop.A.Money;\nusing Other = Shop.B.Money;\nclass C { int n = Cash.«Sum»() + Other.Sum(); }\n",
      "D.cs": "using static Shop.A.Money;\nclass D { int n = «Sum»(); }\n",
      "E.cs": "class E { int n = Money.«Sum»(); }\n",
    },
  ],
  [
    "Scala's selectors",
    "a.scala:3",
    {
      "a.scala": "package shop\nobject Money {\n  def sum(a: Int) = a\n}\nobject Stats {\n  def sum(a: Int) = a\n}\n",
      "b.scala": "import shop.Money.{«sum» => «add»}\nimport shop.Stats\nobject B { val n = «add»(Stats.sum(1)) }\n",
    },
  ],
  [
    "Dart's prefixes and packages",
    "lib/money.dart:1",
    {
      "pubspec.yaml": "name: shop\n",
      "lib/money.dart": "int sum() => 0;\n",
      "lib/stats.dart": "int sum() => 0;\n",
      "bin/a.dart":
        "import 'package:shop/money.dart';\nimport '../lib/stats.dart' as stats;\nvoid main() { «sum»(); stats.sum(); }\n",
    },
  ],
  [
    "Lua's require",
    "shop/money.lua:2",
    {
      "shop/money.lua": "local M = {}\nfunction M.sum() end\nreturn M\n",
      "shop/stats.lua": "local M = {}\nfunction M.sum() end\nreturn M\n",
      "a.lua": 'local money = require("shop.money")\nlocal stats = require "shop.stats"\nmoney.«sum»(stats.sum())\n',
    },
  ],
  [
    "Elixir's alias and import",
    "Shop.Money.sum",
    {
      "a.ex": "defmodule Shop.Money do\n  def sum(a), do: a\nend\ndefmodule Shop.Stats do\n  def sum(a), do: a\nend\n",
      "b.ex": `defmodule B do
  alias Shop.{Money, Stats}
  import Shop.Money
  def f(a), do: a |> Money.«sum»() |> Stats.sum() |> «sum»()
end
`,
    },
  ],
  [
    "Zig's @import",
    "money.zig:1",
    {
      "money.zig": "pub fn sum() void {}\n",
      "stats.zig": "pub fn sum() void {}\n",
      "a.zig":
        'const money = @import("money.zig");\nconst stats = @import("stats.zig");\nfn f() void { money.«sum»(); stats.sum(); }\n',
    },
  ],
])("references follow %s", (_, symbol, files) => expectMarked(symbol, files));
