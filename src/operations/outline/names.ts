/** The names that a file's code mentions, found without parsing, since a map reads every file. */

export interface Mentions {
  /** Every word outside comments and strings, and those of strings that look like the path of a module. */
  words: Set<string>;
  /** Those that stand alone somewhere. */
  bare: Set<string>;
  /** Those that follow `.`, `::` or `->` somewhere. */
  members: Set<string>;
  /** For a name, the words that say where it is from: those of its import, and any that qualifies it. */
  origins: Map<string, Set<string>>;
  /** The words of imports that end in `*`. */
  wholesale: Set<string>;
  /** Those imported from the language's own library, and those that an import makes up with `as`. */
  foreign: Set<string>;
}

const WORD = String.raw`[A-Za-z_$\u00c0-\uffff][\w$\u00c0-\uffff]*`;
/** What holds no use of a name. That includes the path in Python's `from a.b import c`. */
const COMMENTS = {
  hash: `#.*|\\bfrom \\S+ (?=import)|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)`,
  dashes: "--.*",
  slashes: String.raw`//.*|/\*[^]*?(?:\*/|$)`,
};
const IMPORT =
  /^[ \t]*(?:(?:pub(?:\(\w+\))? )?use [\w:\\]*(?:\{[^;]{0,2000}|.*)|from \S+ import (?:\([^)]{0,2000}|.*)|(?:import|export) (?:type )?(?:\w+, )?\{[^}]{0,2000}\}.*|import .*|(?:const|var|let) .{1,200}= require\(.*)/gm;
const STANDARD = /\b(?:use (?:std|core|alloc)::|import (?:static )?javax?\.|from (?:typing|collections)\b|["']node:)/;
const HASH_LANGUAGES = ["python", "ruby", "bash", "elixir"];

function tokensOf(language: string | null): RegExp {
  const style = HASH_LANGUAGES.includes(language ?? "") ? "hash" : language === "lua" ? "dashes" : "slashes";
  // In Rust a single quote mostly starts a lifetime.
  const single = language === "rust" ? String.raw`'\\?.'` : String.raw`'(?:[^'\\\n]|\\.){0,300}'`;
  const string = String.raw`"(?:[^"\\\n]|\\.){0,300}"|${single}`;
  return new RegExp(`${COMMENTS[style]}|(${string})|(\\.|::|->)?(${WORD})`, "g");
}

export function mentionsOf(text: string, language: string | null): Mentions {
  const [words, bare, members, foreign] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];
  const wholesale = new Set<string>();
  const origins = new Map<string, Set<string>>();
  const originsOf = (name: string) => origins.getOrInsertComputed(name, () => new Set());
  let [previous, previousEnd] = ["", -1];
  for (const { 0: token, 1: string, 2: sign, 3: word, index } of text.matchAll(tokensOf(language))) {
    if (word) {
      (sign ? members : bare).add(word);
      if (sign && index === previousEnd) originsOf(word).add(previous);
      [previous, previousEnd] = [word, index + token.length];
    } else if (string && /^\S*$/.test(string) && /[/.]/.test(string))
      for (const step of string.slice(1, -1).split(/[/.]/)) words.add(step);
  }
  for (const [statement] of text.matchAll(IMPORT)) {
    const names = statement.slice(0, 2000).match(/[\w$-]+/g) ?? [];
    for (const [, alias = ""] of statement.matchAll(/\bas ([\w$]+)/g)) foreign.add(alias);
    const isStandard = STANDARD.test(statement);
    const [, source = ""] = /^\s*from (\S+)/.exec(statement) ?? [];
    const steps = source.match(/[\w$-]+/g) ?? [];
    for (const step of steps) words.add(step);
    if (/\*;?\s*$/.test(statement) && !isStandard) for (const name of names) wholesale.add(name);
    for (const name of names.slice(source ? steps.length + 1 : 0)) {
      if (isStandard) foreign.add(name);
      else for (const other of names) originsOf(name).add(other);
    }
  }
  return { words: words.union(bare).union(members), bare, members, origins, wholesale, foreign };
}
