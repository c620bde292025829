/** The reasons for which a chunk ranks. docs/ranking.md has what each one is worth. */
import { roleOf } from "../files/role.ts";
import { chunkRange } from "../store/chunk-id.ts";
import { definedNames, textOf } from "../store/chunks.ts";
import type { FileRow } from "../store/files.ts";
import { fold, termsOf, unqualified } from "../store/terms.ts";
import type { Candidate, Evidence, Occurrences } from "./candidates.ts";

export const WEIGHTS = {
  keyword: 1,
  meaning: 1,
  file: 0.8,
  path: 0.4,
  definition: 0.5,
  literal: 0.3,
  proximity: 0.1,
  role: 0.6,
};
export type Signal = keyof typeof WEIGHTS;
export type Signals = Record<Signal, number>;

function lowerBound(ids: number[], id: number): number {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ids[middle] ?? 0) < id) low = middle + 1;
    else high = middle;
  }
  return low;
}

function share(terms: Occurrences[], value: (term: Occurrences) => number): number {
  let [sum, total] = [0, 0];
  for (const term of terms) [sum, total] = [sum + term.rarity * value(term), total + term.rarity];
  return total && sum / total;
}

export function coverage(terms: Occurrences[], id: number): number {
  return share(terms, ({ chunks }) => Number(chunks[lowerBound(chunks, id)] === id));
}

export function signalsOf({ query, candidates, terms, pairs }: Evidence): Signals[] {
  const bestBm25 = Math.max(...candidates.map(({ bm25 }) => bm25)) || 1;
  const fileSignals = (file: FileRow) => {
    const [first, last] = chunkRange(file.id);
    const own = termsOf(file.path.replace(/^.*\//, ""));
    const role = roleOf(file.path);
    return {
      file: share(terms, ({ chunks }) => {
        const count = lowerBound(chunks, last) - lowerBound(chunks, first);
        return count / (count + 1 + file.chunks / 30);
      }),
      path: share(terms, ({ phrase }) => Number(own.includes(phrase))),
      role: role === "main" || (role === "test" && query.wants.tests) ? 1 : 0,
    };
  };
  return candidates.map(({ chunk, file, bm25, cosine }: Candidate) => ({
    ...fileSignals(file),
    keyword: bm25 / bestBm25,
    meaning: cosine ?? 0.3,
    definition: Number(definedNames(chunk).some((name) => query.names.includes(unqualified(name)))),
    literal: Number(query.literals.some((literal) => fold(textOf(chunk)).toLowerCase().includes(literal))),
    proximity: coverage(pairs, chunk.id),
  }));
}
