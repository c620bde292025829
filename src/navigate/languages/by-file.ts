/** Languages whose imports name a file, or that need none. */
import { isLuaImport } from "../../chunk/code/rules/lua.ts";
import { isZigImport } from "../../chunk/code/rules/zig.ts";
import { folderOf, joined, nearestTo, type ProjectFiles, perRequest } from "../project-files.ts";
import { type Dialect, type Header, type Origin, type Source, textOf, unquoted } from "../source.ts";
import type { Expression } from "../syntax/expression.ts";
import { finalName, valueFrom } from "../syntax/expressions.ts";
import { bind } from "../syntax/header.ts";
import { isName } from "../syntax/roles.ts";
import { child, descendants, field, partsOf, type Syntax, words } from "../syntax/tree.ts";

/** The file beside the importing one; else the nearest whose path ends so. */
function findFile(files: ProjectFiles, from: string, paths: string[]): Origin[] {
  const beside = paths.map((path) => joined(folderOf(from), path)).filter((path) => files.has(path));
  const found =
    beside.length > 0
      ? beside
      : nearestTo(
          from,
          paths.flatMap((path) => files.endingIn(path)),
          (path) => path,
        );
  return found.length > 0 ? found.map((path) => ({ is: "module", path })) : [{ is: "outside" }];
}

function include(header: Header, statement: Syntax, path: string): void {
  header.imports.push({ name: "*", value: { op: "module", path, at: statement.start }, statement });
}

export const c: Dialect = {
  family: "c",
  reach: "everywhere",
  implicitSelf: true,
  openTypes: true,
  spaces: ["type"],
  self: ["this"],
  statements: {
    preproc_include: (node, source, header) => include(header, node, unquoted(source, field(node, "path"))),
  },
  findModule: (files, from, path) => findFile(files, from, [path]),
  findUnimported: (_files, _source, name) => (name === "std" ? [{ is: "outside" }] : undefined),
  roleOf: ({ parent }) =>
    parent?.type === "using_declaration" ? "import" : parent?.type === "preproc_params" ? "binding" : undefined,
  isScope: ({ type }) => (type === "preproc_function_def" ? true : undefined),
};

export const swift: Dialect = {
  family: "swift",
  reach: "everywhere",
  implicitSelf: true,
  openTypes: true,
  spaces: ["type"],
  self: ["self", "Self"],
  super: "super",
};

export const ruby: Dialect = {
  family: "ruby",
  reach: "everywhere",
  implicitSelf: true,
  openTypes: true,
  dynamic: true,
  self: ["self"],
  statements: {
    call(node, source, header) {
      const path = child(field(node, "arguments"), "string");
      if (path && /^require(?:_relative)?$/.test(textOf(source, field(node, "method"))))
        include(header, node, unquoted(source, path));
    },
  },
  findModule: (files, from, path) => findFile(files, from, [`${path}.rb`]),
  roleOf: ({ parent, field, type }) =>
    parent?.type === "assignment" && field === "left" && type !== "constant" ? "assignment" : undefined,
};

export const bash: Dialect = {
  family: "bash",
  reach: "everywhere",
  statements: {
    command(node, source, header) {
      const file = /^(?:source|\.) .*?([\w.-]+)["']?$/.exec(
        source.text.slice(node.start, Math.min(node.end, node.start + 200)),
      )?.[1];
      if (file) include(header, node, file);
    },
  },
  findModule: (files, from, path) => findFile(files, from, [path]),
};

