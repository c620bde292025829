/** A result as the text of a reply, held to a size that every client takes. */
import { type AnyOperation, type ResultOf, warningsOf } from "../operations/operation.ts";
import type { read } from "../operations/read.ts";
import { header, inOneLine } from "../operations/text/lines.ts";
import { bytesOf, withinBytes } from "../runtime/bytes.ts";
import { counted } from "../runtime/wording.ts";
import { toJson } from "./json.ts";

export const REPLY_FORMS = ["json", "text"] as const;
export type ReplyForm = (typeof REPLY_FORMS)[number];

/** Claude Code takes 25,000 tokens or 50,000 characters from a tool. */
export const MOST_REPLY_BYTES = 40_000;

/** What operations that can choose what to leave out aim for. It leaves room for the rest of their reply. */
export const CONTENT_BOUNDS = { replyBytes: 36_000, replyTokens: 9_000 };

const MOST_WARNING_BYTES = 8_000;

/** Whole lines, unless that would waste most of the room. */
function cutText(text: string, bytes: number, cure: string): string {
  if (bytesOf(text) <= bytes) return text;
  const notice = (lines: number) =>
    `\nCut to fit one reply, leaving out ${counted(lines, "line")}; for the rest, ${cure}`;
  const start = withinBytes(text, bytes - bytesOf(notice(text.length)));
  const lastBreak = start.lastIndexOf("\n");
  const kept = lastBreak > start.length / 2 ? start.slice(0, lastBreak) : start;
  return kept + notice(text.slice(kept.length + 1).split("\n").length);
}

function warningsText(result: unknown, bytes: number): string {
  const lines = warningsOf(result).map((warning) => `warning: ${inOneLine(warning)}`);
  return cutText(lines.join("\n"), bytes, "narrow the request");
}

/** A file's text is a block of its own in either form, so that nothing else passes for part of it. */
const OWN_BLOCKS: Record<string, { blocks(result: unknown, text: string | undefined): string[] }> = {
  probe_read: {
    blocks(result: ResultOf<typeof read>, text) {
      const { content, next, end_line, total_lines } = result;
      const cut = `Cut at line ${end_line} of ${total_lines} to fit one reply. For the rest, call again with`;
      const blocks = [text ?? content];
      if (next) blocks.push(`${cut} ${JSON.stringify(next)}`);
      if (text === undefined && result.symbol) blocks.push(header(result));
      const warnings = warningsText(result, MOST_REPLY_BYTES - bytesOf(blocks.join("\n")) - 1);
      return warnings ? [...blocks, warnings] : blocks;
    },
  },
};

export function blocksOf(
  name: string,
  tool: NonNullable<AnyOperation["tool"]>,
  form: ReplyForm,
  result: unknown,
  input: object,
): string[] {
  const { forTheRest = "narrow the request" } = tool;
  const text = form === "text" ? tool.text?.(result, input) : undefined;
  const own = OWN_BLOCKS[name]?.blocks(result, text);
  if (own) return own;
  if (text === undefined) return [toJson(Object(result), MOST_REPLY_BYTES, forTheRest)];
  const warnings = warningsText(result, Math.max(MOST_WARNING_BYTES, MOST_REPLY_BYTES - bytesOf(text) - 2));
  const body = cutText(text, MOST_REPLY_BYTES - bytesOf(warnings) - 2, forTheRest);
  return [[body, warnings].filter(Boolean).join("\n\n")];
}
