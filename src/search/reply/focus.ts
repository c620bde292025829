import { countCodePoints, countLineBreaks } from "../../chunk/locate.ts";
import { estimateTokens, reach } from "../../chunk/size.ts";
import { bestCut } from "../../chunk/split.ts";
import { termsOf } from "../../text/terms.ts";
import { bestLine, wantedTerms } from "../query/best-line.ts";
import type { Query } from "../query/query.ts";
import { type Hit, placed } from "./hit.ts";

const SENTENCE_STARTS = /(?<=[.!?] +|[。！？\n])(?=\S)/;

/** Where the run of sentences begins that fits and says the most about the query. */
function bestStart(content: string, wanted: Set<string>, tokens: number): number {
  const sentences = content
    .split(SENTENCE_STARTS)
    .map((text) => ({ text, terms: new Set(termsOf(text)).intersection(wanted) }));
  let best = { start: 0, worth: 0 };
  let start = 0;
  for (const [index, first] of sentences.entries()) {
    const found = new Set(first.terms);
    let left = tokens - estimateTokens(first.text);
    for (const { text, terms } of sentences.slice(index + 1)) {
      left -= estimateTokens(text);
      if (left < 0) break;
      for (const term of terms) found.add(term);
    }
    // An answer tends to follow the sentence that raises its subject.
    const worth = found.size + first.terms.size / 4;
    if (worth > best.worth) best = { start, worth };
    start += first.text.length;
  }
  return best.start;
}

/** Where to begin so that the line that matters comes after a little of what leads up to it. */
function startNear({ content, start_line, line }: Hit, wanted: Set<string>, tokens: number): number {
  const lines = content.split(/(?<=\n)/);
  let first = line === undefined ? bestLine(lines, wanted) : Math.max(0, line - start_line);
  for (let left = tokens / 2; first > 0; first--) {
    left -= estimateTokens(lines[first - 1] ?? "");
    if (left < 0) break;
  }
  return lines.slice(0, first).join("").length;
}

/** The hit cut down to `tokens`: prose to its best sentences, and code to the lines around its best one. */
export function focus(hit: Hit, query: Query, tokens: number): Hit {
  const { content } = hit;
  const wanted = wantedTerms(query);
  const wish = hit.type === "code" ? startNear(hit, wanted, tokens) : bestStart(content, wanted, tokens);
  const cutFrom = (from: number) => {
    const limit = reach(content, from, content.length, tokens);
    return content.slice(from, limit === content.length ? limit : bestCut(content, from, limit));
  };
  // Blank lines and indentation can use up a small budget.
  const start = cutFrom(wish).trim() ? wish : wish + content.slice(wish).search(/\S/);
  const [before, text] = [content.slice(0, start), cutFrom(start)];
  return {
    ...hit,
    ...placed(text, hit.start_line + countLineBreaks(before), hit.char_range[0] + countCodePoints(before)),
  };
}
