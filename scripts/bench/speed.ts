/**
 * scripts/run bench/speed WORK_FOLDER [--only ROW,…] [--runs N] [--binary FILE] [--vectors FOLDER]
 *   [--earlier CHECKOUT] [--project FOLDER] [--probe-only] [--quick]
 *
 * Times the compiled binary beside its peers. WORK_FOLDER keeps peers, inputs and indexes between runs; delete its
 * `projects` to index again. `--vectors` names a folder of indexed projects, whose real vectors are then used.
 */
import { existsSync, mkdirSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf, UsageError } from "../../src/runtime/errors.ts";
import { CHECKOUT } from "../build/workspace.ts";
import { type Bench, FULL, QUICK } from "./speed/bench.ts";
import { type Figure, table } from "./speed/figures.ts";
import { ROWS } from "./speed/rows/index.ts";

function readArguments(): { bench: Bench; only: string[] } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: "string" },
      runs: { type: "string" },
      binary: { type: "string", default: join(CHECKOUT, "dist/probe") },
      vectors: { type: "string" },
      earlier: { type: "string" },
      project: { type: "string" },
      "probe-only": { type: "boolean" },
      quick: { type: "boolean" },
    },
  });
  const work = resolve(positionals[0] ?? CHECKOUT);
  const names = Object.keys(ROWS);
  const only = values.only?.split(",") ?? names;
  const runs = Number(values.runs ?? (values.quick ? 1 : 3));
  if (process.platform !== "linux") throw new UsageError("Memory is read from /proc; run this on Linux");
  if (`${work}/`.startsWith(join(CHECKOUT, "/"))) throw new UsageError("Name a work folder outside the checkout");
  if (only.some((name) => !names.includes(name))) throw new UsageError(`--only takes any of ${names.join(",")}`);
  if (!Number.isInteger(runs) || runs < 1) throw new UsageError("--runs takes a whole number, 1 or more");
  if (!existsSync(values.binary)) throw new UsageError(`${values.binary} is missing; make it with scripts/run build`);
  const bench: Bench = {
    work,
    projects: join(work, values.quick ? "projects-quick" : "projects"),
    binary: resolve(values.binary),
    sizes: values.quick ? QUICK : FULL,
    runs,
    withPeers: !values["probe-only"],
    realVectors: values.vectors && resolve(values.vectors),
    earlier: values.earlier && resolve(values.earlier),
    project: values.project && resolve(values.project),
    notes: new Set(
      values.quick ? ["--quick: the inputs are tiny, so these figures only show that each row runs."] : [],
    ),
  };
  return { bench, only };
}

try {
  const { bench, only } = readArguments();
  const date = new Date().toISOString();
  const machine = `${navigator.hardwareConcurrency} cores of ${cpus()[0]?.model}`;
  const output = join(bench.work, "results", `${date.replaceAll(":", "")}.json`);
  const figures: (Figure & { row: string })[] = [];
  mkdirSync(bench.projects, { recursive: true });
  for (const [row, measure] of Object.entries(ROWS).filter(([name]) => only.includes(name))) {
    const started = performance.now();
    try {
      for await (const figure of measure(bench)) figures.push({ row, ...figure });
    } catch (error) {
      bench.notes.add(`**The row \`${row}\` failed:** ${messageOf(error)}`);
      process.exitCode = 1;
    }
    console.error(`${row}: ${Math.round((performance.now() - started) / 1000)} s`);
    await Bun.write(output, JSON.stringify({ date, machine, figures, notes: [...bench.notes] }));
  }
  const notes = [...bench.notes].map((note) => `- ${note}`).join("\n");
  console.log(`${date.slice(0, 10)}, ${machine}\n\n${table(figures)}\n\n${notes}`);
  console.error(`Raw figures: ${output}`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}
