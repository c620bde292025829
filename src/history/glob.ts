/** `search --path` takes a glob and `history --path` a regular expression, so one is often given for the other. */

/** A star that repeats no dot, class or group, or braces around a list of words. */
const GLOB_SIGN = /(?<![.\])\\]|\\[a-zA-Z])\*|\{[^{}]*[a-zA-Z][^{}]*,[^{}]*\}/;

const GLOB_TOKEN = /\*\*\/?|\{[^{}]*\}|[.*?+^$()|[\]\\{}]/g;
const WILDCARDS: Record<string, string> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

function translated(glob: string): string {
  return glob.replace(GLOB_TOKEN, (token) =>
    /^\{.+/.test(token)
      ? `(${token.slice(1, -1).split(",").map(translated).join("|")})`
      : (WILDCARDS[token] ?? `\\${token}`),
  );
}

/** If the pattern reads as a glob, says so, with the regular expression that means the same. */
export function globHint(pattern: string): string | undefined {
  if (!GLOB_SIGN.test(pattern)) return undefined;
  const glob = pattern.replace(/^\.?\//, "");
  const regex = `${glob.includes("/") ? "^" : "(^|/)"}${translated(glob)}$`;
  return `The path filter of history takes a regular expression (regex), not a glob; for "${pattern}" write ${regex}`;
}
