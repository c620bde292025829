/** Prints the TypeScript language service's references. Arguments: CHECKOUT PATH_TO_TYPESCRIPT_5 SAMPLE */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { z } from "zod";
import { countCodePoints, countLineBreaks } from "../../../src/chunk/locate.ts";

interface Place {
  fileName: string;
  textSpan: { start: number; length: number };
  /** It declares the symbol that was asked about, as a further overload does. */
  isDefinition?: boolean;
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

const [root = "", typescript = ""] = process.argv.slice(2, 4).map((path) => resolve(path));
const sample = Number(process.argv[4]);
const tracked = (await Bun.$`git ls-files -z`.cwd(root).text()).split("\0").map((path) => join(root, path));
const files = tracked.filter((path) => /\.tsx?$/.test(path) && existsSync(path));
const texts = new Map(files.map((path) => [path, readFileSync(path, "utf8")]));

/** Lets the packages of a monorepo import each other's source without an install. */
function packagePaths(): Record<string, string[]> {
  const manifests = tracked.filter((path) => path.endsWith("/package.json") && existsSync(join(dirname(path), "src")));
  return Object.fromEntries(
    manifests.flatMap((path) => {
      const { name } = z.object({ name: z.string().default("") }).parse(JSON.parse(readFileSync(path, "utf8")));
      const source = join(dirname(path), "src");
      return [
        [name, [source, join(source, name)]],
        [`${name}/*`, [`${source}/*`]],
      ];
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
      const isKeyword = /^(this|default|super)$/.test(word) && !/(?<!\.)\.$/.test(prefix);
      const isCode = !/^\s*(\*|\/[/*])|<\/[\w.]*$|['"]$/.test(prefix) && !isKeyword;
      const declares = place.isDefinition || declarations.includes(key(place)) || declared.has(key(place));
      return isCode && !declares ? `${path}:${line}:${column}` : [];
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
      // A quoted or computed key has no name to ask about.
      const isName = nameSpan && !/["'[]/.test(texts.get(fileName)?.[nameSpan.start] ?? "");
      return group && isName ? { fileName, offset: nameSpan.start, group } : [];
    },
  );
});
const declared = new Set(declarations.map(({ fileName, offset }) => `${fileName}:${offset}`));
const step = Math.ceil(declarations.length / sample);
const sampled = declarations
  .filter((_, i) => i % step === 0)
  .map(({ fileName, offset, group }) => {
    const { path, line, column } = position(fileName, offset);
    return { group, place: `${path}:${line}:${column}`, references: [...expected(service, fileName, offset)] };
  });
await Bun.write(
  Bun.stdout,
  JSON.stringify({ files: files.map((path) => relative(root, path)), declarations: sampled }),
);
