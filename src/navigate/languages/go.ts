import { posix } from "node:path";
import { folderOf, joined, nearestTo, type ProjectFiles, perRequest } from "../project-files.ts";
import { type Dialect, type Header, type Origin, type Source, unquoted } from "../source.ts";
import type { Expression } from "../syntax/expression.ts";
import { bind, headerOf } from "../syntax/header.ts";
import { field, type Syntax, words } from "../syntax/tree.ts";

function importSpec(statement: Syntax, source: Source, header: Header): void {
  const path = unquoted(source, field(statement, "path"));
  const value: Expression = { op: "module", path, at: statement.start };
  const alias = field(statement, "name");
  const usual = posix.basename(path.replace(/[/.]v\d+$/, "")).replace(/^go-|[-.]go$/g, "");
  if (alias && alias.type !== "dot") bind(source, header, statement, alias, value);
  else header.imports.push({ name: alias ? "*" : usual, value, statement });
}

/** Longest path first, since one module may lie inside another. */
const modulesOf = perRequest((files) =>
  files
    .endingIn("go.mod")
    .map((path) => ({ folder: folderOf(path), name: /^module\s+"?([^\s"]+)/m.exec(files.read(path))?.[1] ?? "" }))
    .sort((a, b) => b.name.length - a.name.length),
);

function findModule(files: ProjectFiles, from: string, path: string): Origin[] {
  const homes = modulesOf(files).filter(({ name }) => `${path}/`.startsWith(`${name}/`));
  const [home] = nearestTo(
    from,
    homes.filter(({ name }) => name === homes[0]?.name),
    ({ folder }) => `${folder}/`,
  );
  if (home) return [{ is: "module", path: joined(home.folder, `.${path.slice(home.name.length)}`) }];
  if (modulesOf(files).some(({ folder }) => !folder || from.startsWith(`${folder}/`))) return [{ is: "outside" }];
  // The go.mod lies above the root, or there is none: the longest end of the path that is a folder here.
  const steps = path.split("/");
  const tails = steps.slice(1).map((_, i) => steps.slice(i + 1).join("/"));
  const folder =
    tails.find((tail) => files.hasFolder(tail)) ?? (steps.length > 1 && steps.at(-1) === files.name ? "" : undefined);
  if (folder === undefined) return [{ is: "outside" }];
  return steps[0]?.includes(".")
    ? [{ is: "module", path: folder }]
    : [{ is: "module", path: folder }, { is: "unknown" }];
}

const packageNameOf = perRequest((files, folder) => {
  const path = files.below(folder).find((one) => folderOf(one) === folder && /(?<!_test)\.go$/.test(one));
  return path && /^package (\w+)/m.exec(files.read(path))?.[1];
});

export const go: Dialect = {
  family: "go",
  reach: "folder",
  openTypes: true,
  builtins:
    words(`append bool byte cap clear close complex copy delete error float32 float64 int int8 int16 int32 int64 len
    make max min new panic print println recover rune string uint uint8 uint16 uint32 uint64 uintptr`),
  statements: { import_spec: importSpec },
  findModule,
  /** A package need not be named like its folder. */
  findUnimported(files, source, name) {
    const origins = headerOf(source).imports.flatMap(({ value }) =>
      value.op === "module" ? findModule(files, source.path, value.path) : [],
    );
    const named = origins.filter((origin) => origin.is === "module" && packageNameOf(files, origin.path) === name);
    return named.length > 0 ? named : undefined;
  },
};
