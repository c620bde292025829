import { clip } from "../../runtime/wording.ts";
import type { Extent } from "../types.ts";

const MAX_SIGNATURE = 300;

/** A definition up to its body, on one line. */
export function signatureOf(text: string, { start, nameStart, bodyStart, end }: Extent): string {
  const lineStart = start && text.lastIndexOf("\n", start - 1) + 1;
  const from = start - lineStart < 40 ? lineStart : start;
  // A C typedef has its name after its body.
  const to = bodyStart !== undefined && bodyStart > nameStart ? bodyStart : end;
  const lines = text.slice(from, Math.min(to, from + MAX_SIGNATURE * 8)).split("\n");
  const code = lines.filter(
    (line, i) =>
      i === lines.length - 1 || !/^\s*(?:@\S+(?:\(.*)?\s*$|\[.*\]\s*$|# (?!\s*define\b)|#\[|\/[/*]|\*)/.test(line),
  );
  const flat = code.join(" ").replace(/\s+/g, " ").replaceAll("( ", "(").replace(/,? \)/g, ")").trim();
  return clip(flat.replace(/ ?(?:[:;{]|=>)$/, ""), MAX_SIGNATURE);
}
