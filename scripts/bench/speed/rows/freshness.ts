/** What it costs to stay current. */
import { appendFileSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { type Bench, remove } from "../bench.ts";
import { type Figure, percentile } from "../figures.ts";
import { code, copyDocs, describe, linuxTree } from "../inputs.ts";
import { ask, indexKeywords, probeSearch, warmServer } from "../probe.ts";
import { projectOfChunks } from "../projects.ts";
import { nth, QUERIES } from "../queries.ts";
import { race, warmed } from "../timing.ts";

/** Far more than a server embeds while it is being timed. */
const BACKLOG_BYTES = 1_000_000;

async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = performance.now() + 60_000;
  while (!(await holds())) if (performance.now() > deadline) throw new Error(`Waited a minute for ${what}`);
}

/** Letters only, so that it stays one word. */
function newWord(): string {
  return crypto.randomUUID().replace(/[\d-]/g, (digit) => "ghjkmnpqrt"[Number(digit)] ?? "");
}

export async function* refresh(bench: Bench): AsyncIterable<Figure> {
  const input = await code(bench, bench.sizes.files.large);
  await indexKeywords(bench, input.root);
  // A word that no file has leaves little but the refresh to time.
  const search = { ...probeSearch(bench, input.root, newWord(), "--mode", "keyword"), expect: /"changed": ?0\b/ };
  const find = { argv: ["find", input.root, "-type", "f", "-printf", "%s %T@\\n"] };
  const { probe, peers } = await race(bench, bench.runs * 3, await warmed(() => search), [
    { name: "find", prepare: () => warmed(() => find) },
  ]);
  const measure = `Refresh with nothing changed, whole process, ${describe(input)}`;
  yield { measure, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 1.5]] };

  await using server = await warmServer(bench, input.root);
  const served = await race(bench, bench.runs * 10, async () => {
    // Spread over more than the time between sweeps, so that one would show.
    await Bun.sleep(250);
    return { ms: (await ask(server, newWord(), { mode: "keyword" })).ms, peakMb: server.peakMb() };
  });
  const call = "The same in a server: a whole call that finds nothing";
  yield { measure: call, unit: "ms", probe: served.probe, targets: [["value", "≤", 5]] };
}

export async function* edit(bench: Bench): AsyncIterable<Figure> {
  for (const chunks of [bench.sizes.chunks.small, bench.sizes.chunks.large]) {
    const { root, label } = await projectOfChunks(bench, chunks);
    const file = join(root, "edited.c");
    copyFileSync(join(await linuxTree(bench), "kernel", "kthread.c"), file);
    try {
      await using server = await warmServer(bench, root);
      await server.call("probe_index", {}, z.object({ pending_embeddings: z.literal(0) }));
      const { probe } = await race(bench, bench.runs * 3, async () => {
        await Bun.sleep(300);
        const word = newWord();
        const started = performance.now();
        appendFileSync(file, `\nint ${word}(void)\n{\n\treturn 0;\n}\n`);
        await until("an edit", async () => (await ask(server, word)).results.some((hit) => hit.content.includes(word)));
        return { ms: performance.now() - started, peakMb: server.peakMb() };
      });
      const measure = `From an edit to the hybrid MCP search that finds it, ${label}`;
      yield { measure, unit: "ms", probe, targets: [["value", "about", 100]] };
    } finally {
      remove(file);
    }
  }
}

export async function* backlog(bench: Bench): AsyncIterable<Figure> {
  const { root, label } = await projectOfChunks(bench, bench.sizes.chunks.small);
  const folder = join(root, "backlog");
  await using server = await warmServer(bench, root, true);
  const search = (round: number) => Bun.sleep(20).then(() => ask(server, nth(QUERIES, round)));
  const pending = async () => (await search(-1)).pending_embeddings;
  const p95 = async () => {
    const { values } = (await race(bench, bench.runs * QUERIES.length, search)).probe;
    return { values: [percentile(values, 0.95)], peakMb: server.peakMb() };
  };
  const idle = await p95();
  try {
    // A file's name is embedded with its text, so a new name needs new vectors.
    await copyDocs(bench, folder, BACKLOG_BYTES, `${newWord().slice(0, 6)}-`);
    await server.call("probe_index", { embed: false }, z.object({}));
    const before = await pending();
    await until("embedding to start", async () => (await pending()) < before);
    const probe = await p95();
    if ((await pending()) === 0) throw new Error("The backlog ran out while searches were timed; use fewer --runs");
    const measure = `MCP search while a backlog is embedded, p95, ${label}`;
    yield { measure, unit: "ms", probe, peer: { name: "idle", ...idle }, targets: [["ratio", "≤", 3]] };
  } finally {
    remove(folder);
  }
}
