/** The few dozen files, and their chunks, worth scoring closely for a report. */
import { languageOf } from "../../chunk/languages.ts";
import { isTooling, roleOf } from "../../files/role.ts";
import { type Catalog, catalogOf } from "../../store/catalog.ts";
import { type ChunkRow, chunksOfLines, definitionTerm, getChunks } from "../../store/chunks.ts";
import { type FileRow, getFiles } from "../../store/files.ts";
import type { Store } from "../../store/store.ts";
import { TopK } from "../../store/top-k.ts";
import { termsOf } from "../../text/terms.ts";
import type { Counts, Report } from "../query/report.ts";
import { addChunkScores, addFileScores } from "./bm25.ts";
import type { Retrieval } from "./candidates.ts";
import { mentionedFiles, type Place, placeFrames } from "./places.ts";
import { rarityOf, type Term, termFrom } from "./terms.ts";

/** BM25 against each part of the report. */
type Scores = Record<keyof Counts, Float32Array>;

export interface ReportTerm extends Term {
  counts: Counts;
}

export interface ReportFile {
  file: FileRow;
  slot: number;
  chunks: { chunk: ChunkRow; number: number; cosine: number | undefined }[];
}

export interface ReportEvidence {
  report: Report;
  terms: ReportTerm[];
  /** By slot. */
  ofFiles: Scores;
  /** By number. */
  ofChunks: Scores;
  places: Place[];
  mentioned: ReturnType<typeof mentionedFiles>;
  /** For each of the report's names that is defined somewhere, in how many files. */
  definers: Map<string, number>;
  /** The share of the report's words that the project has at all. */
  known: number;
  files: ReportFile[];
}

/** Looking a term up costs little, and reading its postings ten times as much. */
const MOST_LOOKED_UP = { terms: 600, names: 60 };
const MOST_TERMS = 64;
/** Terms are taken rarest first, until they have this many postings together. */
const MOST_POSTINGS = 40_000;
/** A name that more chunks define tells nothing about any of them. */
const MOST_DEFINERS = 40;
const FILE_CANDIDATES = 24;
/** Of the likeliest file. Later ones get fewer, and two at the least. */
const CHUNK_CANDIDATES = 30;
const VECTOR_CANDIDATES = 10;

/** Whether a file is the source of what a project's users run, going by its path. */
export function isProduct(path: string): boolean {
  const role = roleOf(path);
  return role !== "test" && role !== "example" && !isTooling(path) && languageOf(path, "") !== null;
}

/** Repeats count for less and less. */
export function saturated(count: number): number {
  return (count * 3) / (count + 2);
}

export function worthOf({ title, prose, code }: Counts): number {
  return saturated(title) * 2 + saturated(prose) + saturated(code) * 0.6;
}

/** The entries that the report stresses most. */
function mostStressed(counts: Map<string, Counts>, most: number): [string, Counts][] {
  return [...counts].sort((a, b) => worthOf(b[1]) - worthOf(a[1])).slice(0, most);
}

function chooseTerms(catalog: Catalog, report: Report): { terms: ReportTerm[]; known: number } {
  const all = mostStressed(report.terms, MOST_LOOKED_UP.terms).map(([phrase, counts]) => {
    const holders = catalog.frequency(phrase);
    return { phrase, counts, holders, worth: worthOf(counts) * rarityOf(holders, catalog.size) };
  });
  const present = all.filter(({ holders }) => holders > 0).sort((a, b) => b.worth - a.worth);
  const terms: ReportTerm[] = [];
  let postings = 0;
  for (const { phrase, counts, holders } of present) {
    if (counts.title === 0 && (terms.length >= MOST_TERMS || postings + holders > MOST_POSTINGS)) continue;
    terms.push({ ...termFrom(catalog, phrase), counts });
    postings += holders;
  }
  const stress = (list: typeof all) => list.reduce((sum, { counts }) => sum + worthOf(counts), 0);
  return { terms, known: stress(present) / (stress(all) || 1) };
}

function scoreAll(catalog: Catalog, report: Report, terms: ReportTerm[]) {
  const scores = (size: number): Scores => {
    const zeros = () => new Float32Array(size);
    return { title: zeros(), prose: zeros(), code: zeros() };
  };
  const [ofFiles, ofChunks] = [scores(catalog.fileIds.length), scores(catalog.size)];
  const forErrors = new Float32Array(catalog.size);
  const inErrors = new Set(termsOf(report.errors.join("\n")));
  for (const term of terms) {
    for (const part of ["title", "prose", "code"] as const) {
      if (term.counts[part] === 0) continue;
      addChunkScores(catalog, term, saturated(term.counts[part]), ofChunks[part]);
      addFileScores(catalog, term, saturated(term.counts[part]), ofFiles[part]);
    }
    if (inErrors.has(term.phrase)) addChunkScores(catalog, term, 1, forErrors);
  }
  return { ofFiles, ofChunks, forErrors };
}

/** One score for the whole report. */
export function overall({ title, prose, code }: Scores, at: number): number {
  return (title[at] ?? 0) * 2 + (prose[at] ?? 0) + (code[at] ?? 0) * 0.6;
}

/** How surely each chunk that defines one of the report's names is meant, and how many files define each name. */
function findDefiners(catalog: Catalog, report: Report) {
  const [chunks, definers] = [new Map<number, number>(), new Map<string, number>()];
  for (const [name, counts] of mostStressed(report.names, MOST_LOOKED_UP.names)) {
    const holders = catalog.postings(definitionTerm(name)).chunks;
    if (holders.length === 0) continue;
    const files = new Set(Array.from(holders, (chunk) => catalog.slots[chunk])).size;
    definers.set(name, files);
    if (holders.length > MOST_DEFINERS) continue;
    for (const chunk of holders) chunks.set(chunk, (chunks.get(chunk) ?? 0) + worthOf(counts) / files);
  }
  return { chunks, definers };
}

