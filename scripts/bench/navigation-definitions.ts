/**
 * Compares the functions, methods and types that probe finds with those of Universal Ctags.
 * Usage: scripts/run bench/navigation-definitions [--misses] LANGUAGE=CHECKOUT…
 */
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { z } from "zod";
import { isFunction, isType, outline } from "../../src/chunk/code/outline.ts";
import { withTree } from "../../src/chunk/code/parse.ts";
import { languageOf } from "../../src/chunk/languages.ts";
import { countLineBreaks } from "../../src/chunk/locate.ts";

const CTAGS_NAMES: Record<string, string> = { cpp: "C++", csharp: "C#", bash: "Sh" };
const COUNTED_KINDS =
  "function func method singletonMethod generator getter setter methodSpec class struct union interface trait enum typedef type talias typealias alias annotation object";

const Tag = z.object({ name: z.string(), path: z.string(), line: z.number(), kind: z.string() });
type Tag = z.infer<typeof Tag>;

/** Tags that are plainly no function, method or type, told by the tag and its line of source. */
const FALSE_TAGS: Record<string, (tag: Tag, line: string) => boolean> = {
  // Objects and assigned properties, tagged as classes.
  javascript: ({ kind }, line) => kind === "class" && !/\b(class|function)\b/.test(line),
  // `import { type A }`
  typescript: ({ kind }, line) => kind === "alias" && !/\btype \w+\s*[=<]/.test(line),
  // Imports.
  php: ({ kind }) => kind === "alias",
  // Parameters of lambdas and loops, tagged as methods, and the unwritten name of a companion object.
  kotlin: ({ kind, name }, line) => (kind === "method" && !/\bfun\b/.test(line)) || name === "Companion",
  // `array=()`
  bash: ({ name }) => name.endsWith("="),
};

function isCounted({ kind, name }: Tag, language: string): boolean {
  if (/^(__anon|anonymous|<lambda>)/i.test(name)) return false;
  return COUNTED_KINDS.split(" ").includes(kind) || (kind === "member" && language === "python");
}

async function ctags(root: string, language: string, paths: string[]): Promise<Tag[]> {
  const flags = ["--output-format=json", "--fields=+nK", "--kinds-C=+p", "--kinds-C++=+p", "--sort=no", "-L", "-"];
  const force = `--language-force=${CTAGS_NAMES[language] ?? language}`;
  const output = await Bun.$`ctags ${force} ${flags} < ${new Response(paths.join("\n"))}`.cwd(root).text();
  return output.split("\n").flatMap((line) => (line ? Tag.parse(JSON.parse(line)) : []));
}

const bare = (name: string) => name.replace(/^.*\.(?=.)|[\s~#?!]/g, "");
const percent = (part: number, whole: number) => `${((100 * part) / whole).toFixed(1)}%`;

async function measure(language: string, root: string, showMisses: boolean): Promise<string> {
  const texts = new Map<string, string>();
  for (const path of (await Bun.$`git ls-files -z`.cwd(root).text()).split("\0")) {
    const file = Bun.file(join(root, path));
    const text = path && (await file.exists()) ? await file.text() : "";
    if (languageOf(path, text) === language) texts.set(path, text);
  }
  const tagsByFile = Map.groupBy(await ctags(root, language, [...texts.keys()]), (tag) => tag.path);
  const total = { tags: 0, setAside: 0, recalled: 0, ours: 0, confirmed: 0 };
  for (const [path, text] of texts) {
    const tags = tagsByFile.get(path) ?? [];
    const lineOf = (offset: number) => countLineBreaks(text.slice(0, offset)) + 1;
    const definitions = await withTree(text, language, path, (node, rules) => outline(node, text, rules, language));
    const ours = (definitions ?? []).map((one) => ({ ...one, from: lineOf(one.lead), to: lineOf(one.nameStart) }));
    const lines = text.split("\n");
    // Ctags calls `TEST(a, b) {…}` TEST, and probe calls it a.b.
    const sameName = (tag: Tag, name: string) => bare(tag.name) === bare(name) || /^[A-Z_]{4,}$/.test(tag.name);
    const agree = (tag: Tag, one: (typeof ours)[number]) =>
      one.from <= tag.line && tag.line <= one.to && sameName(tag, one.name);
    for (const tag of tags.filter((tag) => isCounted(tag, language))) {
      if (FALSE_TAGS[language]?.(tag, lines[tag.line - 1] ?? "")) {
        total.setAside++;
        continue;
      }
      total.tags++;
      if (ours.some((one) => agree(tag, one))) total.recalled++;
      else if (showMisses) console.log(`missed ${path}:${tag.line} ${tag.name} | ${lines[tag.line - 1]}`);
    }
    for (const one of ours.filter(({ kind }) => isFunction(kind) || isType(kind))) {
      total.ours++;
      if (tags.some((tag) => agree(tag, one))) total.confirmed++;
      else if (showMisses) console.log(`extra ${path}:${one.to} ${one.name} | ${lines[one.to - 1]}`);
    }
  }
  const shares = [percent(total.recalled, total.tags), percent(total.confirmed, total.ours)];
  return `| ${[language, basename(root), total.tags, total.setAside, total.ours, ...shares].join(" | ")} |`;
}

const { values, positionals } = parseArgs({ options: { misses: { type: "boolean" } }, allowPositionals: true });
console.log("| Language | Checkout | Tags | Set aside | probe | Recall | Precision |\n|---|---|--:|--:|--:|--:|--:|");
for (const pair of positionals) {
  const [language = "", root = "."] = pair.split("=");
  console.log(await measure(language, root, values.misses ?? false));
}
