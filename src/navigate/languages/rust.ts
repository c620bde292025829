import { posix } from "node:path";
import { parse } from "smol-toml";
import * as z from "zod";
import { folderOf, foldersAbove, joined, type ProjectFiles, perRequest } from "../project-files.ts";
import { type Dialect, type Header, type Module, moduleAround, type Origin, type Source, textOf } from "../source.ts";
import { type Expression, lastName, member } from "../syntax/expression.ts";
import { bind } from "../syntax/header.ts";
import { field, partsOf, type Syntax, words } from "../syntax/tree.ts";

const PATH_WORDS = ["crate", "self", "super"];

/** The path at `node`, going on from `prefix`. Each of its names is noted as meaning the path up to it. */
function pathAt(
  source: Source,
  header: Header,
  node: Syntax | undefined,
  prefix?: Expression,
  isLast = false,
): Expression | undefined {
  if (!node) return prefix;
  if (node.type === "scoped_identifier")
    return pathAt(source, header, field(node, "name"), pathAt(source, header, field(node, "path"), prefix), isLast);
  const name = textOf(source, node);
  const space = isLast ? "any" : "type";
  if (name === "self" && prefix) return prefix;
  if (PATH_WORDS.includes(name) && !prefix) return { op: "module", path: name, at: node.start };
  const value: Expression = prefix ? member(prefix, name, space) : { op: "name", name, at: node.start, space };
  header.written.set(node.start, value);
  return value;
}

function useTree(
  source: Source,
  header: Header,
  statement: Syntax,
  node: Syntax | undefined,
  prefix?: Expression,
): void {
  if (node?.type === "use_list") for (const part of partsOf(node)) useTree(source, header, statement, part, prefix);
  else if (node?.type === "scoped_use_list")
    useTree(source, header, statement, field(node, "list"), pathAt(source, header, field(node, "path"), prefix));
  else if (node?.type === "use_wildcard") {
    const value = pathAt(source, header, node.children[0], prefix);
    if (value) header.imports.push({ name: "*", value, statement });
  } else {
    const value = pathAt(source, header, node?.type === "use_as_clause" ? field(node, "path") : node, prefix, true);
    if (value && field(node, "alias")) bind(source, header, statement, field(node, "alias"), value);
    else if (value) header.imports.push({ name: lastName(value) ?? "", value, statement });
  }
}

const Dependencies = z.record(z.string(), z.object({ package: z.string().optional() }).catch({})).catch({});
const Manifest = z.object({
  package: z.object({ name: z.string() }).optional().catch(undefined),
  lib: z.object({ name: z.string().optional(), path: z.string().optional() }).catch({}),
  bin: z.array(z.object({ path: z.string().optional() })).catch([]),
  dependencies: Dependencies,
  "dev-dependencies": Dependencies,
});

function readManifest(text: string) {
  try {
    return Manifest.parse(parse(text));
  } catch {
    return Manifest.parse({});
  }
}

const crateName = (name = "") => name.replaceAll("-", "_");

const cratesOf = perRequest((files) =>
  files.endingIn("Cargo.toml").map((path) => {
    const manifest = readManifest(files.read(path));
    const folder = folderOf(path);
    const library = joined(folder, manifest.lib.path ?? "src/lib.rs");
    const roots = [library, ...manifest.bin.flatMap(({ path }) => (path ? joined(folder, path) : []))];
    const needs = Object.entries({ ...manifest.dependencies, ...manifest["dev-dependencies"] });
    const renamed = new Map(needs.map(([name, { package: real }]) => [crateName(name), crateName(real ?? name)]));
    return { folder, library, roots, renamed, names: [manifest.lib.name, manifest.package?.name].map(crateName) };
  }),
);

function isCrateRoot(files: ProjectFiles, path: string): boolean {
  if (/(?:^|\/)(?:lib|main)\.rs$/.test(path)) return true;
  return cratesOf(files).some(
    ({ folder, roots }) =>
      roots.includes(path) ||
      ["", "tests", "examples", "benches", "src/bin"].some((home) => joined(folder, home) === folderOf(path)),
  );
}

