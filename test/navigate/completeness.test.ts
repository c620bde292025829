/** Each occurrence of a name is resolved, listed as uncertain, or counted in a warning that names its file. */
import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { navigator } from "./navigator.ts";

/** NAME stands for the name. `head` defines or imports it, and every other line is a statement that holds it. */
const C_LIKE = [
  "NAME(1);",
  "f(NAME);",
  "x = NAME(NAME(2));",
  "if (NAME(3)) {}",
  "// NAME",
  "/* a NAME */",
  'f("NAME");',
];
const SCRIPT = [...C_LIKE, "f(`${NAME}`);", "f({ NAME });", "f(...NAME());", "x.NAME();", "f(/NAME/);"];
const LANGUAGES = {
  ts: ["export function NAME() {}", 'import { NAME } from "./a";', "", [...SCRIPT, "let t: typeof NAME;"]],
  jsx: ["export function NAME() {}", 'import { NAME } from "./a";', "", [...SCRIPT, "f(<p a={NAME}>NAME</p>);"]],
  py: [
    "def NAME(): pass",
    "from a import NAME",
    "",
    ["NAME(1)", 'f"{NAME()}"', "@NAME\ndef g(): pass", "# NAME", "x.NAME"],
  ],
  go: [
    "package a\nfunc NAME() {}",
    "package a\nfunc g() {",
    "}",
    ["NAME(1)", "defer NAME()", "f(T{a: NAME})", "// NAME"],
  ],
  rs: ["pub fn NAME() {}", "fn g() {", "}", [...C_LIKE, 'println!("{}", NAME());', "a::NAME::<u8>();"]],
  c: ["void NAME(void) {}", "void g(void) {", "}", [...C_LIKE, "#define M(a) NAME(a)", "#if 0\nNAME();\n#endif"]],
  cpp: ["void NAME() {}", "void g() {", "}", [...C_LIKE, "auto p = &NAME;", "::NAME<int>();"]],
  java: [
    "class A { static void NAME() {} }",
    "class B extends A { void g() {",
    "} }",
    [...C_LIKE.filter((line) => line !== "f(NAME);"), "f(A::NAME);"],
  ],
  cs: ["class A { static void NAME() {} }", "class B : A { void G() {", "} }", [...C_LIKE, 'f($"{NAME()}");']],
  kt: ["fun NAME() {}", "fun g() {", "}", [...C_LIKE, "f(::NAME)", 'f("${NAME()}")']],
  swift: ["func NAME() {}", "func g() {", "}", [...C_LIKE, 'f("\\(NAME())")']],
  scala: ["def NAME() = 1", "def g() = {", "}", [...C_LIKE, 'f(s"${NAME()} $NAME")']],
  dart: ["void NAME() {}", "import 'a.dart';\nvoid g() {", "}", [...C_LIKE, "f('${NAME()} $NAME');"]],
  zig: [
    "pub fn NAME() void {}",
    'const a = @import("a.zig");\nfn g() void {',
    "}",
    ["a.NAME();", "f(&a.NAME);", "// NAME"],
  ],
  php: ["<?php function NAME() {}", "<?php", "", [...C_LIKE, "array_map('NAME', $a);", "\\NAME();"]],
  rb: ["def NAME; end", "", "", ["NAME", "NAME 1", 'f "#{NAME}"', "send(:NAME)", "f(&:NAME)", "# NAME", "f %w[NAME]"]],
  lua: ["function NAME() end", "", "", ["NAME(1)", "f{ a = NAME }", "-- NAME", "f[[NAME]]"]],
  ex: [
    "defmodule A do\n  def NAME(a), do: a\nend",
    "import A",
    "",
    ["NAME(1)", "f(&A.NAME/1)", "apply(A, :NAME, [])", "# NAME"],
  ],
  sh: ["NAME() { :; }", "", "", ["NAME 1", 'echo "$(NAME)"', "trap NAME EXIT", "# NAME", "cat <<E\nNAME\nE"]],
  vue: ["<script>function NAME() {}</script>", "<template>", "</template>", ["{{ NAME() }}", '<p :a="NAME">NAME</p>']],
};
const UNPARSED = ["x.pl", "x.hs", "x.erb", "x.unheard", "x.md", "x.yaml", "x.html", "Makefile"];
const NOISE = ["{", "}", "(", ")", '"', "'", "`", "/*", "<", "\\", "#", "@", "=>", "end", "🚀", "\r", "x".repeat(3000)];

const names = fc.constantFrom("target", "parse_HTTP2", "isOn", "the");
const pick = (items) => fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: 8 });

function projects(extension, noise) {
  const [definition, head, tail, statements] = LANGUAGES[extension];
  const users = fc.array(pick([...statements, ...noise]), { minLength: 1, maxLength: 3 });
  return fc.tuple(names, users, fc.subarray(UNPARSED)).map(([name, bodies, unparsed]) => {
    const files = [
      [`a.${extension}`, definition],
      ...bodies.map((body, i) => [`user${i}.${extension}`, [head, ...body, tail].join("\n")]),
      ...unparsed.map((file) => [file, "call: NAME NAME"]),
    ];
    return {
      name,
      files: Object.fromEntries(files.map(([file, text]) => [file, `${text.replaceAll("NAME", name)}\n`])),
    };
  });
}

/** By file, how many of the occurrences that a plain text search finds are neither listed nor named in a warning. */
async function unaccounted({ name, files }) {
  using code = navigator(files);
  const reply = await code.refs(name, { all: true });
  const warned = [...reply.warnings.join("\n").matchAll(/(\S+) \((\d+)\)/g)];
  const counts = Object.entries(files).map(([file, text]) => {
    const listed = [...reply.definitions, ...reply.results].filter((one) => one.file === file).length;
    const counted = warned.reduce((sum, [, path, count]) => sum + (path === file ? Number(count) : 0), 0);
    return (text.match(new RegExp(String.raw`\b${name}\b`, "g"))?.length ?? 0) - listed - counted;
  });
  expect(Math.min(...counts)).toBeGreaterThanOrEqual(0);
  return { count: counts.reduce((sum, count) => sum + count), unrelated: reply.unrelated };
}

const RUNS = { seed: 1, numRuns: 4 };

test.each(Object.keys(LANGUAGES))(
  ".%s: with no namesake, all that a text search finds is listed or warned of",
  (extension) =>
    fc.assert(
      fc.asyncProperty(projects(extension, []), async (project) => {
        expect(await unaccounted(project)).toEqual({ count: 0, unrelated: 0 });
      }),
      RUNS,
    ),
);

// Noise can make a namesake: after a stray word, C++'s `target(1);` declares a variable.
test.each(Object.keys(LANGUAGES))(".%s: in code that does not parse, the rest is counted as unrelated", (extension) =>
  fc.assert(
    fc.asyncProperty(projects(extension, NOISE), async (project) => {
      const { count, unrelated } = await unaccounted(project);
      expect(count).toBe(unrelated);
    }),
    RUNS,
  ),
);
