/**
 * Compares probe's references with those of the TypeScript language service, for a sample of a project's declarations.
 * Usage: scripts/run bench/navigation-references [--misses] [--sample 300] CHECKOUT PATH_TO_TYPESCRIPT_5
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { z } from "zod";
import { countCodePoints, countLineBreaks } from "../../src/chunk/locate.ts";
import { references } from "../../src/operations/references.ts";
import { Workspace } from "../../src/project/workspace.ts";

interface Place {
  fileName: string;
  textSpan: { start: number; length: number };
}
interface Declaration {
  kind: string;
  nameSpan?: Place["textSpan"];
  childItems?: Declaration[];
}
interface Service {
  getNavigationTree(file: string): Declaration;
  findReferences(file: string, at: number): { definition: Place & { kind: string }; references: Place[] }[] | undefined;
}

const GROUPS: Record<string, string[]> = {
  "Functions and constants": ["function", "const"],
  Types: ["class", "interface", "type", "enum"],
  Methods: ["method", "getter"],
  Properties: ["property"],
};

const options = { misses: { type: "boolean" }, sample: { type: "string", default: "300" } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [root = "", typescript = ""] = positionals.map((path) => resolve(path));
const tracked = (await Bun.$`git ls-files -z`.cwd(root).text()).split("\0").map((path) => join(root, path));
const files = tracked.filter((path) => /\.tsx?$/.test(path) && existsSync(path));
const texts = new Map(files.map((path) => [path, readFileSync(path, "utf8")]));

/** Lets the packages of a monorepo import each other's source without an install. */
function packagePaths(): Record<string, string[]> {
  const manifests = tracked.filter((path) => path.endsWith("/package.json") && existsSync(join(dirname(path), "src")));
  return Object.fromEntries(
    manifests.flatMap((path) => {
      const { name } = z.object({ name: z.string().default("") }).parse(JSON.parse(readFileSync(path, "utf8")));
      return ["", "/*"].map((tail) => [name + tail, [join(dirname(path), "src") + tail]]);
    }),
  );
}

async function startService(): Promise<Service> {
  const { default: ts } = await import(typescript);
  const settings = { strict: true, target: "esnext", module: "preserve", jsx: "preserve", paths: packagePaths() };
  const { options } = ts.convertCompilerOptionsFromJson(settings, root);
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => root,
    getCompilationSettings: () => options,
    getScriptFileNames: () => files,
    getScriptVersion: () => "",
    getScriptSnapshot: (path: string) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
}

function position(fileName: string, offset: number) {
  const before = texts.get(fileName)?.slice(0, offset) ?? "";
  const prefix = before.slice(before.lastIndexOf("\n") + 1);
  return {
    path: relative(root, fileName),
    line: countLineBreaks(before) + 1,
    column: countCodePoints(prefix) + 1,
    prefix,
  };
}

/** The service's references, without declarations, comments, closing tags, strings and keywords. */
function expected(service: Service, fileName: string, offset: number): Set<string> {
  const groups = service.findReferences(fileName, offset) ?? [];
  const key = ({ fileName, textSpan }: Place) => `${fileName}:${textSpan.start}`;
  const declarations = groups
    .filter(({ definition }) => definition.kind !== "alias")
    .map(({ definition }) => key(definition));
  const places = groups
    .flatMap(({ references }) => references)
    .flatMap((place) => {
      const { path, line, column, prefix } = position(place.fileName, place.textSpan.start);
      const word = texts.get(place.fileName)?.substr(place.textSpan.start, place.textSpan.length) ?? "this";
      const isCode = !/^\s*(\*|\/[/*])|<\/[\w.]*$|['"]$/.test(prefix) && !/^(this|default|super)$/.test(word);
      return isCode && !declarations.includes(key(place)) && !declared.has(key(place))
        ? `${path}:${line}:${column}`
        : [];
    });
  return new Set(places);
}

const service = await startService();
const declarations = files.flatMap((fileName) => {
  const top = service.getNavigationTree(fileName).childItems ?? [];
  const members = top.flatMap(({ kind, childItems }) =>
    kind === "class" || kind === "interface" ? (childItems ?? []) : [],
  );
  // At the top level, the service also lists the keys of objects passed as arguments.
  return [...top.filter(({ kind }) => kind !== "property" && kind !== "method"), ...members].flatMap(
    ({ kind, nameSpan }) => {
      const group = Object.keys(GROUPS).find((name) => GROUPS[name]?.includes(kind));
      return group && nameSpan ? { fileName, offset: nameSpan.start, group } : [];
    },
  );
});
const declared = new Set(declarations.map(({ fileName, offset }) => `${fileName}:${offset}`));
const step = Math.ceil(declarations.length / Number(values.sample));
const workspace = new Workspace({ root });
const rows = [];
for (const { fileName, offset, group } of declarations.filter((_, i) => i % step === 0)) {
  const wanted = expected(service, fileName, offset);
  const { path, line, column } = position(fileName, offset);
  // A file that probe leaves out, as generated say, gives an error, and all its references count as missed.
  const reply = await references
    .run(workspace, { file_path: path, line, column, limit: 100_000 }, {})
    .catch(() => undefined);
  const results = (reply?.results ?? []).filter(({ file }) => texts.has(join(root, file)));
  const found = results.map((one) => ({ sure: !one.uncertain, place: `${one.file}:${one.start_line}:${one.column}` }));
  const right = found.filter(({ place }) => wanted.delete(place));
  const sure = found.filter(({ sure }) => sure);
  const wrong = sure.filter((one) => !right.includes(one));
  const counts = {
    missed: wanted.size,
    right: right.length,
    found: found.length,
    sure: sure.length,
    wrong: wrong.length,
  };
  rows.push({ group, ...counts });
  if (values.misses && wanted.size > 0)
    console.log("missed", wanted.size, reply?.symbol, `${path}:${line}`, [...wanted][0]);
  if (values.misses && wrong.length > 0)
    console.log("extra", wrong.length, reply?.symbol, `${path}:${line}`, wrong[0]?.place);
}
workspace.close();

console.log(
  "| Declarations | Sampled | References | Recall | Precision | Precision without `uncertain` |\n|---|--:|--:|--:|--:|--:|",
);
for (const name of [...Object.keys(GROUPS), "All"]) {
  const own = rows.filter(({ group }) => name === "All" || group === name);
  const sum = (column: "missed" | "right" | "found" | "sure" | "wrong") =>
    own.reduce((total, row) => total + row[column], 0);
  const percent = (part: number, whole: number) => (whole ? `${((100 * part) / whole).toFixed(1)}%` : "–");
  const total = sum("right") + sum("missed");
  const shares = [
    percent(sum("right"), total),
    percent(sum("right"), sum("found")),
    percent(sum("sure") - sum("wrong"), sum("sure")),
  ];
  console.log(`| ${[name, own.length, total, ...shares].join(" | ")} |`);
}
