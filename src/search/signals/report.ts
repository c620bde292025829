/** What a report says about each candidate file, and about each chunk in it. report-weights.ts has the reasons. */

import { dirname } from "node:path";
import { countLineBreaks } from "../../chunk/locate.ts";
import { isTemplate, isTooling, nameAndFolders, roleOf } from "../../files/role.ts";
import { remembering } from "../../runtime/remember.ts";
import { type ChunkRow, definedNames, textOf } from "../../store/chunks.ts";
import type { FileRow } from "../../store/files.ts";
import { termsOf } from "../../text/terms.ts";
import { isProduct, overall, type ReportEvidence, type ReportFile, saturated, worthOf } from "../candidates/report.ts";
import type { ChunkSignal, FileSignal } from "../rank/report-weights.ts";
import { messageMatcher } from "./message.ts";
import { INLINE_TEST, isData } from "./priors.ts";

export interface MeasuredChunk {
  chunk: ChunkRow;
  signals: Record<ChunkSignal, number>;
  /** The line that a frame or a message leads to. */
  line: number | undefined;
}

export interface MeasuredFile {
  file: FileRow;
  signals: Record<FileSignal, number>;
  chunks: MeasuredChunk[];
}

const BRANCH = /\b(?:if|else|elif|for|while|switch|case|match|return|try|catch|except|raise|throw)\b/g;
const COMMENT_LINE = /^(?:\/\/|\/?\*|#(?![a-z[])|--|>>>|\.\.\.)/;
const MODULE_ROOT = /(?:^|\/)(?:__init__\.py|mod\.rs|lib\.rs)$/;
const DOC_STRING = /"""[\s\S]*?(?:"""|$)/g;
/** A line this long that a report shares with the code was copied from it. */
const SHORTEST_QUOTED = 20;
/** This many characters of a message make it certain. */
const WHOLE_MESSAGE = 40;
const MOST_REMEMBERED = 10_000;

const termsOfName = remembering(MOST_REMEMBERED, termsOf);
const partsOfPath = remembering(MOST_REMEMBERED, (path) => {
  const { name, folders } = nameAndFolders(path);
  const parts = termsOf(name);
  const subject = parts.filter((part) => !/^(?:test|spec)$/.test(part)).join(" ");
  return { parts, subject, folder: termsOf(folders.slice(folders.lastIndexOf("/") + 1)), isProduct: isProduct(path) };
});

function most<T>(items: T[], value: (item: T) => number): number {
  return items.reduce((best, item) => Math.max(best, value(item)), 0);
}

/** A value against the best that the product's own source has, since tests and docs set no useful scale. */
function scale(files: ReportFile[], value: (file: ReportFile) => number): (value: number) => number {
  const own = files.filter(({ file }) => partsOfPath(file.path).isProduct);
  const best = most(own, value) || most(files, value) || 1;
  return (given) => Math.min(1, given / best);
}

/** What a chunk's text is made of. */
function readText(text: string, quotable: Set<string>) {
  const lines = text.split("\n").flatMap((line) => line.trim() || []);
  const code = text
    .replace(DOC_STRING, "")
    .split("\n")
    .filter((line) => line.trim() && !COMMENT_LINE.test(line.trimStart()));
  const quoted = lines.filter(
    (line) => line.length >= SHORTEST_QUOTED && quotable.has(line) && !line.startsWith(">>>"),
  );
  return {
    logic: Math.min(1, Math.log1p(code.join("\n").match(BRANCH)?.length ?? 0) / 3),
    code_share: code.length / (lines.length || 1),
    quoted: saturated(quoted.length) / 3,
  };
}

