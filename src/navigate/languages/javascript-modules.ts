/** From a module's specifier to its file: relative paths, `tsconfig.json`, and the packages of a workspace. */
import { builtinModules } from "node:module";
import { posix } from "node:path";
import { parse } from "jsonc-parser";
import * as z from "zod";
import { folderOf, foldersAbove, joined, nearestTo, type ProjectFiles, perRequest } from "../project-files.ts";
import type { Origin } from "../source.ts";

const optional = <T extends z.ZodType>(type: T) => type.optional().catch(undefined);
const text = optional(z.string());
const table = optional(z.record(z.string(), z.unknown()));

const TsConfig = z.object({
  extends: optional(z.union([z.string(), z.array(z.string())])),
  references: optional(z.array(z.object({ path: z.string() }))),
  compilerOptions: optional(z.object({ baseUrl: text, paths: table })),
});

const Package = z.object({
  name: text,
  source: text,
  types: text,
  module: text,
  main: text,
  exports: z.unknown().optional(),
  imports: table,
  dependencies: table,
  devDependencies: table,
  peerDependencies: table,
});

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".vue", ".svelte"];
const DECLARATIONS = /(?:\.d)?\.[cm]?[jt]sx?$/;
const BUILD_FOLDER = /^(?:\.\/)?(?:(?:dist|lib|build|out|esm|es|cjs|types)\/)*/;
/** `@/a`, `~/a`, `#a` and `$lib/a` are no packages, but aliases that a bundler may define. */
const ALIAS = /^(?:@\/|~~?\/?|#\/?|\$)/;
const MAX_EXTENDS = 8;

/** The source that a path without, or with a compiled, extension stands for, and its declaration file. */
function filesAt(files: ProjectFiles, path: string): string[] {
  const stem = path.replace(DECLARATIONS, "");
  for (const base of [stem, joined(path, "index")]) {
    const code = [path, ...EXTENSIONS.map((extension) => base + extension)].find((one) => files.has(one));
    const found = new Set([code ?? [], files.has(`${base}.d.ts`) ? `${base}.d.ts` : []].flat());
    if (found.size > 0) return [...found];
  }
  return [];
}

function firstFound(files: ProjectFiles, paths: string[]): string[] {
  return paths.map((path) => filesAt(files, path)).find((found) => found.length > 0) ?? [];
}

/** Every string in a target of `paths`, `exports` or `imports`, under whatever conditions. */
function targetsIn(target: unknown): string[] {
  if (typeof target === "string") return [target];
  return typeof target === "object" && target ? Object.values(target).flatMap(targetsIn) : [];
}

/** The targets of the key that matches, in a table whose keys may hold one `*`. The longest prefix wins. */
function mapped(patterns: Record<string, unknown> | undefined, specifier: string): string[] {
  const matches = Object.entries(patterns ?? {}).flatMap(([pattern, target]) => {
    const [prefix = "", suffix] = pattern.split("*");
    const fits =
      suffix === undefined ? pattern === specifier : specifier.startsWith(prefix) && specifier.endsWith(suffix);
    const star = specifier.slice(prefix.length, specifier.length - (suffix?.length ?? 0));
    return fits
      ? {
          rank: prefix.length + Number(suffix === undefined),
          targets: targetsIn(target).map((one) => one.replaceAll("*", star)),
        }
      : [];
  });
  return matches.sort((a, b) => b.rank - a.rank)[0]?.targets ?? [];
}

const packageIn = perRequest((files, folder) => {
  const path = joined(folder, "package.json");
  return (files.has(path) && Package.safeParse(parse(files.read(path))).data) || undefined;
});

const packagesByName = perRequest((files) =>
  Map.groupBy(files.endingIn("package.json").map(folderOf), (folder) => packageIn(files, folder)?.name),
);

function splitPackage(specifier: string): [name: string, below: string] {
  const [, name = specifier, below = ""] = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/.exec(specifier) ?? [];
  return [name, below];
}

interface Aliases {
  baseUrl?: string;
  paths?: Record<string, unknown>;
  /** Of the file that has `paths`, which they start from unless there is a `baseUrl`. */
  folder?: string;
}

function readConfig(files: ProjectFiles, path: string, depth = 0): Aliases & { references?: string[] } {
  const config = TsConfig.safeParse(parse(files.read(path))).data;
  if (!config || depth > MAX_EXTENDS) return {};
  const folder = folderOf(path);
  const bases = [config.extends ?? []].flat().map((base) => {
    const [name, below] = splitPackage(base);
    const homes = [
      ...(packagesByName(files).get(name) ?? []),
      ...foldersAbove(path).map((above) => joined(above, "node_modules", name)),
    ];
    const places = base.startsWith(".") ? [joined(folder, base)] : homes.map((home) => joined(home, below));
    const found = places
      .flatMap((place) => [place, `${place}.json`, `${place}/tsconfig.json`])
      .find((one) => files.read(one));
    return found ? readConfig(files, found, depth + 1) : {};
  });
  const { baseUrl, paths } = config.compilerOptions ?? {};
  const own = { ...(baseUrl !== undefined && { baseUrl: joined(folder, baseUrl) }), ...(paths && { paths, folder }) };
  const references = config.references?.map(({ path }) => joined(folder, path)).filter((one) => one.endsWith(".json"));
  return Object.assign({}, ...bases, own, { references });
}

/** The settings of a folder's own `tsconfig.json`, and of the files beside it that this refers to. */
const aliasesIn = perRequest((files, folder): Aliases[] => {
  const path = ["tsconfig.json", "jsconfig.json"].map((name) => joined(folder, name)).find((one) => files.has(one));
  const config = path ? readConfig(files, path) : undefined;
  return config ? [config, ...(config.references ?? []).map((one) => readConfig(files, one))] : [];
});

function throughAliases(files: ProjectFiles, from: string, specifier: string): string[] {
  const places = foldersAbove(from).flatMap((above) =>
    aliasesIn(files, above).flatMap(({ baseUrl, paths, folder = above }) => [
      ...mapped(paths, specifier).map((target) =>
        /^\$\{configDir\}/.test(target)
          ? joined(above, target.replace(/^[^}]*\}/, "."))
          : joined(baseUrl ?? folder, target),
      ),
      ...(baseUrl === undefined ? [] : [joined(baseUrl, specifier)]),
    ]),
  );
  return firstFound(files, places);
}

