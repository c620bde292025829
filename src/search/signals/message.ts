/** Whether code holds the string, with or without placeholders, that made a message in the query. */

const STRING = /"(?:[^"\\\n]|\\.)*"|(?<![\w][^fbru]|[^fbru\W])'(?:[^'\\\n]|\\.)*'|`(?:[^`\\\n]|\\.)*`/g;
/** printf's, Python's, Rust's and C#'s, those of templates in JavaScript, Ruby, shells and Swift, and line breaks. */
const PLACEHOLDER = /%(?:\(\w+\))?[-+#\d.*$]*(?:[lhz]{0,2}[a-z@])|[$#]?\{[^{}]*\}|\$\w+|\\\([^)]*\)|\\[nrt]/i;
/** The longest value that a placeholder is taken to stand for. */
const LONGEST_VALUE = 300;
const LEAST_LETTERS = 10;

export interface Message {
  /** How many of the query's characters the strings account for. */
  length: number;
  /** Of the longest one, in the code. */
  offset: number;
}

function normalised(text: string): string {
  return text.toLowerCase().replace(/\s+/g, " ");
}

function followInOrder(text: string, pieces: string[]): boolean {
  const [first = "", ...rest] = pieces;
  for (let start = text.indexOf(first); start !== -1; start = text.indexOf(first, start + 1)) {
    let end = start + first.length;
    const follows = (piece: string) => {
      const gap = text.slice(end, end + LONGEST_VALUE + piece.length).indexOf(piece);
      end += gap + piece.length;
      return gap !== -1;
    };
    if (rest.every(follows)) return true;
  }
  return false;
}

/** `leastWords` keeps a label or a key, which any sentence may hold by chance, from counting as a message. */
export function messageMatcher(query: string, leastWords: number): (code: string) => Message | undefined {
  const text = normalised(query);
  return (code) => {
    const found = new Map<string, Message>();
    for (const { 0: literal, index } of code.matchAll(STRING)) {
      if (literal.length < LEAST_LETTERS + 2 || !literal.includes(" ")) continue;
      const parts = literal.slice(1, -1).split(PLACEHOLDER);
      const pieces = parts.map((part) => normalised(part.replace(/\\(.)/g, "$1")).trim()).filter(Boolean);
      if (!followInOrder(text, pieces)) continue;
      const words = pieces.join(" ").match(/\p{L}{2,}/gu) ?? [];
      if (words.length + Number(parts.length > 1) >= leastWords && words.join("").length >= LEAST_LETTERS)
        found.set(literal, { length: pieces.join(" ").length, offset: index });
    }
    const [longest, ...others] = [...found.values()].sort((a, b) => b.length - a.length);
    return longest && { ...longest, length: others.reduce((sum, { length }) => sum + length, longest.length) };
  };
}
