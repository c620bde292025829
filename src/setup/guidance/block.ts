/**
 * probe's marked block in a file of instructions. Taking it out gives back the text as it was, so how it is set in
 * records how the text ended: a block without a closing line break follows a text that had none.
 */
import { malformed } from "../user-file.ts";

const START = "<!-- probe:start (`probe install` rewrites this block, and `probe uninstall` removes it) -->";
const END = "<!-- probe:end -->";

/** The text is read a byte to a character, so that is how a byte order mark looks. */
const MARKER = /(?<=^|^\xEF\xBB\xBF)<!-- probe:(start|end)\b.*-->/gm;

function findBlock(text: string, file: string): { start: number; end: number } | undefined {
  const [start, end, ...more] = text.matchAll(MARKER);
  if (!start) return undefined;
  if (start[1] === "start" && end?.[1] === "end" && more.length === 0)
    return { start: start.index, end: end.index + end[0].length };
  throw malformed(file, "it must have one probe:start line and then one probe:end line, or neither");
}

export function hasBlock(text: string | undefined, file: string): boolean {
  return text !== undefined && findBlock(text, file) !== undefined;
}

/** `text` is undefined if there is no file yet. */
export function withBlock(text: string | undefined, body: string, file: string): string {
  if (text?.includes("\0")) throw malformed(file, "it is UTF-16 or binary, and agents read UTF-8");
  const eol = text?.includes("\r\n") ? "\r\n" : "\n";
  const block = [START, ...body.trim().split(/\r?\n/), END].join(eol);
  if (text === undefined) return block + eol;
  const old = findBlock(text, file);
  if (old) return text.slice(0, old.start) + block + text.slice(old.end);
  return text === "" || text.endsWith("\n") ? text + eol + block + eol : text + eol + eol + block;
}

/** Undefined if the file was made for the block and holds nothing else. */
export function withoutBlock(text: string, file: string): string | undefined {
  const old = findBlock(text, file);
  if (!old) return text;
  const eol = text.slice(old.start, old.end).includes("\r\n") ? "\r\n" : "\n";
  const [before, after] = [text.slice(0, old.start), text.slice(old.end)];
  if (after === "" && before.endsWith(eol + eol)) return before.slice(0, -2 * eol.length);
  const rest = after.replace(/^\r?\n/, "");
  if (before === "" && rest === "") return undefined;
  const hasBlankLine = before === eol || before.endsWith(`\n${eol}`);
  return (hasBlankLine ? before.slice(0, -eol.length) : before) + rest;
}
