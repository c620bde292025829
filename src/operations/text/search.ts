/** A search's reply as text. */
import { counted } from "../../runtime/wording.ts";
import type { SearchReply } from "../search/run.ts";
import { header, numbered, paragraphs, words } from "./lines.ts";

type Hit = SearchReply["results"][number];

/** Under this share of the first hit's score, a hit is one line. A short one costs little, and needs less. */
const WEAK_SHARE = { most: 0.1, perCharacter: 1 / 25_000 };
/** So is every hit, when the first is under this. */
const LEAST_SHOWN = 0.2;
const MOST_WEAK_ALONE = 4;

function heading(hit: Hit): string {
  const { project, source, page, score, part_of, copies, matches, line, metadata, explain } = hit;
  return words(
    header({ ...hit, symbol: hit.symbol ?? hit.header_path }),
    project && `in project ${project}`,
    source && `from ${source}`,
    page !== null && `page ${page}`,
    !matches && `(${score.toFixed(2)})`,
    part_of && `part of ${part_of.start_line}-${part_of.end_line}`,
    line !== undefined && `see line ${line}`,
    copies && `also at ${copies.join(", ")}`,
    metadata && JSON.stringify(metadata),
    explain && JSON.stringify(explain),
  );
}

function body({ content = "", start_line, signature, matches }: Hit): string[] {
  const lines = numbered(content, start_line).split("\n");
  const shown = matches ? matches.map(({ line }) => lines[line - start_line] ?? "") : lines;
  const hasSignature = signature && shown.join(" ").replace(/\s+/g, " ").includes(signature.slice(0, 30));
  return signature && !hasSignature ? [words("in", signature), ...shown] : shown;
}

export function searchText({
  results,
  corrected = {},
  total_matches,
  threshold_used,
  threshold_lowered,
}: SearchReply): string {
  const best = results[0]?.score ?? 0;
  const isShown = ({ content, score }: Hit) =>
    content !== undefined &&
    best >= LEAST_SHOWN &&
    score >= best * Math.min(WEAK_SHARE.most, content.length * WEAK_SHARE.perCharacter);
  const shown = results.filter(isShown);
  const others = results.filter((hit) => !isShown(hit));
  const hasContent = results[0]?.content !== undefined;
  const listed = hasContent && shown.length === 0 ? others.slice(0, MOST_WEAK_ALONE) : others;
  return paragraphs(
    ...Object.entries(corrected).map(([typed, meant]) => `Searched for ${meant} instead of ${typed}.`),
    threshold_lowered && `min_score was lowered to ${threshold_used}.`,
    results.length === 0 ? "No results." : total_matches !== undefined && `${counted(total_matches, "matching line")}:`,
    ...shown.map((hit) => [heading(hit), ...body(hit)].join("\n")),
    listed.length > 0 && [...(hasContent ? ["Weaker, so not shown:"] : []), ...listed.map(heading)].join("\n"),
    listed.length < others.length && `And ${counted(others.length - listed.length, "weaker one")}.`,
  );
}
