/** Reads the places that stack traces, compilers and links name. */

export interface Frame {
  /** With `/`, and whatever prefix it had where the program ran. Missing where a trace gives only a name. */
  path?: string;
  line?: number;
  /** The function with what qualifies it, as in `["acme", "Cart", "total"]`. Empty if it has no name. */
  name: string[];
  /** The line of code, where the trace prints it. */
  code?: string;
}

export interface Trace {
  /** Innermost first. */
  frames: Frame[];
  /** The indexes of the text's lines that belong to it. */
  lines: Set<number>;
}

const PATH = String.raw`(?<path>(?:[A-Za-z]:(?=[\\/]))?[^\s:"'()<>,|=\x60]*\.[A-Za-z]\w{0,9})`;
/** Between brackets or after a keyword, a path may hold spaces and a scheme. */
const ANY_PATH = String.raw`(?<path>.+?\.[A-Za-z]\w{0,9})(?:\?[^:]*)?`;
const LINE = String.raw`(?<line>\d+)`;

/** The first that matches a line wins. `outward` marks the forms that are printed with the innermost frame last. */
const FORMS = [
  // Python, pytest and IPython.
  { outward: true, form: `File "(?<path>[^"]+)", line ${LINE}(?:, in (?<name>\\S+))?` },
  { outward: true, form: `^(?:File )?${PATH}:${LINE}[:,] in (?<name>[\\w.<>]+)(?:\\(|\\s*$)` },
  { outward: true, form: `^(?<path>\\S.*\\.py)c? in (?<name>[\\w<>]+)\\(` },
  // Ruby.
  { form: `${PATH}:${LINE}:in [\\x60'](?:(?:block|rescue|ensure)(?: \\(.*?\\))? in )*(?<name>[^']+)'` },
  // .NET, with and without symbols; then the JVM.
  { form: `^at (?<name>[^\\s(]+) ?\\(.*\\)(?: \\[\\w+\\])? in ${ANY_PATH}:(?:line )?${LINE}` },
  { form: `^at (?:\\S*/)?(?<jvm>[\\w$.<>-]+)\\((?<path>[\\w$-]+\\.\\w+)(?::${LINE})?\\)` },
  // JavaScript engines, and the second line of a frame in Rust.
  { form: `^(?:at|❯) (?:async |new )?(?<name>[^\\s(]+)(?: \\[as \\S+\\])? \\(${ANY_PATH}:${LINE}(?::\\d+)?\\)` },
  { form: `^(?:at|❯) (?:async )?${ANY_PATH}:${LINE}(?::\\d+)?$` },
  { form: `^(?<name>[\\w$.]*)[/<]*@(?=\\w+:|/)${ANY_PATH}:${LINE}:\\d+$` },
  { form: `^at (?<name>[\\w$]+(?:[.+][\\w$<>\\x60[\\]]+)+)\\((?!Native).*\\)$` },
  // PHP names the function that is called at a place, not the one around it.
  { form: `^#\\d+ ${ANY_PATH}\\(${LINE}\\): (?<callee>[^\\s(]+)` },
  { form: `${PATH} on line ${LINE}` },
  // gdb and the sanitizers.
  { form: `^#\\d+ +(?:0x\\w+ in )?(?<name>[\\w:~]+).* ${PATH}:${LINE}` },
  // Compilers, Go, Rust's panics, and links to a line.
  { form: `(?:^|[\\s"'(\\x60[])${PATH}(?::\\[?|\\()${LINE}(?=[,:)\\]\\s.;\\x60]|$)` },
  { form: `/blob/[^/\\s]+/${PATH}#L${LINE}` },
].map(({ outward = false, form }) => ({ outward, pattern: new RegExp(form) }));

