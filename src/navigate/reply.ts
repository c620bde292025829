import { counted } from "../runtime/wording.ts";
import type { Sources } from "./sources.ts";
import { suggestions, type Target } from "./target.ts";

/** What every navigation reply carries. */
export interface Reply {
  symbol: string;
  /** Defined names near the one asked for, if that has no definition. */
  suggestions?: string[];
  /** Something was left out; `warnings` says what. */
  truncated: boolean;
  warnings: string[];
}

/** `cuts` says, for each bound that was hit, what it left out and how to get that. */
export function reply(sources: Sources, target: Target, cuts: string[]): Reply {
  const unread = sources.unread.size;
  const warnings = unread
    ? [...cuts, `The name is too common to follow everywhere: ${counted(unread, "file")} went unread`]
    : cuts;
  const unknown = target.sites.length === 0 && !target.local;
  return {
    symbol: target.label,
    suggestions: unknown ? suggestions(sources, target) : undefined,
    truncated: warnings.length > 0,
    warnings,
  };
}