export function measureReport(evidence: ReportEvidence): MeasuredFile[] {
  const { report, terms, ofFiles, ofChunks, places, mentioned, definers, files } = evidence;
  const findMessage = messageMatcher([...report.lines].join("\n"), 3);
  const rarest = most(terms, ({ rarity }) => rarity) || 1;
  const rarities = new Map(terms.map(({ phrase, rarity }) => [phrase, rarity / rarest]));

  /** How much the report stresses a term or a name, from 0 to 1. */
  const stress = (counts = { title: 0, prose: 0, code: 0 }) => Math.min(1, worthOf(counts) / 4);
  const inTitle = (term: string) => Number((report.terms.get(term)?.title ?? 0) > 0);
  const spelled = (parts: string[], worth: (term: string) => number) =>
    parts.reduce((sum, part) => sum + worth(part), 0) / (parts.length + 1);
  const stressOf = (term: string) => stress(report.terms.get(term));
  const rareStressOf = (term: string) => stressOf(term) * (rarities.get(term) ?? 0);

  const ofBestChunk = (score: (number: number) => number) =>
    scale(files, ({ chunks }) => most(chunks, ({ number }) => score(number)));
  const scaled = {
    chunk: ofBestChunk((number) => overall(ofChunks, number)),
    title: ofBestChunk((number) => ofChunks.title[number] ?? 0),
    prose: ofBestChunk((number) => ofChunks.prose[number] ?? 0),
    file: scale(files, ({ slot }) => overall(ofFiles, slot)),
    fileCode: scale(files, ({ slot }) => ofFiles.code[slot] ?? 0),
  };
  const cosines = files.flatMap(({ chunks }) => chunks.flatMap(({ cosine }) => cosine ?? []));
  const usualCosine = cosines.reduce((sum, cosine) => sum + cosine, 0) / (cosines.length || 1);
  const tests = files.filter(({ file }) => roleOf(file.path) === "test");
  const sources = Map.groupBy(
    files.filter(({ file }) => partsOfPath(file.path).isProduct),
    ({ file }) => dirname(file.path),
  );
  const bestTest = most(tests, ({ slot }) => overall(ofFiles, slot)) || 1;

  function measureChunk({ file, slot }: ReportFile, { chunk, number, cosine }: ReportFile["chunks"][number]) {
    const text = textOf(chunk);
    const lineAt = (offset: number) => chunk.line + countLineBreaks(text.slice(0, offset));
    const lastLine = lineAt(text.length - 1);
    const own = places.filter((place) => place.slot === slot);
    const frame = own.find(({ line }) => chunk.line <= line && line <= lastLine);
    const inFrame = own.find(({ definition }) => definition && definition.symbol === chunk.symbol);
    const message = file.type === "code" ? findMessage(text) : undefined;
    const names = [...new Set([chunk.symbol ?? [], definedNames(chunk)].flat())].map((name) => name.split("."));
    const [name = "", owner = ""] = chunk.symbol?.split(".").reverse() ?? [];
    const named = (word = "") => stress(report.names.get(word));
    const { logic, code_share, quoted } = readText(text, report.lines);
    const signals: Record<ChunkSignal, number> = {
      bm25: scaled.chunk(overall(ofChunks, number)),
      title: scaled.title(ofChunks.title[number] ?? 0),
      sentences: scaled.prose(ofChunks.prose[number] ?? 0),
      symbol: spelled(termsOfName(name), rareStressOf),
      definition: most(names, (steps) => named(steps.at(-1)) / Math.sqrt(definers.get(steps.at(-1) ?? "") ?? 1)),
      frame: frame ? 1 / (1 + places.indexOf(frame) / 2) : 0,
      frame_definition: inFrame ? 1 / (1 + places.indexOf(inFrame) / 2) : 0,
      quoted,
      message: Math.min(1, (message?.length ?? 0) / WHOLE_MESSAGE),
      logic: file.type === "code" ? logic : 0,
      code_share: file.type === "code" ? code_share : 0,
      inline_test: Number(INLINE_TEST.test(chunk.symbol ?? "")),
      meaning: (cosine ?? usualCosine) - usualCosine,
    };
    const forFile = {
      member: most(names, (steps) => Math.sqrt(named(steps.at(-1)) * named(steps.at(-2)))),
      titled: spelled(termsOfName(name), inTitle),
      owner: spelled(termsOfName(owner || name), rareStressOf),
    };
    return { chunk, signals, forFile, line: frame?.line ?? (message && lineAt(message.offset)) };
  }

  return files.map((candidate) => {
    const { file, slot } = candidate;
    const chunks = candidate.chunks.map((chunk) => measureChunk(candidate, chunk));
    const leading = chunks.toSorted((a, b) => b.signals.bm25 - a.signals.bm25).slice(0, 3);
    const best = (signal: ChunkSignal) => most(chunks, ({ signals }) => signals[signal]);
    const bestFor = (signal: keyof (typeof chunks)[number]["forFile"]) =>
      most(chunks, ({ forFile }) => forFile[signal]);
    const { parts, subject, folder } = partsOfPath(file.path);
    const [role, isDocs] = [roleOf(file.path), file.type !== "code" && !isData(file)];
    const twins = role === "test" ? [] : tests.filter((test) => partsOfPath(test.file.path).subject === subject);
    const neighbours = sources.get(dirname(file.path))?.filter((other) => other !== candidate) ?? [];
    const depth = places.findIndex((place) => place.slot === slot);
    const signals: Record<FileSignal, number> = {
      file_match: scaled.file(overall(ofFiles, slot)),
      file_pasted: scaled.fileCode(ofFiles.code[slot] ?? 0),
      best_title: best("title"),
      best_sentences: best("sentences"),
      third_match: leading[2]?.signals.bm25 ?? 0,
      file_name: spelled(parts, stressOf) * 2,
      folder: spelled(folder, stressOf) * 2,
      path: mentioned.path.get(slot) ?? 0,
      defines_name: best("definition"),
      defines_member: bestFor("member"),
      symbol_in_title: bestFor("titled"),
      class_name: bestFor("owner"),
      innermost_frame: depth < 0 ? 0 : 1 / (1 + depth) ** 2,
      holds_message: best("message"),
      holds_quoted: best("quoted"),
      test_twin: most(twins, (test) => overall(ofFiles, test.slot) / bestTest),
      neighbour: most(neighbours, (other) => scaled.file(overall(ofFiles, other.slot))),
      module_root: Number(MODULE_ROOT.test(file.path)),
      file_logic: leading.reduce((sum, { signals }) => sum + signals.logic, 0) / (leading.length || 1),
      size: Math.min(1, Math.log(file.chunks) / 6),
      file_meaning: Math.max(...chunks.map(({ signals }) => signals.meaning)),
      test: Number(role === "test" && !report.wants.tests),
      example: Number(role === "example"),
      docs: Number(isDocs && !report.wants.docs),
      peripheral: Number(role === "peripheral" || isData(file)),
      tooling: Number(isTooling(file.path) && !isDocs),
      template: Number(isTemplate(file.path)),
      wanted: Number(isDocs ? report.wants.docs : role === "test" && report.wants.tests),
    };
    return { file, signals, chunks };
  });
}
