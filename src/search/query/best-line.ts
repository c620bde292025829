/** Where in a passage the query's words are. */
import { termsOf } from "../../text/terms.ts";
import type { Query } from "./query.ts";

/** The query's terms, with each phrase taken apart. */
export function wantedTerms({ terms }: Query): Set<string> {
  return new Set(terms.flatMap((phrase) => phrase.split(" ")));
}

/** The index of the first line with the most of those terms. */
export function bestLine(lines: string[], wanted: Set<string>): number {
  const counts = lines.map((line) => new Set(termsOf(line)).intersection(wanted).size);
  return counts.indexOf(counts.reduce((most, count) => Math.max(most, count), 0));
}
