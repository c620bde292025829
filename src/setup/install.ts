/** Registers probe with agent clients. Everything is checked and asked first; then all of it is done, or none. */

import type { Asker } from "../runtime/asker.ts";
import { ProbeError, UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import type { CodexOptions } from "./clients/codex.ts";
import { allClients, CLIENT_NAMES, namedClients } from "./clients/index.ts";
import type { Client, Launch } from "./clients/types.ts";
import { planGuidance, type Wishes, writeGuidance } from "./guidance/guidance.ts";
import { lastingProgram, launchOf, makeCopy, type Program } from "./launch.ts";
import { installPlugin } from "./plugin.ts";
import { allOrNothing, type Undo } from "./undo.ts";

/** A change of provider, made along with the registration. */
export interface ProviderStep {
  name: string;
  file: string;
  /** Asks what it must, and gives the change to make, which in turn gives notes for the user. */
  prepare(asker?: Asker): Promise<(undo: Undo) => Promise<string[]>>;
}

export interface InstallRequest {
  provider?: ProviderStep;
  clients: string[];
  /** The project to pin the server to, as an absolute path. */
  root?: string;
  /** The project that the user is in, for the clients that read instructions only from one. */
  currentRoot: string | null;
  guidance: Wishes;
  force: boolean;
  dryRun: boolean;
  plugin: boolean;
  codex: CodexOptions;
}

export interface InstallReport {
  dry_run: boolean;
  registered: ({ client: string; title: string; file: string; also_in?: string[]; plugin: boolean } & Launch)[];
  /** Clients whose earlier registration was left as it was. */
  kept: string[];
  /** The files that tell the agent about probe. */
  guidance: { client: string; kind: string; file: string }[];
  provider?: { name: string; file: string };
  notes: string[];
}

const NONE_FOUND = `No agent client found; name one with --client: ${CLIENT_NAMES.slice(0, -2).join(", ")}`;

function chooseClients({ clients: names, codex, plugin, dryRun }: InstallRequest): {
  chosen: Client[];
  others: Client[];
} {
  const clients = allClients(codex);
  const chosen = namedClients(names, clients, (client) => client.isPresent());
  if (chosen.length === 0 && !dryRun) throw new ProbeError(NONE_FOUND);
  if ((codex.approveTools || codex.allowZeroEntropyNetwork) && !chosen.some(({ name }) => name === "codex")) {
    throw new UsageError("--approve-tools and --allow-zeroentropy-network need --client codex");
  }
  if (plugin && !chosen.some((client) => client.run)) throw new UsageError("--plugin needs --client claude or codex");
  const others = names.length > 0 ? [] : clients.filter((client) => !chosen.includes(client) && client.isPresent());
  return { chosen, others };
}

function describeOthers(others: Client[]): string[] {
  if (others.length === 0) return [];
  const list = others.map(({ name, title }) => `${title} (--client ${name})`).join(", ");
  return [`Also found: ${list}. \`probe install --client all\` sets up every one.`];
}

/** Whether each client has probe already. */
async function prepare(chosen: Client[], others: Client[], dryRun: boolean): Promise<boolean[]> {
  try {
    return await Promise.all(chosen.map((client) => client.prepare({ dryRun })));
  } catch (error) {
    if (!(error instanceof ProbeError)) throw error;
    throw new ProbeError([error.message, ...describeOthers(others)].join("\n"));
  }
}

function launchFor(client: Client, program: Program, root?: string): Launch {
  try {
    return launchOf(program, client.entry(), root);
  } catch {
    // `prepare` has refused the files that must not be malformed.
    return launchOf(program, undefined, root);
  }
}

export async function install(request: InstallRequest, asker: Asker | undefined, task: Task): Promise<InstallReport> {
  const { chosen, others } = chooseClients(request);
  const { provider } = request;
  const isRegistered = await prepare(chosen, others, request.dryRun);
  task.signal?.throwIfAborted();
  const program = lastingProgram();
  const report: InstallReport = { dry_run: request.dryRun, registered: [], kept: [], guidance: [], notes: [] };
  if (chosen.length === 0) report.notes.push(NONE_FOUND);
  if (request.dryRun)
    report.notes.push(
      ...chosen.filter((client) => !client.isPresent()).map(({ title }) => `${title} was not found here.`),
    );

  const steps: { client: Client; launch: Launch; plugin: boolean }[] = [];
  for (const [i, client] of chosen.entries()) {
    const question = `${chosen.length > 1 ? `${client.title}: ` : ""}probe is already registered. Reinstall?`;
    if (isRegistered[i] && !request.force && !request.dryRun && !(await asker?.confirm(question, false))) {
      report.kept.push(client.name);
      if (!asker) report.notes.push(`probe is already registered with ${client.title}; --force reinstalls it.`);
      continue;
    }
    const launch = launchFor(client, program, request.root);
    const plugin = request.plugin && client.run !== undefined;
    steps.push({ client, launch, plugin });
    const { name, title, file, alsoIn } = client;
    report.registered.push({
      client: name,
      title,
      file,
      also_in: alsoIn?.length ? alsoIn : undefined,
      plugin,
      ...launch,
    });
  }

  // A flag adds guidance to a registration that is kept, too. Without one, only a client that is being set up gets any.
  const isFlagged = Object.values(request.guidance).includes(true);
  const guided = isFlagged ? chosen : steps.map(({ client }) => client);
  const mayAsk = !isFlagged && !request.force && !request.dryRun;
  const { planned, notes } = await planGuidance(
    guided,
    request.guidance,
    request.currentRoot,
    mayAsk ? asker : undefined,
  );
  report.guidance = planned.map(({ client, kind, file }) => ({ client: client.name, kind, file }));

  if (steps.length > 0 && provider) report.provider = { name: provider.name, file: provider.file };
  if (steps.length > 0 && program.copyOf) {
    report.notes.push(`${program.copyOf} is in a temporary folder, so clients get a copy: ${program.command[0]}`);
  }
  if (!request.dryRun) {
    const saveProvider = steps.length > 0 ? await provider?.prepare(asker) : undefined;
    await allOrNothing(task, async (undo) => {
      if (steps.length > 0) makeCopy(program, undo);
      if (saveProvider) report.notes.push(...(await saveProvider(undo)));
      for (const { client, launch } of steps) report.notes.push(...(await client.register(launch, undo)));
      for (const guidance of planned) writeGuidance(guidance, undo);
      for (const { client, plugin } of steps) if (plugin) await installPlugin(client);
    });
  }
  report.notes.push(...notes, ...describeOthers(others));
  return report;
}