function bestOf(from: number, to: number, size: number, scoreOf: (at: number) => number): number[] {
  const best = new TopK(size);
  for (let at = from; at < to; at++) {
    const score = scoreOf(at);
    if (score > 0) best.offer(at, score);
  }
  return best
    .ids()
    .sort((a, b) => scoreOf(b) - scoreOf(a))
    .slice(0, size);
}

export function gatherForReport(store: Store, report: Report, { scope, limit, byMeaning }: Retrieval): ReportEvidence {
  const catalog = catalogOf(store);
  const { slots, starts, fileIds } = catalog;
  const [paths, mask] = [catalog.paths(), catalog.maskOf(scope)];
  const { terms, known } = chooseTerms(catalog, report);
  const { ofFiles, ofChunks, forErrors } = scoreAll(catalog, report, terms);
  const places = placeFrames(store, catalog, report.frames, mask);
  const mentioned = mentionedFiles(catalog, report.paths);
  const { chunks: defining, definers } = findDefiners(catalog, report);
  const nearest = byMeaning?.index.nearest(byMeaning.vector, scope, VECTOR_CANDIDATES) ?? new Map<number, number>();

  // A rough score, which only has to keep the right file among the candidates.
  const bestChunk = new Float32Array(fileIds.length);
  const rough = new Float32Array(fileIds.length);
  let [topChunk, topFile] = [0, 0];
  for (let chunk = 0; chunk < catalog.size; chunk++) {
    const [slot, score] = [slots[chunk] ?? 0, overall(ofChunks, chunk)];
    if (score > (bestChunk[slot] ?? 0)) bestChunk[slot] = score;
    topChunk = Math.max(topChunk, score);
  }
  for (let slot = 0; slot < rough.length; slot++) topFile = Math.max(topFile, overall(ofFiles, slot));
  for (let slot = 0; slot < rough.length; slot++)
    rough[slot] = overall(ofFiles, slot) / (topFile || 1) + ((bestChunk[slot] ?? 0) / (topChunk || 1)) * 0.5;
  const lift = (slot: number, by: number) => {
    rough[slot] = (rough[slot] ?? 0) + by;
  };
  for (const [chunk, share] of defining) lift(slots[chunk] ?? 0, Math.min(1, share) * 0.2);
  for (const [slot, share] of [...mentioned.path, ...mentioned.module]) lift(slot, share * 0.5);
  const count = Math.max(FILE_CANDIDATES, Math.ceil(limit / 2));
  const likeliest = bestOf(0, rough.length, count * 10, (slot) => (mask?.[slot] === 0 ? 0 : (rough[slot] ?? 0)));
  const { source = [], other = [] } = Object.groupBy(likeliest, (slot) =>
    isProduct(paths[slot] ?? "") ? "source" : "other",
  );
  const sources = source.slice(0, count);
  const others = other.slice(0, (report.wants.docs || report.wants.tests ? count * 2 : count + 6) - sources.length);
  const chosen = report.wants.docs ? [...others, ...sources] : [...sources, ...others];

  const wanted = new Set([...nearest.keys()].map((id) => catalog.numberOf(id)));
  for (const { slot, line } of places)
    for (const { id } of chunksOfLines(store, fileIds[slot] ?? 0, line, line)) wanted.add(catalog.numberOf(id));
  const chunkScore = (chunk: number) =>
    overall(ofChunks, chunk) / (topChunk || 1) + Math.min(1, defining.get(chunk) ?? 0) * 0.5;
  for (const [rank, slot] of chosen.entries()) {
    const size = Math.max(2, Math.round(CHUNK_CANDIDATES / (rank + 1)));
    const [from = 0, to = 0] = starts.subarray(slot, slot + 2);
    for (const chunk of bestOf(from, to, size, chunkScore)) wanted.add(chunk);
    if (from < to && !(bestChunk[slot] ?? 0)) wanted.add(from);
  }
  const inErrors = (chunk: number) => (mask?.[slots[chunk] ?? 0] === 0 ? 0 : (forErrors[chunk] ?? 0));
  if (report.errors.length > 0) for (const chunk of bestOf(0, catalog.size, 8, inErrors)) wanted.add(chunk);
  for (const [chunk, share] of defining) if (share >= 0.5 && chosen.includes(slots[chunk] ?? 0)) wanted.add(chunk);

  const ids = [...wanted].sort((a, b) => a - b).map((chunk) => catalog.idOf(chunk));
  const cosines = byMeaning?.index.similarities(byMeaning.vector, ids);
  const rows = getChunks(store, ids).map((chunk) => ({
    chunk,
    number: catalog.numberOf(chunk.id),
    cosine: cosines?.get(chunk.id),
  }));
  const bySlot = Map.groupBy(rows, ({ number }) => slots[number] ?? 0);
  const files = getFiles(
    store,
    [...bySlot.keys()].map((slot) => fileIds[slot] ?? 0),
  ).map((file) => {
    const slot = catalog.slotOf(file.id);
    return { file, slot, chunks: bySlot.get(slot) ?? [] };
  });
  files.sort((a, b) => (a.file.path < b.file.path ? -1 : 1));
  return { report, terms, ofFiles, ofChunks, places, mentioned, definers, known, files };
}
