/** Commits as a text reply. */
import { counted } from "../../runtime/wording.ts";
import type { Found, present } from "../history/reply.ts";
import { paragraphs, words } from "./lines.ts";

interface History extends Omit<Found, "hits"> {
  query: string;
  at?: { file: string; start_line?: number; end_line?: number; symbol?: string | null };
  results: ReturnType<typeof present>[];
}

const HASH_LENGTH = 12;

function commitText(hit: History["results"][number], isRanked: boolean): string {
  const title = words(
    hit.commit.slice(0, HASH_LENGTH),
    hit.date.slice(0, 10),
    `${hit.author}:`,
    hit.subject,
    isRanked && `(score ${hit.score.toFixed(2)})`,
  );
  const lines = [
    title,
    hit.body?.replace(/^/gm, "  "),
    hit.files.length > 0 &&
      words("files:", hit.files.join(", "), !!hit.files_omitted && `and ${hit.files_omitted} more`),
    hit.diff && `${words("diff of", hit.diff_file)}:\n${hit.diff.trimEnd()}`,
    hit.diff_lines_omitted && `and ${counted(hit.diff_lines_omitted, "more changed line")}`,
  ];
  return lines.filter(Boolean).join("\n");
}

export function historyText({
  query,
  at,
  results,
  commits_searched,
  looked_back,
  pending_embeddings,
}: History): string {
  const { commits, to, older_commits } = looked_back;
  const place = at && words(at.start_line ? `${at.file}:${at.start_line}-${at.end_line}` : at.file, at.symbol);
  const share = `${commits_searched < commits ? `${commits_searched} of ` : ""}${counted(commits, "commit")}`;
  const footer = [
    results.length > 0 ? counted(results.length, "result") : "No results",
    words(share, place ? `changed ${place}` : "searched", to && `back to ${to.slice(0, 10)}`),
    older_commits && "max_commits looks further",
    pending_embeddings > 0 && `${counted(pending_embeddings, "embedding")} pending`,
  ];
  return paragraphs(...results.map((hit) => commitText(hit, query !== "")), footer.filter(Boolean).join("; "));
}
