/** Reads a long query, such as a bug report, a traceback or a log, into the parts that tell where to look. */
import { STOP_WORDS } from "../../text/stop-words.ts";
import { isUnspaced, nameTerm, spellOutSigns, tokenizeWord, wordsOf } from "../../text/terms.ts";
import { type Frame, readTrace } from "./frames.ts";

/** How much of something the title, the sentences and the pasted code or output each have. */
export interface Counts {
  title: number;
  prose: number;
  code: number;
}

export interface Report {
  title: string;
  terms: Map<string, Counts>;
  /** Words that are written as names from code are, and every word of the title. */
  names: Map<string, Counts>;
  /** What may be paths or modules, each as its steps: `a/b.py`, `a.b` and `a::b`. */
  paths: string[][];
  frames: Frame[];
  /** The lines that say what went wrong. */
  errors: string[];
  /** Every line worth matching, trimmed. */
  lines: Set<string>;
  /** How many words its author wrote, as against pasted. */
  ownWords: number;
  /** What the title is about, if not the product itself. */
  wants: { docs: boolean; tests: boolean };
}

/** A sentence can be this long and still be a question. */
const LONGEST_QUESTION = 400;
const LONGEST_TITLE = 200;
/** A line that comes this often, numbers apart, is the steady noise of a log. */
const NOISE_REPEATS = 5;
const NOISE_WEIGHT = 0.1;

