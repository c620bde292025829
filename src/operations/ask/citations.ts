/** Checks a model's citations while its answer streams, holding back no more than a bracket's worth of text. */

interface Citable {
  file: string;
  start_line: number;
  end_line: number;
  content: string;
}

/** Anything longer between brackets is not a citation. */
const LONGEST_CITATION = 200;
const NUMBERS = /^(?:\^|(?:source|passage)s? ?)?(\d+)(?: ?[-–] ?(\d+))?$/i;
const LOCATION = /^(\S.*):(\d+)(?:[-–]\d+)?$/;
const THINKING = ["<think>", "</think>"] as const;

/**
 * The answer, with each citation written as `[number]` and those that match no passage dropped. The numbers, which
 * count from 1, are added to `cited`.
 */
export async function* checkCitations(
  pieces: AsyncIterable<string>,
  passages: Citable[],
  cited: Set<number>,
): AsyncGenerator<string> {
  /** Space is held until something follows it, so that a dropped citation takes its space along. */
  let space = "";
  /** From an opening bracket on, until it is known whether this is a citation. */
  let bracket = "";
  /** What stands right before the bracket: `argv[1]` cites nothing if a passage has it. */
  let word = "";
  let started = false;
  let dropped = false;
  let ticks = 0;
  /** The length of the run of backticks that opened the code we are in, or 0. */
  let code = 0;

  function emit(text: string): string {
    const out = (started ? space : "") + text;
    space = "";
    started = true;
    return out;
  }

  function closeBracket(): string {
    const isQuotedCode = word !== "" && passages.some(({ content }) => content.includes(word + bracket));
    const numbers = isQuotedCode ? null : citedBy(bracket.slice(1, -1), passages);
    const text = numbers?.map((number) => `[${number}]`).join("") ?? bracket;
    for (const number of numbers ?? []) cited.add(number);
    word = numbers ? "" : word + bracket;
    bracket = "";
    if (text) return emit(text);
    dropped = true;
    return "";
  }

  function take(character: string): string {
    if (bracket) {
      if (!/[\n`[]/.test(character) && bracket.length < LONGEST_CITATION) {
        bracket += character;
        return /[\]】]/.test(character) ? closeBracket() : "";
      }
      const plain = emit(bracket);
      bracket = word = "";
      return plain + take(character);
    }
    if (character === "`") ticks++;
    else if (ticks > 0) [code, ticks] = [code === 0 ? ticks : ticks >= code ? 0 : code, 0];
    if (character === "\n" && code < 3) code = 0;
    if (code === 0 && /[[【]/.test(character)) {
      bracket = character;
      return "";
    }
    if (dropped && /[\s.,;:!?)]/.test(character)) space = space.slice(0, space.lastIndexOf("\n") + 1);
    dropped = false;
    word = /\w/.test(character) ? (word + character).slice(-LONGEST_CITATION) : "";
    if (!/\s/.test(character)) return emit(character);
    space += character;
    return "";
  }

  for await (const piece of withoutThinking(pieces)) {
    const text = Array.from(piece, take).join("");
    if (text) yield text;
  }
  if (bracket) yield emit(bracket);
}

/** The passages that the text between two brackets names, or null if it is no citation at all. */
function citedBy(text: string, passages: Citable[]): number[] | null {
  const found = new Set<number>();
  for (const part of text.split(/[,;]/).map((part) => part.trim())) {
    const [, first, last = first] = NUMBERS.exec(part) ?? [];
    const [, file, line] = LOCATION.exec(part) ?? [];
    if (first === undefined && !(file && /[./]/.test(file))) return null;
    passages.forEach((passage, index) => {
      const byNumber = index + 1 >= Number(first) && index + 1 <= Number(last);
      const byPlace = passage.file === file && Number(line) >= passage.start_line && Number(line) <= passage.end_line;
      if (byNumber || byPlace) found.add(index + 1);
    });
  }
  return [...found];
}

/** Reasoning models on servers of one's own begin with their thoughts, between tags. */
async function* withoutThinking(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  const [open, close] = THINKING;
  let stage: "start" | "thinking" | "answer" = "start";
  let held = "";
  for await (const piece of pieces) {
    held += piece;
    if (stage === "start") {
      held = held.trimStart();
      if (held.startsWith(open)) stage = "thinking";
      else if (!open.startsWith(held)) stage = "answer";
    }
    if (stage === "thinking") {
      const end = held.indexOf(close);
      held = end < 0 ? held.slice(-close.length) : held.slice(end + close.length);
      if (end >= 0) stage = "answer";
    }
    if (stage !== "answer") continue;
    yield held;
    held = "";
  }
  if (stage === "start") yield held;
}
