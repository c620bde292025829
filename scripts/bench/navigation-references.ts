/**
 * Compares probe's references with those of a language's own tool, for an evenly spaced sample of declarations.
 * Usage: scripts/run bench/navigation-references [--misses] [--sample 300] [--keep FILE] LANGUAGE CHECKOUT TOOL
 * TOOL is the folder of TypeScript 5, a Python that has Jedi, or `go`. --keep saves its answers for the next run.
 */
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { z } from "zod";
import { references } from "../../src/operations/references.ts";
import { Workspace } from "../../src/project/workspace.ts";

/** A place is FILE:LINE:COLUMN. */
const Answers = z.object({
  files: z.array(z.string()),
  declarations: z.array(z.object({ group: z.string(), place: z.string(), references: z.array(z.string()) })),
});

const { values, positionals } = parseArgs({
  options: { misses: { type: "boolean" }, sample: { type: "string", default: "300" }, keep: { type: "string" } },
  allowPositionals: true,
});
const [language = "", checkout = ".", tool = ""] = positionals;
const root = resolve(checkout);
const oracle = (name: string) => join(import.meta.dir, "navigation-references", name);
const COMMANDS: Record<string, string[]> = {
  typescript: [process.execPath, oracle("typescript.ts"), root, tool],
  python: [tool, oracle("python.py"), root],
  go: [tool, "run", oracle("types.go"), root],
};

async function askTool(): Promise<string> {
  if (values.keep && (await Bun.file(values.keep).exists())) return Bun.file(values.keep).text();
  const command = COMMANDS[language];
  if (!command) throw new Error(`The language is one of ${Object.keys(COMMANDS).join(", ")}`);
  const output = await Bun.$`${command} ${values.sample}`.text();
  if (values.keep) await Bun.write(values.keep, output);
  return output;
}

const answers = Answers.parse(JSON.parse(await askTool()));
const files = new Set(answers.files);
const workspace = new Workspace({ root });
const rows = [];
for (const { group, place, references: places } of answers.declarations) {
  const wanted = new Set(places);
  // A file that probe leaves out, as generated say, gives an error, and all its references count as missed.
  const reply = await references.run(workspace, { symbol: place, limit: 1, all: true }, {}).catch((error) => {
    if (values.misses) console.log("failed", place, String(error));
  });
  const results = (reply?.results ?? []).filter(({ file }) => files.has(file));
  const found = results.map((one) => ({ sure: !one.uncertain, place: `${one.file}:${one.start_line}:${one.column}` }));
  const right = new Set(found.filter(({ place }) => wanted.delete(place)));
  const sure = found.filter(({ sure }) => sure);
  const wrong = sure.filter((one) => !right.has(one));
  const doubted = [...right].filter(({ sure }) => !sure).map(({ place }) => place);
  rows.push({
    group,
    missed: wanted.size,
    right: right.size,
    found: found.length,
    sure: sure.length,
    wrong: wrong.length,
  });
  const faults = { missed: [...wanted], extra: wrong.map(({ place }) => place), doubted };
  for (const [fault, [first, ...more]] of values.misses ? Object.entries(faults) : [])
    if (first) console.log(fault, more.length + 1, reply?.symbol, place, first);
}
workspace.close();

console.log(
  "| Declarations | Sampled | With a miss | References | Recall | Certain | Precision of the certain | Precision of all |",
);
console.log("|---|--:|--:|--:|--:|--:|--:|--:|");
for (const name of [...new Set(rows.map(({ group }) => group).sort()), "All"]) {
  const own = rows.filter(({ group }) => name === "All" || group === name);
  const sum = (column: "missed" | "right" | "found" | "sure" | "wrong") =>
    own.reduce((total, row) => total + row[column], 0);
  const percent = (part: number, whole: number) => (whole ? `${((100 * part) / whole).toFixed(1)}%` : "–");
  const total = sum("right") + sum("missed");
  const certain = sum("sure") - sum("wrong");
  const incomplete = own.filter(({ missed }) => missed > 0).length;
  const shares = [
    percent(sum("right"), total),
    percent(certain, total),
    percent(certain, sum("sure")),
    percent(sum("right"), sum("found")),
  ];
  console.log(`| ${[name, own.length, incomplete, total, ...shares].join(" | ")} |`);
}
