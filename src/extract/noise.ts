/** Takes out of a text what is not for reading: terminal codes and inline images. Every line keeps its number. */

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are about control characters.
/** Colours and cursor moves, titles and links, and switches of character set. */
const TERMINAL_CODE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|[()][0-B]|[78=>M])/g;
/** A manual page makes a letter bold or underlined by typing over it. */
const OVERSTRUCK = /[^\n\x08]\x08/gu;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above.
/** A colour code after a logger has escaped it. */
const ESCAPED_COLOUR = /(?:\\u001[bB]|\\x1[bB]|[\\#]033|\\e|\^\[|␛)\[[\d;]{0,30}[mK]/g;
/** Shorter data is an example, or too little to matter. */
const INLINE_DATA = /(?<=\bdata:[\w.+/;=-]{0,100});base64,[\w+/%=]{64}/g;

export function withoutTerminalCodes(text: string, isLog = false): string {
  const plain = text.replace(TERMINAL_CODE, "");
  const untyped = plain.includes("\b") ? plain.replace(OVERSTRUCK, "") : plain;
  return isLog ? untyped.replace(ESCAPED_COLOUR, "") : untyped;
}

function endOf(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Data may be wrapped: over full lines, and a last one that closes the link. */
function dataEnd(text: string, start: number): number {
  const wrapped = /\r?\n[ \t]*(?:[\w+/=]{60,}|[\w+/=]+(?=[)"'>]))/y;
  let end = endOf(/[\w+/%=]*/y, text, start) ?? start;
  for (let next = endOf(wrapped, text, end); next; next = endOf(wrapped, text, end)) end = next;
  return end;
}

export function withoutInlineData(text: string): string {
  if (!text.includes(";base64,")) return text;
  let kept = "";
  let from = 0;
  for (const { index } of text.matchAll(INLINE_DATA)) {
    const start = index + ";base64,".length;
    const end = dataEnd(text, start);
    kept += `${text.slice(from, start)}…${text.slice(start, end).replace(/[^\n]+/g, "")}`;
    from = end;
  }
  return kept + text.slice(from);
}
