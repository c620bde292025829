/** Preprocessor lines may stand where no grammar expects them, so the parser sees the code without its conditions. */

export const DIRECTIVE = /^[ \t]*#(?:.*\\\r?\n)*.*/gm;

export const blank = (text: string) => text.replace(/[^\r\n]/g, " ");

function depthChange(code: string): number {
  return (code.match(/[{(]/g)?.length ?? 0) - (code.match(/[})]/g)?.length ?? 0);
}

/**
 * `text` with `#if`, `#else` and `#endif` turned to spaces. Every branch stays, unless one leaves a bracket open:
 * then the others would open it again, and go too.
 */
export function flattenConditions(text: string): string {
  const open: { depth: number; hidden: boolean }[] = [];
  let depth = 0;
  let result = "";
  let at = 0;
  for (const { 0: directive, index } of text.matchAll(DIRECTIVE)) {
    const branch = open.at(-1);
    const code = text.slice(at, index);
    if (branch && !branch.hidden) depth += depthChange(code);
    const word = /^\s*#\s*(if|el|endif)/.exec(directive)?.[1];
    // The grammars end a macro at a comment in its body.
    const kept = directive.includes("\n") ? directive.replaceAll("/", " ") : directive;
    result += (branch?.hidden ? blank(code) : code) + (word ? blankCondition(directive) : kept);
    at = index + directive.length;
    if (word === "if") open.push({ depth, hidden: branch?.hidden ?? false });
    else if (word === "endif") open.pop();
    else if (word === "el" && branch && depth !== branch.depth) branch.hidden = true;
  }
  return result + text.slice(at);
}

/** A comment after the condition stays, since it may run on below. */
function blankCondition(directive: string): string {
  const comment = directive.search(/\/[/*]/);
  return comment === -1 ? blank(directive) : blank(directive.slice(0, comment)) + directive.slice(comment);
}