export const lua: Dialect = {
  family: "lua",
  reach: "everywhere",
  listsExports: true,
  openTypes: true,
  dynamic: true,
  builtins: words("coroutine debug io math os package string table utf8"),
  statements: {
    assignment_statement(node, source, header) {
      const values = partsOf(child(node, "expression_list"));
      for (const [i, name] of partsOf(node.children[0]).entries()) {
        const value = values[i];
        if (
          isName(name) &&
          value &&
          value.type !== "table_constructor" &&
          isLuaImport(textOf(source, name), textOf(source, value))
        )
          bind(source, header, node, name, valueFrom(source, value));
      }
    },
    return_statement(statement, source, header) {
      if (statement.parent === source.root)
        header.exports.push({ name: "=", value: valueFrom(source, statement.children[0]?.children[0]), statement });
    },
  },
  findModule: (files, from, name) =>
    findFile(
      files,
      from,
      [".lua", "/init.lua"].map((ending) => name.replaceAll(".", "/") + ending),
    ),
  roleOf({ parent, field, start }) {
    // In `{ [a] = 1 }` the key is a value.
    if (parent?.type === "field" && field === "name" && start > parent.start) return "read";
    const holder = parent?.type === "variable_list" ? parent.parent : undefined;
    const declares =
      [holder?.type, holder?.parent?.type].includes("variable_declaration") || holder?.type === "for_generic_clause";
    return declares ? "binding" : undefined;
  },
};

export const zig: Dialect = {
  family: "zig",
  reach: "nowhere",
  statements: {
    variable_declaration(node, source, header) {
      const [name, value] = partsOf(node);
      if (
        name &&
        value &&
        name.start > node.start &&
        (finalName(value) || value.type === "builtin_function") &&
        isZigImport(textOf(source, name), textOf(source, value))
      )
        bind(source, header, node, name, valueFrom(source, value));
    },
  },
  /** Any module but a file or the compiler's own is named in build.zig, which is a program. */
  findModule: (files, from, path) =>
    path.endsWith(".zig")
      ? findFile(files, from, [path])
      : [{ is: path === "std" || path === "builtin" ? "outside" : "unknown" }],
  roleOf(name) {
    const holder = name.parent;
    if (holder?.type !== "variable_declaration" || name !== holder.children[0]) return undefined;
    return name.field === "first" ? "write" : "binding";
  },
};

const dartPackages = perRequest((files) =>
  Map.groupBy(files.endingIn("pubspec.yaml"), (path) => /^name:\s*["']?(\w+)/m.exec(files.read(path))?.[1]),
);

/** An `export` and a `part` pass on what they bring in, as every import here is taken to. */
function dartImport(node: Syntax, source: Source, header: Header): void {
  const path = unquoted(
    source,
    descendants(node).find(({ type }) => type === "string_literal"),
  );
  const value: Expression = { op: "module", path, at: node.start };
  const prefix = child(node, "identifier");
  if (prefix) bind(source, header, node, prefix, value);
  else include(header, node, path);
  for (const name of partsOf(child(node, "combinator")))
    header.written.set(name.start, { op: "member", of: value, name: textOf(source, name), space: "any" });
}

export const dart: Dialect = {
  family: "dart",
  reach: "everywhere",
  implicitSelf: true,
  openTypes: true,
  self: ["this"],
  super: "super",
  statements: { import_specification: dartImport, library_export: dartImport, part_directive: dartImport },
  findModule(files, from, uri) {
    const [, name, below = ""] = /^package:([^/]+)\/(.*)/.exec(uri) ?? [];
    const paths = name
      ? (dartPackages(files).get(name) ?? []).map((manifest) => joined(folderOf(manifest), "lib", below))
      : [joined(folderOf(from), uri)];
    if (uri.startsWith("dart:") || paths.length === 0)
      return [{ is: dartPackages(files).size > 0 || !name ? "outside" : "unknown" }];
    return paths.map((path) => ({ is: "module", path }));
  },
  /** A chain is a flat run of parts, so what follows a name tells its role. */
  roleOf(name, { text }) {
    const holder = name.parent;
    if (holder?.type === "formal_parameter" && name.type === "identifier") return "binding";
    if (holder?.type === "initialized_identifier" && name.field === "first") return "binding";
    if (holder?.type === "label" && holder.parent?.type === "named_argument") return "key";
    if (name.type !== "identifier" || name.field === "name" || holder?.type === "catch_parameters") return undefined;
    const after = text.slice(name.end, name.end + 80);
    return /^(?:<[\w<>?, ]*>)?\(/.test(after) ? "call" : /^\s*=(?![=>])/.test(after) ? "write" : "read";
  },
  isScope: ({ type }) => (type.endsWith("_signature") ? true : undefined),
};
