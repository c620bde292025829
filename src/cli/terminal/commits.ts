import type { history } from "../../operations/history.ts";
import type { ResultOf } from "../../operations/operation.ts";
import { counted } from "../../runtime/wording.ts";
import { analyse } from "../../search/query/query.ts";
import { termsOf } from "../../text/terms.ts";
import { renderScore } from "./hits.ts";
import { isTerminal, STDOUT } from "./output.ts";
import { harmless, oneLine, style } from "./style.ts";

type Result = ResultOf<typeof history>;

const INDENT = "      ";
const HASH_LENGTH = 10;
const FILES_SHOWN = 4;

/** In a terminal a hit shows its best lines. A pipe gets all of them. */
const TERMINAL_LINES = { body: 2, diff: 6 };

const SIGN_STYLES: Record<string, (text: string) => string> = { "+": style.green, "-": style.red, "@": style.dim };

/** The run of lines with the most words of the query, and of those the one with the most changes. */
function bestLines(text: string, most: number, wanted: Set<string>): string[] {
  const lines = harmless(text).split("\n");
  if (!isTerminal(STDOUT)) return lines;
  const filled = lines.filter((line) => line.slice(1).trim());
  const worth = (run: string[]) =>
    new Set(termsOf(run.join("\n"))).intersection(wanted).size * (most + 1) +
    run.filter((line) => /^[-+]/.test(line)).length;
  const runs = filled.map((_, at) => filled.slice(at, at + most));
  const width = (process.stdout.columns || 100) - INDENT.length - 2;
  const best = runs.sort((a, b) => worth(b) - worth(a))[0] ?? [];
  return best.map((line) => Bun.sliceAnsi(line.replaceAll("\t", "  "), 0, width, "…"));
}

function renderCommit(hit: Result["results"][number], wanted: Set<string>, isRanked: boolean): string {
  const files = [...new Set([hit.diff_file ?? [], hit.files].flat())];
  const more = files.length + (hit.files_omitted ?? 0) - FILES_SHOWN;
  const names = files
    .slice(0, FILES_SHOWN)
    .map((file) => (file === hit.diff_file ? style.cyan : style.dim)(oneLine(file)));
  const body = hit.body ? bestLines(hit.body, TERMINAL_LINES.body, wanted) : [];
  const diff = hit.diff ? bestLines(hit.diff, TERMINAL_LINES.diff, wanted) : [];
  const details = [
    style.dim(oneLine(`${hit.date.slice(0, 10)}  ${hit.author}`)),
    ...body,
    [...names, ...(more > 0 ? [style.dim(`and ${more} more`)] : [])].join("  "),
    ...diff.map((line) => `${style.dim("│")} ${SIGN_STYLES[line.charAt(0)]?.(line) ?? line}`),
    hit.diff_lines_omitted ? style.dim(`└ and ${counted(hit.diff_lines_omitted, "more changed line")}`) : "",
  ];
  const heading = [
    isRanked && renderScore(hit.score),
    style.yellow(hit.commit.slice(0, HASH_LENGTH)),
    style.bold(oneLine(hit.subject)),
  ];
  return [heading.filter(Boolean).join("  "), ...details.filter(Boolean).map((line) => (INDENT + line).trimEnd())].join(
    "\n",
  );
}

function renderPlace({ file, start_line, end_line, symbol }: NonNullable<Result["at"]>): string {
  const lines = start_line === undefined ? "" : `:${[...new Set([start_line, end_line])].join("-")}`;
  return oneLine(`${file}${lines}${symbol ? ` ${symbol}` : ""}`);
}

export function renderHistory({ query, at, results, commits_searched, looked_back }: Result): string {
  const wanted = new Set(analyse(query).terms.flatMap((phrase) => phrase.split(" ")));
  const { commits, to, older_commits } = looked_back;
  const footer = [
    results.length > 0 ? counted(results.length, "result") : "No results",
    `${commits_searched < commits ? `${commits_searched} of ` : ""}${counted(commits, "commit")} ${at ? `changed ${renderPlace(at)}` : "searched"}`,
    to && `back to ${oneLine(to.slice(0, 10))}`,
    older_commits && "--max-commits looks further",
  ];
  return [
    ...results.map((hit) => renderCommit(hit, wanted, query !== "")),
    style.dim(footer.filter(Boolean).join(" · ")),
  ].join("\n\n");
}
