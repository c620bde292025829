/** The one table of languages. It loads no parser, so any command may import it. */

interface Language {
  extensions: string;
  /** Whole file names, in lower case. */
  files?: string;
  /** Programs that a shebang line may name. */
  interpreters?: string;
  /** Names that users give besides its own and its extensions. */
  aliases?: string;
  /** The asset that holds its tree-sitter grammar. */
  grammar?: string;
}

const vscode = (name: string) => `@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`;
const repomix = (name: string) => `@repomix/tree-sitter-wasms/out/tree-sitter-${name}.wasm`;
const community = (name: string) => `@tree-sitter-grammars/tree-sitter-${name}/tree-sitter-${name}.wasm`;

const LANGUAGES: Record<string, Language> = {
  bash: {
    extensions: "sh bash zsh ksh bats",
    files: ".bashrc .bash_profile .bash_aliases .profile .zshrc .zprofile pkgbuild",
    interpreters: "sh bash zsh ksh dash ash bats",
    aliases: "shell",
    grammar: vscode("bash"),
  },
  c: { extensions: "c h", grammar: repomix("c") },
  cpp: { extensions: "cpp cc cxx c++ hpp hh hxx h++ ipp tpp inl cppm ixx cu cuh ino", grammar: repomix("cpp") },
  csharp: { extensions: "cs csx", aliases: "c# c-sharp c_sharp", grammar: vscode("c-sharp") },
  dart: { extensions: "dart", grammar: repomix("dart") },
  elixir: { extensions: "ex exs", interpreters: "elixir", grammar: "tree-sitter-elixir/tree-sitter-elixir.wasm" },
  go: { extensions: "go", aliases: "golang", grammar: vscode("go") },
  java: { extensions: "java", grammar: vscode("java") },
  javascript: { extensions: "js jsx mjs cjs", interpreters: "node nodejs", grammar: vscode("javascript") },
  kotlin: { extensions: "kt kts", interpreters: "kotlin", grammar: community("kotlin") },
  lua: { extensions: "lua", interpreters: "lua luajit", grammar: community("lua") },
  php: { extensions: "php phtml", interpreters: "php", grammar: vscode("php") },
  python: {
    extensions: "py pyi pyw",
    files: "sconstruct sconscript",
    interpreters: "python pypy uv",
    grammar: vscode("python"),
  },
  ruby: {
    extensions: "rb rake gemspec ru",
    files: "rakefile gemfile guardfile podfile vagrantfile brewfile fastfile",
    interpreters: "ruby jruby",
    grammar: vscode("ruby"),
  },
  rust: { extensions: "rs", grammar: vscode("rust") },
  scala: { extensions: "scala sbt sc", interpreters: "scala", grammar: "tree-sitter-scala/tree-sitter-scala.wasm" },
  swift: { extensions: "swift", interpreters: "swift", grammar: repomix("swift") },
  typescript: { extensions: "ts tsx mts cts", interpreters: "bun deno tsx ts-node", grammar: vscode("typescript") },
  zig: { extensions: "zig", grammar: community("zig") },

  assembly: { extensions: "asm s" },
  astro: { extensions: "astro" },
  awk: { extensions: "awk", interpreters: "awk gawk" },
  batch: { extensions: "bat cmd" },
  clojure: { extensions: "clj cljs cljc" },
  cmake: { extensions: "cmake", files: "cmakelists.txt" },
  css: { extensions: "css scss sass less" },
  dockerfile: { extensions: "dockerfile", files: "dockerfile containerfile", aliases: "docker" },
  elm: { extensions: "elm" },
  erlang: { extensions: "erl hrl", interpreters: "escript" },
  fish: { extensions: "fish", interpreters: "fish" },
  fortran: { extensions: "f f77 f90 f95 f03" },
  fsharp: { extensions: "fs fsi fsx", aliases: "f#" },
  graphql: { extensions: "graphql gql" },
  groovy: { extensions: "groovy gradle", files: "jenkinsfile", interpreters: "groovy" },
  haskell: { extensions: "hs", interpreters: "runhaskell" },
  julia: { extensions: "jl", interpreters: "julia" },
  lisp: { extensions: "lisp el scm rkt" },
  make: { extensions: "mk mak", files: "makefile gnumakefile makefile.am makefile.in justfile", aliases: "makefile" },
  nim: { extensions: "nim" },
  nix: { extensions: "nix" },
  objc: { extensions: "m mm", aliases: "objective-c objectivec" },
  ocaml: { extensions: "ml mli" },
  perl: { extensions: "pl pm", interpreters: "perl" },
  powershell: { extensions: "ps1 psm1", interpreters: "pwsh" },
  protobuf: { extensions: "proto" },
  razor: { extensions: "razor cshtml", aliases: "blazor" },
  r: { extensions: "r", interpreters: "rscript" },
  shader: { extensions: "glsl hlsl wgsl vert frag metal" },
  solidity: { extensions: "sol" },
  sql: { extensions: "sql" },
  starlark: { extensions: "bzl bazel star" },
  svelte: { extensions: "svelte" },
  tcl: { extensions: "tcl", interpreters: "tclsh" },
  terraform: { extensions: "tf hcl" },
  verilog: { extensions: "v sv svh" },
  vim: { extensions: "vim" },
  visualbasic: { extensions: "vb vbs" },
  vue: { extensions: "vue" },
};

