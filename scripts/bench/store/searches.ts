/** Whole searches of warm MCP servers, timed at their clients. */
import * as z from "zod";
import type { Figure, Sample } from "../speed/figures.ts";
import { ask, withStore } from "../speed/probe.ts";
import { nth, QUERIES } from "../speed/queries.ts";
import { type Server, startServer } from "../speed/server.ts";
import { filtersOf } from "./filters.ts";
import type { Machine, Team } from "./team.ts";

const CLIENTS = 8;

/** Each client asks every query without a pause, and starts at another. */
async function searchAtOnce(servers: Server[], paths: string[]): Promise<Sample> {
  const values: number[] = [];
  const clients = servers.map(async (server, client) => {
    for (const round of QUERIES.keys()) {
      const { ms, pending_embeddings, warnings } = await ask(server, nth(QUERIES, round + client * 3), { paths });
      const fault = warnings.find((warning) => warning.includes("team store"));
      if (fault || pending_embeddings > 0) throw new Error(fault ?? "Vectors were missing");
      values.push(ms);
    }
  });
  await Promise.all(clients);
  return { values, peakMb: servers[0]?.peakMb() };
}

async function searchesOf(team: Team, machine: Machine): Promise<Map<string, Sample>> {
  await using started = new AsyncDisposableStack();
  async function warmServer(): Promise<Server> {
    const { env, ...command } = team.command(machine, ["mcp"]);
    const server = started.use(await startServer({ ...command, env: { ...env, PROBE_REFRESH_TTL: "-1" } }));
    await server.call("probe_index", { embed: false }, z.object({}));
    for (let i = 0; i < 3; i++) await ask(server, `warm up the server ${i}`);
    return server;
  }
  const samples = new Map<string, Sample>();
  const servers = [await warmServer()];
  for (const { label, paths } of withStore(team.root(machine), filtersOf))
    samples.set(`one client, ${label}`, await searchAtOnce(servers, paths));
  while (servers.length < CLIENTS) servers.push(await warmServer());
  return samples.set(`${CLIENTS} clients at once, no filter`, await searchAtOnce(servers, []));
}

export async function* latencies(team: Team): AsyncIterable<Figure> {
  team.bench.notes.add("Each client has an MCP server of its own, with sweeps off, and asks without a pause.");
  const [onServer, local] = [await searchesOf(team, "server"), await searchesOf(team, "local")];
  for (const [label, probe] of onServer) {
    const peer = { name: "local search", values: [], ...local.get(label) };
    yield { measure: `Warm server search, ${label}`, unit: "ms", probe, peer };
  }
}
