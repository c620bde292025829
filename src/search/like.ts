/** Code that is like a given place: the same rare words, and where there are vectors, the same meaning. */
import { countLineBreaks } from "../chunk/locate.ts";
import { ProbeError } from "../runtime/errors.ts";
import { catalogOf } from "../store/catalog.ts";
import { fileOf } from "../store/chunk-id.ts";
import { type ChunkRow, chunksOfLines, getChunks, textOf } from "../store/chunks.ts";
import { type FileRow, getFiles } from "../store/files.ts";
import { definitionsAround, outlineOf } from "../store/outlines.ts";
import type { Store } from "../store/store.ts";
import { tokenize } from "../text/terms.ts";
import { addChunkScores, bestChunks } from "./candidates/bm25.ts";
import type { Retrieval } from "./candidates/candidates.ts";
import { rarityOf, termFrom } from "./candidates/terms.ts";
import type { Ranked, Ranking } from "./rank/ranked.ts";

/** The place that others are compared with. */
export interface Example {
  file: FileRow;
  chunks: ChunkRow[];
}

const MOST_TERMS = 50;
const CANDIDATES = 100;
/** The share of likeness that meaning decides, where both chunks have a vector. */
const MEANING_SHARE = 0.5;
/** With the default model, unrelated code has about this cosine. */
const UNRELATED = 0.15;

/** The innermost definition with a body at that line, else the chunk there. Call inside `store.read`. */
export function exampleAt(store: Store, file: FileRow, line: number): Example {
  const definition = definitionsAround(outlineOf(store, file.id), line).findLast(
    ({ bodyStart }) => bodyStart !== undefined,
  );
  const chunks = chunksOfLines(store, file.id, definition?.firstLine ?? line, definition?.lastLine ?? line);
  const last = chunks.at(-1);
  const lines = last ? last.line + countLineBreaks(textOf(last).slice(0, -1)) : 0;
  if (line > lines) throw new ProbeError(`${file.path} has no line ${line}; its text ends on line ${lines}`);
  return { file, chunks };
}

/** `own` says that the example lies in this index, so that it must be left out. Call inside `store.read`. */
export function rankLike(store: Store, example: Example, own: boolean, retrieval: Retrieval, also = ""): Ranking {
  const { scope, limit, byKeyword, byMeaning } = retrieval;
  const catalog = catalogOf(store);
  const { terms: words, compounds } = tokenize(`${also} ${example.chunks.map(textOf).join("")}`);
  const counts = [...Map.groupBy(`${words} ${compounds}`.split(" ").filter(Boolean), (term) => term)];
  const excluded = new Set(own ? example.chunks.map(({ id }) => id) : []);
  const terms = counts
    .map(([phrase, { length }]) => ({ phrase, weight: 1 + Math.log(length), holders: catalog.frequency(phrase) }))
    .sort((a, b) => b.weight * rarityOf(b.holders, catalog.size) - a.weight * rarityOf(a.holders, catalog.size))
    // A word that only the example has cannot be shared.
    .filter(({ holders }) => holders > Number(own))
    .slice(0, MOST_TERMS);
  const scores = catalog.blankScores();
  let whole = 0;
  for (const { phrase, weight } of byKeyword ? terms : []) {
    const term = termFrom(catalog, phrase);
    addChunkScores(catalog, term, weight, scores);
    whole += weight * term.rarity;
  }
  const count = Math.max(CANDIDATES, limit * 3) + excluded.size;
  const nearest = byMeaning?.index.nearest(byMeaning.vector, scope, count).keys() ?? [];
  const matched = bestChunks(catalog, scores, catalog.maskOf(scope), count).map((chunk) => catalog.idOf(chunk));
  const ids = [...new Set([...matched, ...nearest]).difference(excluded)];
  const best = Math.max(whole, ...[...ids, ...excluded].map((id) => scores[catalog.numberOf(id)] ?? 0));
  const cosines = byMeaning?.index.similarities(byMeaning.vector, ids);
  const files = new Map(getFiles(store, [...new Set(ids.map(fileOf))]).map((file) => [file.id, file]));
  const order = getChunks(store, ids)
    .flatMap((chunk): Ranked | [] => {
      const file = files.get(fileOf(chunk.id));
      if (!file || (file.type === "code") !== (example.file.type === "code")) return [];
      const cosine = cosines?.get(chunk.id);
      const share = cosine === undefined ? 0 : byKeyword ? MEANING_SHARE : 1;
      const bm25 = ((scores[catalog.numberOf(chunk.id)] ?? 0) / (best || 1)) * (1 - share);
      const meaning = Math.max(0, ((cosine ?? 0) - UNRELATED) / (1 - UNRELATED)) * share;
      return { file, chunk, value: bm25 + meaning, explain: () => ({ bm25, meaning }) };
    })
    .sort((a, b) => b.value - a.value || a.file.path.localeCompare(b.file.path) || a.chunk.id - b.chunk.id);
  return { order, confidence: Math.min(1, order[0]?.value ?? 0), isAnswerable: order.length > 0 };
}