export const PARSER_ASSET = "web-tree-sitter/web-tree-sitter.wasm";

/** `<T>x` is a cast in .ts and an element in .tsx, so TypeScript takes two grammars. */
const TSX_GRAMMAR = vscode("tsx");

export const GRAMMAR_ASSETS: string[] = [
  PARSER_ASSET,
  TSX_GRAMMAR,
  ...Object.values(LANGUAGES).flatMap((language) => language.grammar ?? []),
];

function indexBy(column: Exclude<keyof Language, "grammar">): Map<string, string> {
  const rows = Object.entries(LANGUAGES);
  return new Map(rows.flatMap(([name, language]) => language[column]?.split(" ").map((key) => [key, name]) ?? []));
}

const BY_EXTENSION = indexBy("extensions");
const BY_FILE = indexBy("files");
const BY_INTERPRETER = indexBy("interpreters");
const BY_ALIAS = indexBy("aliases");

/** The languages of documents and data, which extract/ names. */
const DOCUMENT_ALIASES = new Map(
  Object.entries({ yml: "yaml", adoc: "asciidoc", jsonl: "json", md: "markdown", htm: "html" }),
);

const LOOKS_LIKE_CPP =
  /^[ \t]*(?:namespace(?: \w+)?\s?\{|template ?<|class \w+\s?[:{;]|(?:public|private|protected):|#include <[a-z_]+>)|\bstd::\w/m;

function shebangLanguage(text: string): string | undefined {
  if (!text.startsWith("#!")) return undefined;
  const [line = ""] = text.slice(2, 200).toLowerCase().split("\n");
  const programs = line.split(/\s+/).map((word) => word.slice(word.lastIndexOf("/") + 1).replace(/[\d.]+$/, ""));
  return programs.map((program) => BY_INTERPRETER.get(program)).find(Boolean);
}

/** The programming language of a file, or null for prose and data. */
export function languageOf(path: string, text: string): string | null {
  const name = path.slice(path.lastIndexOf("/") + 1).toLowerCase();
  const extension = name.includes(".") ? name.slice(name.lastIndexOf(".") + 1) : "";
  if (extension === "h" && LOOKS_LIKE_CPP.test(text)) return "cpp";
  const known = BY_FILE.get(name) ?? BY_EXTENSION.get(extension) ?? shebangLanguage(text);
  return known ?? (/^dockerfile\.(?!md$|txt$)/.test(name) ? "dockerfile" : null);
}

/** The table's name for what a user calls a language. An unknown name comes back in lower case. */
export function canonicalLanguage(name: string): string {
  const key = name.trim().toLowerCase();
  return Object.hasOwn(LANGUAGES, key)
    ? key
    : (BY_ALIAS.get(key) ?? BY_EXTENSION.get(key) ?? DOCUMENT_ALIASES.get(key) ?? key);
}

/** The asset with the grammar for a file, if its language has one. */
export function grammarAsset(language: string, path: string): string | undefined {
  return language === "typescript" && /\.tsx$/i.test(path) ? TSX_GRAMMAR : LANGUAGES[language]?.grammar;
}
