import { counted } from "../runtime/wording.ts";
import type { Mentions } from "./mentions.ts";
import type { Sources } from "./sources.ts";
import { suggestions, type Target } from "./target.ts";

/** What every navigation reply carries. */
export interface Reply {
  symbol: string;
  /** Defined names near the one asked for, if that has no definition. */
  suggestions?: string[];
  /** The occurrences that `warnings` counts outside comments and documents. Any of them may be what was asked for. */
  unresolved?: number;
  /** A bound left something out; `warnings` says what. */
  truncated: boolean;
  warnings: string[];
}

/** `cuts` says, for each bound that was hit, what it left out and how to get that. */
export function reply(sources: Sources, target: Target, cuts: string[], mentions: Mentions, all = false): Reply {
  const unread = sources.unread.size;
  const bounds = unread
    ? [
        ...cuts,
        `There is too much code to follow the name everywhere: ${counted(unread, "file")} went unread; \`refs --path\` narrows the search`,
      ]
    : cuts;
  return {
    symbol: target.label,
    suggestions: target.sites.length === 0 ? suggestions(sources, target) : undefined,
    unresolved: mentions.unresolved() || undefined,
    truncated: bounds.length > 0,
    warnings: [...bounds, ...mentions.warnings(all)],
  };
}
