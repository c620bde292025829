/** Which kinds of chunk the query is after. weights.ts says what each prior is for. */
import { isDecisionRecord, roleOf } from "../../files/role.ts";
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

function priorsOfFile({ path, type, language }: FileRow, { wants }: Query, isInlineTest: boolean): Prior[] {
  const role = isInlineTest ? "test" : roleOf(path);
  const isData = DATA_LANGUAGES.includes(language ?? "");
  const isDocs = type !== "code" && !isData;
  const applies: Partial<Record<Prior, boolean>> = {
    test: role === "test" && wants.tests === "no",
    wanted_tests: role === "test" && wants.tests === "yes",
    example: role === "example" && !wants.examples,
    peripheral: role === "peripheral" || isData,
    docs: isDocs && !wants.docs,
    wanted_docs: isDocs && wants.docs,
    wanted_reasons: isDocs && wants.reasons && isDecisionRecord(path),
  };
  return (["test", "wanted_tests", "example", "peripheral", "docs", "wanted_docs", "wanted_reasons"] as const).filter(
    (prior) => applies[prior],
  );
}

/** `2.10.3` is not found in `2.10.30` or `12.10.3`. */
function literalPattern(literal: string): RegExp {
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
    const usual = INLINE_TEST.test(chunk.symbol ?? "") ? priorsOfFile(file, query, true) : own;
    // The definition of `Session.send` does not spell its own qualified name.
    return exact.size === 0 || exact.has(candidate) || askedDefinition(candidate, query)
      ? usual
      : [...usual, "inexact"];
  };
}
