/** Cuts nested data at its keys: a value stays whole if it fits, and is otherwise cut at the keys inside it. */
import { absorbBlanks, joinPath } from "./sections.ts";
import { CHUNK_TOKENS, estimateTokens } from "./size.ts";
import { splitSpan } from "./split.ts";
import type { Span } from "./types.ts";

/** Where a key or a list item begins. Items are named by their number. */
export interface Key {
  start: number;
  path: (string | number)[];
}

/** Keys deeper than this are not places to cut, and readers need not report them. */
export const MOST_KEY_DEPTH = 10;
/** A named section of this size is a subject of its own; smaller ones share a span with their neighbours. */
const OWN_SPAN_TOKENS = 40;
/** With more keys than this, a value is a collection of like records rather than of subjects. */
const MOST_SUBJECTS = 50;

function label(path: Key["path"]): string | undefined {
  const names: string[] = [];
  for (const step of path) names.push(typeof step === "number" ? `${names.pop() ?? ""}[${step}]` : step);
  return joinPath(names);
}

/** Moves a cut back to the start of its line, and above the comments that describe it. */
function withComments(text: string, offset: number, floor: number): number {
  let start = offset;
  while (start > floor && (text[start - 1] === " " || text[start - 1] === "\t")) start--;
  if (text[start - 1] !== "\n") return offset;
  while (start > floor + 1) {
    const above = text.lastIndexOf("\n", start - 2) + 1;
    if (above <= floor || !/^[ \t]*(?:#|\/\/|\/\*|\*)/.test(text.slice(above, start))) break;
    start = above;
  }
  return start;
}

/** `keys` are those inside the value at `parent`, which the span holds. */
function cutValue(text: string, span: Span, keys: Key[], parent: Key["path"]): Span[] {
  const depth = parent.length;
  const children: { start: number; path: Key["path"]; keys: Key[] }[] = [];
  for (const key of keys.filter(({ path }) => path.length > depth)) {
    const last = children.at(-1);
    if (last && last.path[depth] === key.path[depth]) last.keys.push(key);
    else {
      const start = last ? withComments(text, key.start, last.keys.at(-1)?.start ?? 0) : span.start;
      children.push({ start, path: key.path.slice(0, depth + 1), keys: [key] });
    }
  }
  if (children.length === 0) return splitSpan(text, { ...span, headerPath: label(parent) });

  const areSubjects = children.length <= MOST_SUBJECTS && typeof children[0]?.path[depth] === "string";
  const spans: Span[] = [];
  let room = 0;
  for (const [index, { start, path, keys: inner }] of children.entries()) {
    const end = children[index + 1]?.start ?? span.end;
    const tokens = estimateTokens(text, start, end);
    const standsAlone = areSubjects && tokens >= OWN_SPAN_TOKENS && inner.length > 1;
    const last = spans.at(-1);
    if (tokens > CHUNK_TOKENS) {
      for (const piece of cutValue(text, { start, end }, inner, path)) spans.push(piece);
      room = 0;
    } else if (last && tokens <= room && !standsAlone) {
      Object.assign(last, { end, headerPath: label(parent) });
      room -= tokens;
    } else {
      spans.push({ start, end, headerPath: label(path) });
      room = standsAlone ? 0 : CHUNK_TOKENS - tokens;
    }
  }
  return spans;
}

/** `keys` are in the order of the text. */
export function cutAtKeys(text: string, keys: Key[]): Span[] {
  return absorbBlanks(text, cutValue(text, { start: 0, end: text.length }, keys, []));
}