/** Go and Rust print a frame's function on the line above its place. */
const NAME_ABOVE = /^(?:\d+: +(?:0x\w+ - )?(?<rust>[\w<].*)|(?<go>[\w./*()[\]-]+\.[\w.]+)(?:\[\.\.\.\])?\(.*\))$/;
/** Each of these begins a trace that lies further in than the ones before it. */
const DEEPER = /^Caused by\b|most recent call last/;
const MARKED_LINE = /^-+> *(\d+) (.*)/;
/** Longer lines are data, and would make the patterns slow. */
const LONGEST_LINE = 600;
const MAY_BE_FRAME = /\.\w+(?:[:("#?]| in | on )/;
const NAMELESS =
  /^(?:anonymous|module|lambda|closure|(?:list|dict|set)comp|genexpr|func\d+|\d+|MoveNext|h[\da-f]{16}|[bdc]__\w*)$/;

function nameOf(text = ""): string[] {
  if (/<(?:anonymous|module|main|top)/.test(text)) return [];
  const words = text.replace(/^.*\//, "").match(/\w+/g) ?? [];
  return words.filter((word) => !NAMELESS.test(word));
}

function pathOf(text: string): string {
  return text
    .replaceAll("\\", "/")
    .replaceAll("%20", " ")
    .replace(/^(?:[\w-]+:)+\/*/, "/")
    .replace(/(?<=^|\/)\.{1,2}\//g, "");
}

/** Under a Python frame stands its line of code, or in IPython a few lines with an arrow at one. */
function codeBelow(lines: string[], at: number): Pick<Frame, "code" | "line"> & { rows: number } {
  const below = lines.slice(at + 1, at + 40);
  const listing = below.findIndex((line) => !/^(?:-+> *)?\d+(?: |$)|^\(\.\.\.\)/.test(line));
  const rows = listing === -1 ? below.length : listing;
  const [, line, code] = below.slice(0, rows).flatMap((row) => MARKED_LINE.exec(row) ?? []);
  if (line) return { line: Number(line), code: code?.trim(), rows };
  const [next = ""] = below;
  return /^(?:File |[\w.]+(?:Error|Exception|Warning)\b|$)/.test(next) ? { rows: 0 } : { code: next, rows: 1 };
}

export function readTrace(rawLines: string[]): Trace {
  const lines = rawLines.map((line) => line.slice(0, LONGEST_LINE).replace(/^[\s>|]+|\s+$/g, ""));
  const own = new Set<number>();
  let frames: Frame[] = [];
  let outer: Frame[] = [];
  let isReversed = false;
  for (const [at, text] of lines.entries()) {
    if (DEEPER.test(text)) {
      [frames, outer, isReversed] = [[], [...frames, ...outer], !text.startsWith("Caused")];
      own.add(at);
    }
    if (own.has(at) || !MAY_BE_FRAME.test(text)) continue;
    for (const { outward, pattern } of FORMS) {
      const match = pattern.exec(text);
      if (!match?.groups) continue;
      const { path, line, name, jvm, callee } = match.groups;
      const above = NAME_ABOVE.exec(lines[at - 1] ?? "")?.groups;
      const frame: Frame = {
        path: path && pathOf(jvm ? [...jvm.split(".").slice(0, -2), path].join("/") : path),
        line: line ? Number(line) : undefined,
        name: nameOf(name ?? jvm ?? above?.rust ?? above?.go),
      };
      if (outward) {
        const { rows, ...below } = codeBelow(lines, at);
        Object.assign(frame, below);
        for (let row = 1; row <= rows; row++) own.add(at + row);
      }
      const inner = frames.at(-1);
      if (callee && inner?.name.length === 0) inner.name = nameOf(callee);
      if (outward || isReversed) frames.unshift(frame);
      else frames.push(frame);
      // A sentence that mentions a place is still a sentence.
      if (name || jvm || callee || match[0].length > text.length / 2) own.add(at);
      if (above) own.add(at - 1);
      break;
    }
  }
  return { frames: [...frames, ...outer], lines: own };
}
