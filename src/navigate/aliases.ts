/** The other names under which files use a definition: renamed imports and exports, and a module's default. */
import type { Judge } from "./judge.ts";
import { specifierWords } from "./languages/javascript-modules.ts";
import { folderOf } from "./project-files.ts";
import { resolutionOf } from "./resolve/resolution.ts";
import type { Resolver } from "./resolve/resolver.ts";
import { type Import, type Source, textOf } from "./source.ts";
import type { Sources } from "./sources.ts";
import { type Expression, lastName } from "./syntax/expression.ts";
import { headerOf } from "./syntax/header.ts";

export interface Alias {
  name: string;
  /** Other files can import it. */
  isExported: boolean;
}

/** A module's default export, or what stands for the module itself. Importers give it any name they like. */
export const isNameless = (name: string) => name === "default" || name === "=";

/** Every import of these languages is a member of the importing module. */
const IMPORTS_ARE_PUBLIC = ["python", "rust", "zig"];

function takes(source: Source, value: Expression, word: string): boolean {
  if (value.op === "declared") return textOf(source, value.node) === word;
  return isNameless(word) ? value.op === "module" || lastName(value) === "default" : lastName(value) === word;
}

/** The names that a file gives to what it knows as `word`, where that is what was asked about. */
export function aliasesIn(resolver: Resolver, judge: Judge, source: Source, word: string): Alias[] {
  const { imports, exports } = headerOf(source);
  const isAlias = ({ name, value }: Import) => {
    if ((name === word && !isNameless(word)) || name === "*" || name === "_" || !takes(source, value, word))
      return false;
    const resolution = resolutionOf(resolver.resolve(source, value));
    // Any import that leads nowhere could be of a default export. Only one that leads to the right file counts.
    return judge.isMeant(isNameless(word) ? { ...resolution, isOpen: false } : resolution);
  };
  const isPublic = ({ statement }: Import) =>
    IMPORTS_ARE_PUBLIC.includes(source.language) || source.text.startsWith("global ", statement.start);
  return [
    ...imports.filter(isAlias).map((one) => ({ name: one.name, isExported: isPublic(one) })),
    ...exports.filter(isAlias).map(({ name }) => ({ name, isExported: true })),
  ];
}

/** Whether a file may rename `word`. It saves parsing those whose references are not wanted. */
export function mayRename(text: string, word: string): boolean {
  const name = RegExp.escape(word);
  return new RegExp(String.raw`${name}\s+(?:as\b|=>)|(?:[:=]|default)\s*[\w$.]{0,200}${name}`).test(text);
}

const SPECIFIER = /\b(from|import|require)\s*(\(?)\s*["'`]([^"'`\n]{1,300})["'`]/dg;

export interface Importer {
  path: string;
  /** The offsets of the module's path in each `import(…)` or `require(…)` of it. */
  calls: number[];
}

/** The files that import a module. They need not hold the name of anything in it. */
export async function importersOf(sources: Sources, module: Source): Promise<Importer[]> {
  const { files, index } = sources;
  const isIndex = /(?:^|\/)(?:index|init)\.[^/]+$/.test(module.path);
  const words = [...specifierWords(files, module.path), ...(isIndex ? folderOf(module.path).split("/").slice(-1) : [])];
  const candidates = new Set([
    ...words.filter(Boolean).flatMap((word) => index.filesMentioning(word)),
    ...(isIndex ? files.below(folderOf(module.path)) : []),
  ]);
  const importers: Importer[] = [];
  for (const path of [...candidates].sort()) {
    const file = index.read(path);
    const specifiers = [...(file?.isCode ? file.text.matchAll(SPECIFIER) : [])].filter(({ 3: specifier = "" }) =>
      module.dialect
        .findModule?.(files, path, specifier)
        .some((origin) => origin.is === "module" && origin.path === module.path),
    );
    if (specifiers.length > 0)
      importers.push({ path, calls: specifiers.flatMap((match) => (match[2] && match.indices?.[3]?.[0]) || []) });
    await sources.pause();
  }
  return importers;
}
