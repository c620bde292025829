/** Orders the definitions and documents of many files, so that any number of the first make a fair map. */
import { isTooling, roleOf } from "../../files/role.ts";
import type { FileRow } from "../../store/files.ts";
import type { Store } from "../../store/store.ts";
import { type Candidate, candidatesIn } from "./entries.ts";
import { hasHeadings, headingsOf, isData } from "./headings.ts";
import { countUses, type Used } from "./uses.ts";

const MOST_SIGNATURE_CHARACTERS = 120;
/** Types and functions say more about a project than its values do. */
const KIND_WEIGHTS = new Map(
  Object.entries({ field: 0.2, property: 0.3, variant: 0.1, variable: 0.5, constant: 0.5, module: 0.3 }),
);
/** Tests, examples and tooling come after the code that they serve. */
const SIDE_FILE = 0.1;
/** Each further line of a file is worth this much of the one before, so that no file fills the map. */
const NEXT_IN_FILE = 0.85;
/** Among the unused, a long definition matters more. This many uses stand for the longest. */
const FOR_LENGTH = 0.4;
/** In uses: a document's first heading, and each further one as a share of that. */
const DOCUMENT = { title: 0.3, section: 0.2 };

interface Scored extends Candidate {
  score: number;
}

/** Rust's `mod name;` only points at a file. */
function isOnlyAName({ kind, bodyStart }: Used["definition"]): boolean {
  return kind === "module" && bodyStart === undefined;
}

function definitions(store: Store, file: FileRow, own: Used[]): Scored[] {
  const candidate = candidatesIn(store, file, MOST_SIGNATURE_CHARACTERS);
  const weight = roleOf(file.path) === "main" && !isTooling(file.path) ? 1 : SIDE_FILE;
  const scored = own
    .filter(({ definition }) => !isOnlyAName(definition))
    .map(({ definition, uses }) => {
      const { kind, local, line, lastLine } = definition;
      const length = (lastLine - line + 1) / (lastLine - line + 30);
      return {
        definition,
        score: (uses + FOR_LENGTH * length) * (KIND_WEIGHTS.get(kind) ?? 1) * (local ? SIDE_FILE : 1),
      };
    });
  // Overloads make one line.
  return [...Map.groupBy(scored, ({ definition }) => definition.symbol).values()]
    .map((same) => ({
      definition: same.reduce((a, b) => (b.score > a.score ? b : a)).definition,
      score: same.reduce((sum, { score }) => sum + score, 0),
    }))
    .sort((a, b) => b.score - a.score)
    .map(({ definition, score }, at) => ({ ...candidate(definition), score: score * weight * NEXT_IN_FILE ** at }));
}

function sections(store: Store, file: FileRow): Scored[] {
  const weight = roleOf(file.path) === "main" && !isData(file) ? DOCUMENT.title : DOCUMENT.title * SIDE_FILE;
  return headingsOf(store, file).map((entry, at) => ({
    file: file.path,
    entry: () => entry,
    score: weight * DOCUMENT.section ** (entry.symbol.split(" > ").length - 1) * NEXT_IN_FILE ** at,
  }));
}

/** No more than `mostLines` documents are opened, the least deep first. Call inside `store.read`. */
export function mapCandidates(store: Store, inside: FileRow[], outside: FileRow[], mostLines: number): Candidate[] {
  const code = (files: FileRow[]) => files.filter((file) => !hasHeadings(file));
  const used = Map.groupBy(countUses(store, code(inside), code(outside)), ({ file }) => file);
  const depth = (file: FileRow) => file.path.split("/").length + (isData(file) ? 100 : 0);
  const documents = inside.filter(hasHeadings).sort((a, b) => depth(a) - depth(b));
  return [
    ...used.entries().flatMap(([file, own]) => definitions(store, file, own)),
    ...documents.slice(0, mostLines).flatMap((file) => sections(store, file)),
  ].sort((a, b) => b.score - a.score);
}
