/** Which kinds of chunk the query is after. weights.ts says what each prior is for. */
import { isDecisionRecord, isTemplate, roleOf } from "../../files/role.ts";
import { textOf } from "../../store/chunks.ts";
import type { FileRow } from "../../store/files.ts";
import { fold } from "../../text/terms.ts";
import type { Candidate, Evidence } from "../candidates/candidates.ts";
import type { Query } from "../query/query.ts";
import type { Prior } from "../rank/weights.ts";
import { askedDefinition } from "./keyword.ts";

const DATA_LANGUAGES = ["json", "yaml", "toml", "csv", "tsv"];

/** Rust keeps tests in a module inside the file that they test. */
export const INLINE_TEST = /^tests?\./;

export function isData({ language }: Pick<FileRow, "language">): boolean {
  return DATA_LANGUAGES.includes(language ?? "");
}

function priorsOfFile({ path, type, language }: FileRow, { wants }: Query, isInlineTest: boolean): Prior[] {
  const role = isInlineTest ? "test" : roleOf(path);
  const isDocs = type !== "code" && !isData({ language });
  const applies: Partial<Record<Prior, boolean>> = {
    test: role === "test" && wants.tests === "no",
    wanted_tests: role === "test" && wants.tests === "yes",
    example: role === "example" && !wants.examples,
    peripheral: role === "peripheral" || isData({ language }) || isTemplate(path),
    docs: isDocs && !wants.docs,
    wanted_docs: isDocs && wants.docs,
    wanted_reasons: isDocs && wants.reasons && isDecisionRecord(path),
  };
  return (["test", "wanted_tests", "example", "peripheral", "docs", "wanted_docs", "wanted_reasons"] as const).filter(
    (prior) => applies[prior],
  );
}

/** `2.10.3` is not found in `2.10.30` or `12.10.3`. */
export function literalPattern(literal: string): RegExp {
  const edge = (character: string | undefined, assertion: string) => (/\w/.test(character ?? "") ? assertion : "");
  const body = literal
    .split(/\s+/)
    .map((piece) => RegExp.escape(piece))
    .join("\\s+");
  return new RegExp(
    `${edge(literal[0], "(?<![a-z0-9]|\\d\\.)")}${body}${edge(literal.at(-1), "(?![a-z0-9]|\\.\\d)")}`,
    "i",
  );
}

/** Compressed, in bytes. A longer chunk is not worth unpacking to count its lines. */
const LONGEST_STUB = 100;
const OPENER = /^(?:(?:module|namespace|package|class|mod|end|using|import)\b.*|[\s{}();]*)$/;

/** A line or two that only opens a scope, or that holds some of the query's words by chance. */
function isStub(candidate: Candidate, query: Query): boolean {
  const { chunk, file, coverage } = candidate;
  if (file.type !== "code" || file.chunks === 1 || chunk.text.length > LONGEST_STUB) return false;
  const lines = textOf(chunk)
    .split("\n")
    .flatMap((line) => line.trim() || []);
  if (askedDefinition(candidate, query))
    return /^(?:module|namespace|package|mod)\b/.test(lines[0] ?? "") && lines.every((line) => OPENER.test(line));
  return lines.every((line) => OPENER.test(line)) || (lines.length === 1 && (coverage < 1 || query.terms.length > 2));
}

export function priors({ query, candidates }: Evidence): (candidate: Candidate) => Prior[] {
  const patterns = query.literals.map(literalPattern);
  const best = Math.max(...candidates.map(({ coverage }) => coverage));

  function isExact(candidate: Candidate): boolean {
    // Only a chunk that holds most of the terms is worth unpacking.
    if (candidate.coverage < best / 2) return false;
    const text = `${fold(candidate.file.path)}\n${fold(textOf(candidate.chunk))}`;
    return patterns.every((pattern) => pattern.test(text));
  }
  const exact = new Set(patterns.length > 0 ? candidates.filter(isExact) : []);

  const byFile = new Map<FileRow, Prior[]>();
  return (candidate) => {
    const { file, chunk } = candidate;
    const own = byFile.get(file) ?? priorsOfFile(file, query, false);
    byFile.set(file, own);
    const ofPlace = INLINE_TEST.test(chunk.symbol ?? "") ? priorsOfFile(file, query, true) : own;
    const usual: Prior[] = isStub(candidate, query) ? [...ofPlace, "stub"] : ofPlace;
    // The definition of `Session.send` does not spell its own qualified name.
    return exact.size === 0 || exact.has(candidate) || askedDefinition(candidate, query)
      ? usual
      : [...usual, "inexact"];
  };
}