const HEADING = /^(?:#{1,6} .*|\*\*[^*]+\*\*:?|<\/?(?:details|summary)>.*|[-=_*]{3,})$/;
/** Checklists and lists of versions come from the form, whatever the fault. */
const FORM_LINE = /^[-*] \[[ xX]\]|^[-*| ]*[\w .()/-]{1,40}[:=| ]+[[`]?v?\d+\.\d+[^,;]{0,50}$/;
const FORM_WORDS = new Set(
  `actual additional also behavior behaviour bug context current currently describe description expect expected get
  however instead issue just following problem reproduce response seems steps thanks think version want`.split(/\s+/),
);
const ERROR_LINE = /\b(?:\w*(?:Error|Exception|Warning)|error|fatal|panic(?:ked)?|failed|ERROR|FATAL|WARN(?:ING)?)\b/;
const CODE_LINE = /^(?:>>>|\$ |In \[|Out\[|import |from \S+ import |#include)|[;{}]$/;
/** A fault in a tool that makes docs or runs tests has those words too, so only these turns of phrase count. */
const ABOUT_DOCS =
  /^\W*(?:docs?|documentation)\s*[:\]]|\b(?:the|our|which|what) (?:docs|documentation|guide|manual|tutorial|readme)\b|\b(?:typo|(?:is|are) .{1,60} documented)\b|^\W*(?:readme|how (?:do|can|should) (?:i|we|you))\b/i;
const ABOUT_TESTS = /^\W*tests?\s*[:\]]|\b(?:flaky|flaking|which|add|missing) (?:unit )?tests?\b/i;
const NAME = /`[^`\n]{1,80}`|[.:]?[A-Za-z_]\w+[(<]?/g;
const PATH_LIKE = /[\w@-]+(?:(?:[./\\]|::)[\w@-]+)+/g;

/** Lines that each go on in lower case are one sentence that was wrapped. */
export function looksLikeReport(text: string): boolean {
  return (
    text.length > LONGEST_QUESTION || /\S[ \t\r]*\n(?![ \t]*[a-z][a-z -]*(?:[ ,.?]|$)|[ \t]*[(.]).*?\S/ms.test(text)
  );
}

function withoutMarkup(text: string): string {
  return text
    .replace(/<!--[\s\S]{0,5000}?-->|<img [^>]{0,2000}>|!\[[^\]\n]{0,200}\]/g, " ")
    .replace(/\bhttps?:\/\/[^\s)>"']+/g, (url) => /\/blob\/.*|\/[^/]+\.\w+:\d+.*/.exec(url)?.[0] ?? " ");
}

function isFormHeading(line: string): boolean {
  const words = wordsOf(line.toLowerCase());
  return HEADING.test(line) && words.every((word) => FORM_WORDS.has(word) || STOP_WORDS.has(word) || word === "report");
}

function add(counts: Map<string, Counts>, key: string, part: keyof Counts, weight: number): void {
  const own = counts.get(key) ?? { title: 0, prose: 0, code: 0 };
  own[part] += weight;
  counts.set(key, own);
}

function addTerms({ terms }: Report, line: string, part: keyof Counts, weight: number): void {
  const words = wordsOf(spellOutSigns(line));
  for (const [at, word] of words.entries()) {
    const lower = word.toLowerCase();
    if (STOP_WORDS.has(lower) || (part === "prose" && FORM_WORDS.has(lower))) continue;
    if (isUnspaced(word)) {
      if (isUnspaced(words[at + 1] ?? "")) add(terms, `${word} ${words[at + 1]}`, part, weight);
      continue;
    }
    // Numbers, addresses and hashes differ from one run to the next.
    if (part !== "title" && /^(?:\d|[\da-f]{7,}$|\w$)/.test(lower)) continue;
    const tokens = tokenizeWord(word);
    for (const term of `${tokens.terms} ${tokens.compounds}`.split(" ")) {
      if (term && !STOP_WORDS.has(term) && (part === "title" || !/^\d+$/.test(term))) add(terms, term, part, weight);
    }
  }
}

/** `--max-count` and, in a title, "max count" may be `max_count` in the code. */
function addCompounds(report: Report, line: string, part: keyof Counts, weight: number): void {
  const pairs = part === "title" ? /(?=\b([a-z]{2,}) ([a-z]{2,})\b)|\b[a-z]+(?:-[a-z]+)+/gi : /\b[a-z]+(?:-[a-z]+)+/gi;
  for (const [joined, ...pair] of line.matchAll(pairs)) {
    const words = joined ? joined.split("-") : pair;
    if (!joined && words.some((word) => STOP_WORDS.has(word.toLowerCase()))) continue;
    add(report.terms, nameTerm(words.join("_")), part, weight);
    if (joined) add(report.names, words.join("_"), part, weight);
  }
}

function addNames({ names }: Report, line: string, part: keyof Counts, weight: number): void {
  for (const { 0: token, index } of line.matchAll(NAME)) {
    const isMarked =
      /^[`.:]|[(<]$|_|[a-z][A-Z]/.test(token) ||
      (/^[A-Z]/.test(token) && /[^.!?] $/.test(line.slice(index - 2, index)));
    if (part === "prose" && !isMarked) continue;
    for (const name of token.match(/[A-Za-z_]\w+/g) ?? []) {
      if (!STOP_WORDS.has(name.toLowerCase())) add(names, name, part, weight);
    }
  }
}

export function readReport(text: string): Report {
  const rawLines = withoutMarkup(text).split(/\r?\n|\r/);
  const trace = readTrace(rawLines);
  const lines = rawLines.map((line) => line.trim());
  const shapes = lines.map((line) => line.replace(/\b[\da-f-]*\d[\w.:-]*/gi, "0"));
  const repeats = new Map<string, number>();
  for (const shape of shapes) repeats.set(shape, (repeats.get(shape) ?? 0) + 1);
  const isNoise = (at: number) => (repeats.get(shapes[at] ?? "") ?? 0) >= NOISE_REPEATS;

  const titleAt = lines.findIndex(
    (line, at) =>
      /\p{L}/u.test(line) && !line.startsWith("```") && !trace.lines.has(at) && !isFormHeading(line) && !isNoise(at),
  );
  const first = lines[titleAt] ?? "";
  const title =
    first.length > LONGEST_TITLE ? (/^.{30,200}?[.!?] /.exec(first)?.[0] ?? first.slice(0, LONGEST_TITLE)) : first;
  const report: Report = {
    title,
    terms: new Map(),
    names: new Map(),
    paths: [],
    frames: trace.frames,
    errors: [],
    lines: new Set(),
    ownWords: 0,
    wants: { docs: ABOUT_DOCS.test(title), tests: ABOUT_TESTS.test(title) },
  };
  const seen = new Set<string>();
  const paths = new Set<string>();
  let isFenced = false;
  for (const [at, line] of lines.entries()) {
    const isFence = /^(?:```|~~~)[^`]*$/.test(line);
    isFenced = isFenced !== isFence;
    const isForm = at !== titleAt && (FORM_LINE.test(line) || (!isFenced && HEADING.test(line)));
    if (!line || isFence || isForm || seen.has(shapes[at] ?? "")) continue;
    seen.add(shapes[at] ?? "");
    const isPasted =
      isFenced || trace.lines.has(at) || isNoise(at) || CODE_LINE.test(line) || /^(?: {4}|\t)/.test(rawLines[at] ?? "");
    const weight = isNoise(at) ? NOISE_WEIGHT : 1;
    const pieces: [string, keyof Counts][] =
      at === titleAt
        ? [
            [title, "title"],
            [line.slice(title.length), "prose"],
          ]
        : [[line, isPasted ? "code" : "prose"]];
    for (const [piece, part] of pieces) {
      addTerms(report, piece, part, weight);
      addNames(report, piece, part, weight);
      addCompounds(report, piece, part, weight);
    }
    if (isNoise(at)) continue;
    report.lines.add(line);
    if (ERROR_LINE.test(line)) report.errors.push(line);
    else if (!isPasted) report.ownWords += line.split(" ").length;
    if (!trace.lines.has(at)) for (const path of line.match(PATH_LIKE) ?? []) paths.add(path);
  }
  report.paths = [...paths].map((path) => path.split(/[./\\]|::/));
  return report;
}
