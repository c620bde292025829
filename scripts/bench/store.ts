/**
 * scripts/run bench/store WORK_FOLDER [--chunks N,…] [--runs N] [--real] [--recall] [--binary FILE]
 *
 * Measures the team store from the compiled binary, against a PostgreSQL server that it starts on this machine.
 * WORK_FOLDER keeps the inputs, and may be that of bench/speed. With `--real` the model makes every vector.
 * With `--recall` no search is timed, and only the figures that hold on a busy machine are given.
 */
import { existsSync, mkdirSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf, UsageError } from "../../src/runtime/errors.ts";
import { closeConnections } from "../../src/store/postgres/server.ts";
import { CHECKOUT } from "../build/workspace.ts";
import { findPostgres, NO_POSTGRES } from "../postgres/programs.ts";
import { Postgres } from "../postgres/server.ts";
import { type Bench, count, FULL } from "./speed/bench.ts";
import { type Figure, table } from "./speed/figures.ts";
import { recalls } from "./store/recall.ts";
import { latencies } from "./store/searches.ts";
import { embedAndPublish, loadSynthetic, serverDisk } from "./store/server.ts";
import { newTeam, readiness } from "./store/team.ts";

/** The graph is built and searched in memory, as on a server of a fitting size. */
const SERVER_SETTINGS = { shared_buffers: "4GB", maintenance_work_mem: "4GB", max_wal_size: "8GB" };

const TIMED = new Set(["s", "ms", "vectors/s"]);

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      chunks: { type: "string", default: "100000" },
      runs: { type: "string", default: "1" },
      real: { type: "boolean", default: false },
      recall: { type: "boolean", default: false },
      binary: { type: "string", default: join(CHECKOUT, "dist/probe") },
    },
  });
  const work = resolve(positionals[0] ?? CHECKOUT);
  const [sizes, runs] = [values.chunks.split(",").map(Number), Number(values.runs)];
  if (process.platform !== "linux") throw new UsageError("Memory is read from /proc; run this on Linux");
  if (`${work}/`.startsWith(join(CHECKOUT, "/"))) throw new UsageError("Name a work folder outside the checkout");
  if (![runs, ...sizes].every((value) => Number.isInteger(value) && value > 0))
    throw new UsageError("--chunks and --runs take whole numbers, 1 or more");
  if (!existsSync(values.binary)) throw new UsageError(`${values.binary} is missing; make it with scripts/run build`);
  const bench: Bench = {
    work,
    projects: join(work, "projects"),
    binary: resolve(values.binary),
    sizes: FULL,
    runs,
    withPeers: true,
    realVectors: undefined,
    notes: new Set(["The server and all clients share this machine's cores, and talk over loopback."]),
  };
  return { bench, sizes, isReal: values.real, onlyRecall: values.recall };
}

type Arguments = ReturnType<typeof readArguments>;

async function* measure({ bench, isReal, onlyRecall }: Arguments, bin: string, chunks: number): AsyncIterable<Figure> {
  await using postgres = new Postgres(bin, SERVER_SETTINGS);
  await using cleanUp = new AsyncDisposableStack();
  cleanUp.defer(closeConnections);
  await postgres.start();
  const team = cleanUp.use(await newTeam(bench, postgres, chunks));
  yield* isReal ? embedAndPublish(team) : loadSynthetic(team);
  yield await serverDisk(team);
  yield* readiness(team);
  yield* recalls(team);
  if (!onlyRecall) yield* latencies(team);
}

try {
  const given = readArguments();
  const { bench, sizes, onlyRecall } = given;
  const bin = findPostgres();
  if (!bin) throw new UsageError(NO_POSTGRES);
  mkdirSync(bench.projects, { recursive: true });
  const figures: (Figure & { row: string })[] = [];
  for (const chunks of sizes) {
    try {
      for await (const figure of measure(given, bin, chunks)) {
        if (!(onlyRecall && TIMED.has(figure.unit))) figures.push({ row: count(chunks), ...figure });
        console.error(`${Math.round(performance.now() / 1000)} s: ${figure.measure}`);
      }
    } catch (error) {
      bench.notes.add(`**The run with ${count(chunks)} chunks failed:** ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  const machine = `${navigator.hardwareConcurrency} cores of ${cpus()[0]?.model}`;
  const notes = [...bench.notes].map((note) => `- ${note}`).join("\n");
  console.log(`${new Date().toISOString().slice(0, 10)}, ${machine}\n\n${table(figures)}\n\n${notes}`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}
