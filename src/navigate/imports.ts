/** What a file imports, and how likely another file is to be the source. No build settings are read: paths decide. */
import { posix } from "node:path";
import type { Range } from "./uses.ts";

export interface Import extends Range {
  /** The module's path, from the root if the statement gives a relative one. */
  segments: string[];
  relative: boolean;
  /** From each name that the statement brings into the file to its name at the source. */
  names: Map<string, string>;
  /** The names that stand for a whole module. */
  namespaces: string[];
  /** It brings in names that it does not list. */
  wildcard: boolean;
  /** It passes its names on to other files. */
  exported: boolean;
}

const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/gu;
const KEYWORDS = new Set("import export from type use using pub static function const as require await".split(" "));
const INDEX_FILES = ["index", "__init__", "mod", "lib"];

const withoutExtension = (path: string) => path.replace(/(?:\.d)?\.[a-z]{1,5}$/, "");
const segmentsOf = (path: string) => path.replaceAll("-", "_").split("/").filter(Boolean);
const wordsOf = (text: string) => (text.match(WORD) ?? []).filter((word) => !KEYWORDS.has(word));

function namesOf(list: string): Map<string, string> {
  const names = new Map<string, string>();
  for (const item of list.split(/[,{}()]/)) {
    const [source = "", alias] = item.split(/\sas\s|:\s/);
    const original = wordsOf(source).at(-1);
    const local = wordsOf(alias ?? "")[0] ?? original;
    if (local) names.set(local, original && original !== "default" ? original : local);
  }
  return names;
}

/** `import a from "./b"`, `#include "b.h"`, Go's `"host/b"` */
function quotedImport(before: string, module: string, path: string, language: string) {
  const relative = module.startsWith(".") || before.startsWith("require_relative");
  const bare =
    language === "go" ? module.replace(/\/v\d+$/, "") : module.replace(/\.(?:[cm]?[jt]sx?|h\w*|rb|\w*sh)$/, "");
  const segments = segmentsOf(relative ? posix.join(posix.dirname(path), bare) : bare);
  if (language === "go") {
    const name = before.trim() || posix.basename(bare);
    return { segments, relative, names: new Map([[name, name]]), namespaces: [name], wildcard: name === "." };
  }
  const listsNames = language === "javascript" || language === "typescript";
  const namespaces = listsNames ? wordsOf(before.split("{")[0] ?? "") : [];
  return { segments, relative, names: namesOf(listsNames ? before : ""), namespaces, wildcard: !listsNames };
}

function pythonImport(statement: string, path: string) {
  const [, dots = "", module, list = statement] = /^from\s+(\.*)([\w.]*)\s+import\b(.*)/s.exec(statement) ?? [];
  const names = namesOf(list);
  const written = module?.split(".") ?? wordsOf(statement.split(/\sas\s/)[0] ?? "");
  const folder = dots && posix.join(path, "../".repeat(dots.length));
  const segments = segmentsOf(posix.join(folder, ...written)).filter((segment) => segment !== ".");
  if (module === undefined && written[0] && !statement.includes(" as ")) names.set(written[0], written[0]);
  const namespaces = module === undefined ? [...names.keys()] : [];
  return { segments, relative: dots !== "", names, namespaces, wildcard: list.includes("*") };
}

/** `use a::b::{c, d}`, `import a.b.C`, `using A.B` */
function dottedImport(statement: string, language: string) {
  const wildcard = statement.includes("*") || language === "csharp" || language === "swift";
  const names = namesOf(language === "csharp" || language === "swift" ? "" : statement);
  const words = wordsOf(statement.split(/\sas\s/)[0] ?? "");
  return { segments: words, relative: false, names, namespaces: [], wildcard };
}

export function parseImport(text: string, range: Range, path: string, language: string): Import[] {
  const statement = text.slice(range.start, range.end).replace(/\s(?:\/\/|# ).*/g, "");
  const common = { ...range, exported: /^(?:export|pub)\b/.test(statement) };
  const quoted = /["'<]([^"'<>\n]+)["'>]/.exec(statement);
  if (quoted)
    return [{ ...common, ...quotedImport(statement.slice(0, quoted.index), quoted[1] ?? "", path, language) }];
  if (language === "python") return [{ ...common, ...pythonImport(statement, path) }];
  if (language !== "javascript" && language !== "typescript")
    return [{ ...common, ...dottedImport(statement, language) }];
  // `export { a as b }` renames as an import from the file itself would.
  return statement.includes(" as ")
    ? [{ ...common, ...quotedImport(statement, `./${posix.basename(path)}`, path, language) }]
    : [];
}

function commonPrefix(a: string[], b: string[]): number {
  const differs = a.findIndex((segment, i) => segment !== b[i]);
  return differs === -1 ? a.length : differs;
}

/** The number of leading folders that two files share. */
export function sharedFolders(a: string, b: string): number {
  return commonPrefix(a.split("/").slice(0, -1), b.split("/").slice(0, -1));
}

/** The import names this very file. */
export const EXACT = 1000;
/** Words that say an import is of the project's own code, but not which. */
const OWN_CODE = ["crate", "super", "self", "@", "~", "#"];
/** Folders so common that sharing one with a module's path means nothing. */
const COMMON_FOLDERS = ["java", "kotlin", "com", "org"];

/** Higher for a likelier source of the import; 0 if the import seems to be of something outside the project. */
export function affinity({ segments, relative }: Import, path: string, projectName: string): number {
  const file = segmentsOf(withoutExtension(path));
  const module = INDEX_FILES.includes(file.at(-1) ?? "") && segments.at(-1) !== file.at(-1) ? file.slice(0, -1) : file;
  const wanted = segments.filter((segment) => segment !== ".");
  // A relative import may pass a name on from anywhere, most likely from nearby.
  if (relative) return module.join("/") === wanted.join("/") ? EXACT : 1 + commonPrefix(wanted, file);
  const places = [...segmentsOf(projectName), ...file].map((segment) => segment.toLowerCase());
  const shared = wanted.filter((word) => !COMMON_FOLDERS.includes(word) && places.includes(word.toLowerCase())).length;
  const own = OWN_CODE.includes(wanted[0] ?? "") ? 1 : 0;
  // `std::fmt` is not the project's fmt.rs, nor `os.path` its path.py.
  if (["std", "core", "alloc", "java", "javax", "os"].includes(wanted[0] ?? "") && !places.includes(wanted[0] ?? ""))
    return 0;
  const tail = wanted.slice(own);
  if (tail.length > 0 && `/${module.join("/")}`.endsWith(`/${tail.join("/")}`)) return EXACT;
  const folderMatches = shared > 0 && wanted.at(-1) === places.at(-2);
  return own + shared + (folderMatches ? 1 : 0);
}
