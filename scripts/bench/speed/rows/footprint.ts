/** Start-up, memory and size. */
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Bench, count } from "../bench.ts";
import type { Figure } from "../figures.ts";
import { ask, databaseOf, probe } from "../probe.ts";
import { projectOfChunks } from "../projects.ts";
import { nth, QUERIES } from "../queries.ts";
import { startServer } from "../server.ts";
import { race, warmed } from "../timing.ts";
import { cpuMs, residentMb } from "../usage.ts";

const SETTLE_MS = 2000;
const IDLE_MS = 10_000;

function atMost(measure: string, value: number, unit: string, limit: number): Figure {
  return { measure, unit, probe: { values: [value] }, targets: [["value", "≤", limit]] };
}

export async function* start(bench: Bench): AsyncIterable<Figure> {
  const { root } = await projectOfChunks(bench, bench.sizes.chunks.small);
  const command = probe(bench, root, ["mcp"]);
  const handshake = await race(bench, bench.runs * 5, async () => {
    await using server = await startServer(command);
    return { ms: server.handshakeMs, peakMb: server.peakMb() };
  });
  yield { measure: "MCP handshake", unit: "ms", probe: handshake.probe, targets: [["value", "about", 100]] };
  const askVersion = await warmed(() => ({ ...command, argv: [bench.binary, "--version"], expect: /\d\.\d/ }));
  const version = await race(bench, bench.runs * 10, askVersion);
  yield { measure: "`--version`", unit: "ms", probe: version.probe, targets: [["value", "about", 30]] };
}

export async function* memory(bench: Bench): AsyncIterable<Figure> {
  const { root, label } = await projectOfChunks(bench, bench.sizes.chunks.small);
  await using server = await startServer(probe(bench, root, ["mcp"], true));
  await Bun.sleep(SETTLE_MS);
  yield atMost(`Server memory before the first search, ${label}`, residentMb(server.pid), "MB", 70);

  const { searches } = bench.sizes;
  const sizes: number[] = [];
  for (let i = 0; i < searches; i++) {
    // No two are alike, so that a cache without a bound would show.
    await ask(server, `${nth(QUERIES, i)} ${i}`);
    if (i % (searches / 50) === 0) sizes.push(residentMb(server.pid));
  }
  const withModel = { values: sizes, peakMb: server.peakMb() };
  yield { measure: "With the model, while searching", unit: "MB", probe: withModel, targets: [["value", "≤", 250]] };
  yield {
    measure: `In the last tenth of ${count(searches)} searches`,
    unit: "MB",
    probe: { values: sizes.slice(-5) },
    peer: { name: "the second tenth", values: sizes.slice(5, 10) },
    targets: [["ratio", "≤", 1.1]],
  };

  await Bun.sleep(SETTLE_MS);
  const before = cpuMs(server.pid);
  await Bun.sleep(IDLE_MS);
  yield atMost(`CPU over ${IDLE_MS / 1000} idle seconds`, ((cpuMs(server.pid) - before) / IDLE_MS) * 100, "%", 0.5);
}

export async function* size(bench: Bench): AsyncIterable<Figure> {
  const packed = Bun.gzipSync(await Bun.file(bench.binary).bytes(), { library: "libdeflate", level: 9 });
  yield atMost("Download: the binary, gzipped", packed.length / 1e6, "MB", 80);

  const { root, bytes, label } = await projectOfChunks(bench, bench.sizes.chunks.medium);
  const folder = dirname(databaseOf(root));
  const indexBytes = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  yield {
    measure: `Index with every vector, ${label}`,
    unit: "MB",
    probe: { values: [indexBytes / 1e6] },
    peer: { name: "the text", values: [bytes / 1e6] },
    targets: [["ratio", "≤", 2.5]],
  };
}
