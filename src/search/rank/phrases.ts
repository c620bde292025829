/** A phrase in double quotes is wanted as it is written, case, accents and line breaks apart. */
import { textOf } from "../../store/chunks.ts";
import { fold } from "../../text/terms.ts";
import type { Evidence } from "../candidates/candidates.ts";
import { literalPattern } from "../signals/priors.ts";

/** A message has quotes of its own, so a chunk that made it stays. */
export function withPhrases(evidence: Evidence): { evidence: Evidence; warning?: string } {
  const { query, candidates } = evidence;
  if (query.phrases.length === 0) return { evidence };
  const patterns = query.phrases.map(literalPattern);
  const hasOtherWords = /[\p{L}\p{N}]/u.test(query.text.replace(/"[^"]*"/g, ""));
  const holders = candidates.filter(({ chunk, message }) => {
    const text = fold(textOf(chunk));
    return (message && hasOtherWords) || patterns.every((pattern) => pattern.test(text));
  });
  if (holders.length > 0) return { evidence: { ...evidence, candidates: holders } };
  const absent = `No passage holds ${query.phrases.map((phrase) => `"${phrase}"`).join(" and ")} as written`;
  return hasOtherWords
    ? { evidence, warning: `${absent}; these match the words apart` }
    : { evidence: { ...evidence, candidates: [] }, warning: `${absent}; take the quotes off to match the words apart` };
}
