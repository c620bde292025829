import { posix } from "node:path";
import { folderOf, joined, nearestTo, type ProjectFiles } from "../project-files.ts";
import { type Dialect, type Header, type Module, type Origin, perSource, type Source, textOf } from "../source.ts";
import { type Expression, member } from "../syntax/expression.ts";
import { bind, namesBelow } from "../syntax/header.ts";
import { scopeAround } from "../syntax/locals.ts";
import { COMPREHENSIONS, FUNCTIONS } from "../syntax/roles.ts";
import { child, descendants, field, type Syntax, words } from "../syntax/tree.ts";

/** The module at a dotted name. Each of its names is noted as meaning the module up to it. */
function moduleAt(source: Source, header: Header, written: Syntax | undefined): Expression {
  const upTo = (end = 0): Expression => ({
    op: "module",
    path: source.text.slice(written?.start, end).replace(/\s/g, ""),
    at: end,
  });
  for (const name of namesBelow(written)) header.written.set(name.start, upTo(name.end));
  return upTo(written?.end);
}

const listed = (node: Syntax) => node.children.filter((part) => part.field === "name");

function importStatement(node: Syntax, source: Source, header: Header): void {
  for (const part of listed(node)) {
    const alias = field(part, "alias");
    const module = moduleAt(source, header, alias ? field(part, "name") : part);
    const [first] = namesBelow(part);
    bind(source, header, node, alias ?? first, (!alias && first && header.written.get(first.start)) || module);
  }
}

function importFrom(statement: Syntax, source: Source, header: Header): void {
  const module = moduleAt(source, header, field(statement, "module_name"));
  if (child(statement, "wildcard_import")) header.imports.push({ name: "*", value: module, statement });
  for (const part of listed(statement)) {
    const [name, alias = name] = namesBelow(part);
    const value = member(module, textOf(source, name));
    if (name) header.written.set(name.start, value);
    bind(source, header, statement, alias, value);
  }
}

const ENDINGS = ["/__init__.py", ".py", "/__init__.pyi", ".pyi"];

function moduleIn(files: ProjectFiles, base: string): Module | undefined {
  const path = ENDINGS.map((ending) => (base + ending).replace(/^\//, "")).find((one) => files.has(one));
  return path || files.hasFolder(base) ? { is: "module", path: path ?? base } : undefined;
}

function findModule(files: ProjectFiles, from: string, written: string): Origin[] {
  const dots = written.length - written.replace(/^\.+/, "").length;
  const steps = written.slice(dots).split(".").filter(Boolean);
  if (dots > 0) return [moduleIn(files, joined(from, "../".repeat(dots), ...steps)) ?? { is: "unknown" }];
  const [top = ""] = steps;
  const isPackage = (folder: string) => files.has(joined(folder, "__init__.py"));
  // The folders in which the first name is a module or a package, and that are not packages themselves.
  const places = [...files.endingIn(`${top}.py`), ...files.endingIn(`${top}.pyi`), ...files.foldersEndingIn(top)];
  const roots = [...new Set(places.map(folderOf))].filter((root) => !root || !isPackage(root));
  const found = roots.flatMap((root) => {
    const module = moduleIn(files, joined(root, ...steps));
    const isOnPath = `/${from}`.startsWith(root ? `/${root}/` : "/") || /^(?:src|lib)$/.test(posix.basename(root));
    const isPlainFolder = module && !files.has(module.path);
    return module ? { module, rank: (isOnPath || isPackage(joined(root, top)) ? 2 : 0) + (isPlainFolder ? 0 : 1) } : [];
  });
  const rank = Math.max(...found.map((one) => one.rank));
  const best = nearestTo(
    from,
    found.flatMap((one) => (one.rank === rank ? one.module : [])),
    ({ path }) => path,
  );
  if (rank >= 2) return best;
  // The root may be the package itself, and a script may import a neighbour inside one.
  const inside =
    top === files.name.replaceAll("-", "_") && isPackage("") ? moduleIn(files, steps.slice(1).join("/")) : undefined;
  if (inside) return [inside];
  const guesses = best.length > 0 ? best : [moduleIn(files, joined(folderOf(from), ...steps)) ?? []].flat();
  return guesses.length > 0 || roots.some((root) => isPackage(joined(root, top)))
    ? [...guesses, { is: "unknown" }]
    : [{ is: "outside" }];
}

/** The names that `global` and `nonlocal` take from outside, with their functions. */
const borrowed = perSource((source) =>
  /\b(?:global|nonlocal) /.test(source.text)
    ? descendants(source.root).filter(
        ({ parent }) => parent?.type === "global_statement" || parent?.type === "nonlocal_statement",
      )
    : [],
);

export const python: Dialect = {
  family: "python",
  reach: "nowhere",
  dynamic: true,
  hoists: true,
  builtins:
    words(`abs all any bool bytes callable dict dir enumerate filter float format frozenset getattr hasattr hash id
    input int isinstance iter len list map max min next object open print property range repr reversed round set setattr
    sorted str sum super tuple type vars zip Exception KeyError RuntimeError TypeError ValueError`),
  statements: { import_statement: importStatement, import_from_statement: importFrom },
  findModule,
  findSubmodule: (files, { path }, name) =>
    files.hasFolder(path) || /(?:^|\/)__init__\.pyi?$/.test(path)
      ? moduleIn(files, joined(files.hasFolder(path) ? path : folderOf(path), name))
      : undefined,
  roleOf(name, source) {
    const holder = name.parent;
    if (holder?.type === "tuple" && holder.parent?.type === "as_pattern_target") return "wrapper";
    if (holder?.type !== "assignment" || name.field !== "left") return undefined;
    const isBorrowed = borrowed(source).some(
      (one) => textOf(source, one) === textOf(source, name) && scopeAround(source, one) === scopeAround(source, name),
    );
    return isBorrowed ? "write" : "assignment";
  },
  isScope: ({ type }) => FUNCTIONS.has(type) || COMPREHENSIONS.has(type),
};
