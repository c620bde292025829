/** Estimates how many other files use each definition. It goes by names, so it ranks a map and proves nothing. */
import { nameAndFolders, roleOf } from "../../files/role.ts";
import { textOfFile } from "../../store/chunks.ts";
import type { FileRow } from "../../store/files.ts";
import { outlineOf, type StoredDefinition } from "../../store/outlines.ts";
import type { Store } from "../../store/store.ts";
import { type Mentions, mentionsOf } from "./names.ts";

export interface Used {
  file: FileRow;
  definition: StoredDefinition;
  uses: number;
}

interface Target {
  used: Used;
  /** The type or module that it is a member of. */
  owner?: string;
  /** What an import of its file would name. */
  module: string;
  folder: string;
  /** Its name is more than a plain word, so it is unlikely to be someone's variable. */
  isDistinctive: boolean;
}

/** Beyond this many chunks, inside the scope and outside it, an even sample of the files is read. */
const MOST_CHUNKS_READ = 20_000;
/** A name with more definitions than this tells nothing about any of them. */
const MOST_NAMESAKES = 40;
/** A use in a test or an example says less about what the project is built on. */
const SIDE_USE = 0.25;
/** How likely a mention is to mean the definition: taken from its module, from near it, by a telling name, or by any. */
const EVIDENCE = { named: 1, near: 0.8, distinctive: 0.3, plain: 0.02 };
const MEMBER_KINDS = ["field", "property", "variant", "method"];
/** In these, a file needs no import for what its folder defines. */
const PACKAGED = ["go", "java", "csharp", "swift"];

/** The standard libraries have these too. */
const COMMON_MEMBER = /^(?:(?:to|is|as|into|from|value|index|hash|for|has|get)_?[A-Za-z][a-z]*)$/;

const FAMILIES: Record<string, string> = {
  typescript: "javascript",
  vue: "javascript",
  svelte: "javascript",
  astro: "javascript",
  cpp: "c",
  objc: "c",
  kotlin: "java",
  scala: "java",
  razor: "csharp",
};
const familyOf = ({ language }: FileRow) => FAMILIES[language ?? ""] ?? language ?? "";
const folderOf = ({ path }: FileRow) => path.slice(0, path.lastIndexOf("/") + 1);

/** By family of languages, then by name. */
function targetsOf(all: Used[]): Map<string, Map<string, Target[]>> {
  const families = new Map<string, Map<string, Target[]>>();
  for (const [file, own] of Map.groupBy(all, ({ file }) => file)) {
    const names = families.getOrInsertComputed(familyOf(file), () => new Map());
    const folder = folderOf(file);
    // Go imports a folder.
    const module = nameAndFolders(file.language === "go" ? `${folder}index` : file.path).name;
    for (const used of own) {
      const [name = "", owner] = used.definition.symbol.split(".").reverse();
      // A constructor's name is a use of its class.
      if (name === owner) continue;
      const isDistinctive =
        /[a-z\d]_[a-z]|[a-z][A-Z]|[A-Z]{2}[a-z_]/.test(name) && !(owner && COMMON_MEMBER.test(name));
      names.getOrInsertComputed(name, () => []).push({ used, owner, module, folder, isDistinctive });
    }
  }
  return families;
}

function evidenceFor(target: Target, name: string, file: FileRow, seen: Mentions): number {
  const { used, owner, module, folder, isDistinctive } = target;
  if (seen.foreign.has(name)) return 0;
  const byName = isDistinctive ? EVIDENCE.distinctive : EVIDENCE.plain;
  const isFrom = (place: string) => place !== name && seen.origins.get(name)?.has(place);
  if (owner) {
    if (isFrom(owner)) return EVIDENCE.named;
    if (!seen.members.has(name) && MEMBER_KINDS.includes(used.definition.kind))
      return isDistinctive ? EVIDENCE.plain : 0;
    return seen.words.has(owner) ? Math.min(EVIDENCE.near, byName + EVIDENCE.distinctive) : byName;
  }
  const isInPackage = PACKAGED.includes(familyOf(file)) && folder === folderOf(file) && seen.bare.has(name);
  if (isFrom(module) || isInPackage) return EVIDENCE.named;
  if (isDistinctive && [module, folder.split("/").at(-2) ?? ""].some((place) => seen.wholesale.has(place)))
    return EVIDENCE.near;
  // A folder may pass on what its files define, and the nearest is the likeliest to.
  const steps = folder.split("/").reverse().findIndex(isFrom);
  if (steps > 0) return EVIDENCE.near / Math.sqrt(steps);
  return module !== name && isDistinctive && seen.words.has(module) ? EVIDENCE.near : byName;
}

/** Files with the number of files that each stands for. */
function sample(files: FileRow[]): [FileRow, number][] {
  const step = Math.ceil(files.reduce((sum, { chunks }) => sum + chunks, 1) / MOST_CHUNKS_READ);
  return files.filter((_, at) => at % step === 0).map((file) => [file, step]);
}

/** The definitions of the files `inside`, with their uses there and `outside`. Call inside `store.read`. */
export function countUses(store: Store, inside: FileRow[], outside: FileRow[]): Used[] {
  const all = inside.flatMap((file) => outlineOf(store, file.id).map((definition) => ({ file, definition, uses: 0 })));
  const families = targetsOf(all.filter(({ definition }) => !definition.local));
  const related = (files: FileRow[]) => sample(files.filter((file) => families.has(familyOf(file))));
  for (const [file, stands] of [...related(inside), ...related(outside)]) {
    const names = families.get(familyOf(file));
    const seen = mentionsOf(textOfFile(store, file.id), file.language);
    const own = new Set(outlineOf(store, file.id).map(({ symbol }) => symbol.replace(/.*\./, "")));
    const weight = stands * (roleOf(file.path) === "main" ? 1 : SIDE_USE);
    for (const name of seen.bare.union(seen.members).difference(own)) {
      const targets = names?.get(name);
      if (!targets || targets.length > MOST_NAMESAKES) continue;
      const evidence = targets.map((target) => evidenceFor(target, name, file, seen));
      // The likeliest definitions share the use.
      const best = Math.max(...evidence);
      const likeliest = targets.filter((_, at) => evidence[at] === best);
      for (const { used } of likeliest) used.uses += (weight * best) / likeliest.length;
    }
  }
  return all;
}
