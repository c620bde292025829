import { estimateTokens } from "../chunk/size.ts";
import type { ResultOf } from "../operations/operation.ts";
import type { read } from "../operations/read.ts";

/**
 * Claude Code takes 25,000 tokens or 50,000 characters from a tool. Operations that can choose what to leave out aim
 * for the first figure, which leaves room for the rest of their reply. `toJson` holds every reply to the second.
 */
export const REPLY_TOKENS = { content: 10_000, whole: 12_000 };

/** Compact JSON. If it is too long, the longest list loses its end, and the reply says so. */
export function toJson(result: object): string {
  const reply: Record<string, unknown> = { ...result };
  let json = JSON.stringify(reply);
  while (estimateTokens(json) > REPLY_TOKENS.whole) {
    const lists = Object.entries(reply).flatMap(([key, value]) =>
      Array.isArray(value) && value.length > 0 ? { key, value, size: JSON.stringify(value).length } : [],
    );
    const longest = lists.sort((a, b) => b.size - a.size)[0];
    if (!longest) break;
    const share = Math.min(0.9, REPLY_TOKENS.whole / estimateTokens(json));
    reply[longest.key] = longest.value.slice(0, Math.floor(longest.value.length * share));
    reply.truncated = `${longest.key} is cut to fit one reply; narrow the request for the rest`;
    json = JSON.stringify(reply);
  }
  return json;
}

/** How a tool's result becomes text blocks, where that is not one block of JSON. */
const FORMATS: Record<string, { blocks(result: unknown): string[] }> = {
  probe_read: {
    blocks: ({ content, next, end_line, total_lines }: ResultOf<typeof read>) =>
      next
        ? [
            content,
            `Cut at line ${end_line} of ${total_lines} to fit one reply. For the rest, call again with ${JSON.stringify(next)}`,
          ]
        : [content],
  },
};

export function blocksOf(tool: string, result: unknown): string[] {
  return FORMATS[tool]?.blocks(result) ?? [toJson(Object(result))];
}