/** A manifest names what the build writes, and the index holds what it is built from. */
function builtFrom(files: ProjectFiles, folder: string, targets: string[]): string[] {
  const sources = targets.flatMap((target) =>
    ["src", "."].map((home) => joined(folder, home, target.replace(BUILD_FOLDER, ""))),
  );
  return firstFound(files, [
    ...targets.filter((one) => !one.endsWith(".d.ts")).map((target) => joined(folder, target)),
    ...sources,
  ]);
}

function inPackage(files: ProjectFiles, folder: string, below: string): string[] {
  const { exports, source, types, module, main } = packageIn(files, folder) ?? {};
  const byPath = table.parse(exports);
  const hasPaths = Object.keys(byPath ?? {}).some((key) => key.startsWith("."));
  const listed = hasPaths ? mapped(byPath, below ? `./${below}` : ".") : below ? [] : targetsIn(exports);
  return builtFrom(files, folder, [
    ...listed,
    ...(below ? [below] : targetsIn([source, module, main, types, "index"])),
  ]);
}

/** Files whose paths end like the specifier, for an alias that only a bundler's settings explain. */
function lookalikes(files: ProjectFiles, from: string, specifier: string): string[] {
  const tail = specifier.replace(ALIAS, "").replace(DECLARATIONS, "");
  const tails = [tail, ...(tail.includes("/") ? [tail.slice(tail.indexOf("/") + 1)] : [])];
  const endings = tails.flatMap((one) => [
    one,
    ...EXTENSIONS.flatMap((extension) => [one + extension, `${one}/index${extension}`]),
  ]);
  return nearestTo(
    from,
    endings.flatMap((ending) => files.endingIn(ending)),
    (path) => path,
  );
}

const modules = (paths: string[]) => paths.map((path): Origin => ({ is: "module", path }));

export function findJavaScriptModule(files: ProjectFiles, from: string, written: string): Origin[] {
  const specifier = written.replace(/\?.*/, "");
  const orUnknown = (paths: string[]): Origin[] => (paths.length > 0 ? modules(paths) : [{ is: "unknown" }]);
  if (specifier.startsWith(".")) {
    const path = joined(folderOf(from), specifier);
    const found = filesAt(files, /(?:^|\/)\.{0,2}$/.test(specifier) ? joined(path, "index") : path);
    return orUnknown(found.length === 0 && packageIn(files, path) ? inPackage(files, path, "") : found);
  }
  const aliased = throughAliases(files, from, specifier);
  if (aliased.length > 0) return modules(aliased);
  const homes = foldersAbove(from).filter((folder) => packageIn(files, folder));
  const [home = ""] = homes;
  const own = builtFrom(files, home, mapped(packageIn(files, home)?.imports, specifier));
  if (own.length > 0) return modules(own);
  const [name, below] = splitPackage(specifier);
  const members = nearestTo(from, packagesByName(files).get(name) ?? [], (folder) => `${folder}/`);
  if (members.length > 0) return orUnknown(members.flatMap((folder) => inPackage(files, folder, below)));
  const isDeclared = homes.some((folder) => {
    const { dependencies, devDependencies, peerDependencies } = packageIn(files, folder) ?? {};
    const version = { ...dependencies, ...devDependencies, ...peerDependencies }[name];
    return typeof version === "string" && !/^(?:workspace|file|link):/.test(version);
  });
  if (isDeclared || builtinModules.includes(name) || /^\w+:/.test(name)) return [{ is: "outside" }];
  const guesses = lookalikes(files, from, specifier);
  const mayBeAlias =
    guesses.length > 0 ||
    ALIAS.test(specifier) ||
    files.foldersEndingIn(posix.basename(name).replace("@", "")).length > 0;
  return mayBeAlias ? [...modules(guesses), { is: "unknown" }] : [{ is: "outside" }];
}

/** Words of which every specifier for this file has one, unless it is `.` or `..`. */
export function specifierWords(files: ProjectFiles, path: string): string[] {
  const stem = posix.basename(path).replace(/(?:\.d)?\.\w+$/, "");
  const manifests = foldersAbove(path).flatMap((folder) => packageIn(files, folder) ?? []);
  const configs = [...files.endingIn("tsconfig.json"), ...files.endingIn("jsconfig.json")].map(folderOf);
  const tables = [
    ...configs.flatMap((folder) => aliasesIn(files, folder).map(({ paths }) => paths)),
    ...manifests.map(({ imports }) => imports),
  ];
  const exact = tables.flatMap((one) => Object.keys(one ?? {})).filter((key) => !key.includes("*"));
  return [
    stem === "index" ? posix.basename(folderOf(path)) : stem,
    ...manifests.flatMap(({ name }) => name ?? []),
    ...exact,
  ].filter(Boolean);
}