/** The folder that holds the files of a module's children. */
function homeOf(files: ProjectFiles, { path, inner }: Module): string {
  const own =
    posix.basename(path) === "mod.rs" || isCrateRoot(files, path) ? folderOf(path) : path.replace(/\.rs$/, "");
  return joined(own, ...(inner?.symbol.split(".") ?? []));
}

function parentOf(files: ProjectFiles, { path, inner }: Module): Module | undefined {
  if (inner) return { is: "module", path, inner: moduleAround(inner.parent) };
  if (isCrateRoot(files, path)) return undefined;
  const folder = folderOf(posix.basename(path) === "mod.rs" ? folderOf(path) : path);
  const listed = cratesOf(files).flatMap(({ roots }) => roots.filter((root) => folderOf(root) === folder));
  const candidates = [
    joined(folder, "mod.rs"),
    `${folder}.rs`,
    joined(folder, "lib.rs"),
    joined(folder, "main.rs"),
    ...listed,
  ];
  const parent = candidates.find((one) => files.has(one));
  return parent === undefined ? undefined : { is: "module", path: parent };
}

function rootsOf(files: ProjectFiles, path: string): Origin[] {
  if (isCrateRoot(files, path)) return [{ is: "module", path }];
  for (const folder of foldersAbove(path)) {
    const listed = cratesOf(files).flatMap(({ roots }) => roots.filter((root) => folderOf(root) === folder));
    const roots = [...new Set([joined(folder, "lib.rs"), joined(folder, "main.rs"), ...listed])].filter((one) =>
      files.has(one),
    );
    if (roots.length > 0) return roots.map((root) => ({ is: "module", path: root }));
    if (files.has(joined(folder, "Cargo.toml"))) break;
  }
  return [{ is: "unknown" }];
}

function findCrate(files: ProjectFiles, from: string, written: string): Origin[] | undefined {
  const homes = foldersAbove(from).flatMap((folder) => cratesOf(files).filter((crate) => crate.folder === folder));
  const declared = homes.map(({ renamed }) => renamed.get(written)).find(Boolean);
  const own = cratesOf(files).filter(({ names, library }) => names.includes(declared ?? written) && files.has(library));
  if (own.length > 0) return own.map(({ library }) => ({ is: "module", path: library }));
  return declared || ["std", "core", "alloc"].includes(written) ? [{ is: "outside" }] : undefined;
}

export const rust: Dialect = {
  family: "rust",
  reach: "nowhere",
  openTypes: true,
  spaces: ["type", "macro"],
  self: ["self", "Self"],
  builtins: words(`AsRef Box Clone Copy Default Drop Err Fn FnMut FnOnce From Into IntoIterator Iterator None Ok Option
    PartialEq Result Send Sized Some String Sync Vec`),
  statements: {
    use_declaration: (node, source, header) => useTree(source, header, node, field(node, "argument")),
    extern_crate_declaration(node, source, header) {
      const name = field(node, "name");
      const path = textOf(source, name);
      bind(source, header, node, field(node, "alias") ?? name, {
        op: "module",
        path: path === "self" ? "crate" : path,
        at: node.start,
      });
    },
  },
  findModule(files, from, path, inner) {
    const here: Module = { is: "module", path: from, inner };
    if (path === "crate") return rootsOf(files, from);
    if (path === "self") return [here];
    return path === "super"
      ? [parentOf(files, here) ?? { is: "unknown" }]
      : (findCrate(files, from, path) ?? [{ is: "outside" }]);
  },
  findSubmodule(files, parent, name) {
    if (name === "super") return parentOf(files, parent);
    const moved = new RegExp(String.raw`#\[path\s*=\s*"([^"]+)"\]\s*(?:pub\S*\s+)?mod ${RegExp.escape(name)};`);
    const base = joined(homeOf(files, parent), name);
    const usual = [`${base}.rs`, `${base}/mod.rs`].find((one) => files.has(one) && !isCrateRoot(files, one));
    const path = usual ?? joined(folderOf(parent.path), moved.exec(files.read(parent.path))?.[1] ?? `${name}.rs`);
    return usual || (files.has(path) && moved.test(files.read(parent.path))) ? { is: "module", path } : undefined;
  },
  findUnimported: (files, { path }, name) => findCrate(files, path, name),
};
