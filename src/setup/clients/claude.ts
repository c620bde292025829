import { join } from "node:path";
import * as z from "zod";
import { messageOf, ProbeError } from "../../runtime/errors.ts";
import { homeFolder } from "../../runtime/folders.ts";
import { parseJson, removeJsonKey, setJson } from "../json-edit.ts";
import type { Undo } from "../undo.ts";
import { readUserFile, writeUserFile } from "../user-file.ts";
import type { Host } from "./host.ts";
import { runProgram } from "./program.ts";
import { type Client, type Entry, entryIn } from "./types.ts";

const ENTRY_PATH = ["mcpServers", "probe"];
const REMOVE = ["mcp", "remove", "probe", "--scope", "user"];

const Projects = z.object({ projects: z.record(z.string(), z.unknown()).catch({}) });
const Project = z.object({ disabledMcpServers: z.array(z.unknown()) });

/** Claude Code's own installer puts it in a folder that may not be on PATH yet. */
function findProgram(): string | null {
  return Bun.which("claude") ?? Bun.which("claude", { PATH: join(homeFolder(), ".local/bin") });
}

function requireProgram(): string {
  const program = findProgram();
  if (program) return program;
  throw new ProbeError(
    "Claude Code CLI not found. Get it from https://claude.com/claude-code or with " +
      "`npm install -g @anthropic-ai/claude-code`, or name another client with --client",
  );
}

/** A server stays off in each project where one of its name was once switched off. */
function enableInProjects(file: string, undo: Undo): string[] {
  try {
    let text = readUserFile(file) ?? "";
    let count = 0;
    for (const [folder, project] of Object.entries(Projects.parse(parseJson(text, file)).projects)) {
      const disabled = Project.safeParse(project).data?.disabledMcpServers;
      if (!disabled?.includes("probe")) continue;
      const others = disabled.filter((name) => name !== "probe");
      text = setJson(text, ["projects", folder, "disabledMcpServers"], others);
      count++;
    }
    if (count === 0) return [];
    writeUserFile(file, text, undo);
    return [`Enabled probe in ${count} ${count === 1 ? "project" : "projects"} that had it disabled.`];
  } catch (error) {
    const cause = error instanceof ProbeError ? messageOf(error) : `${file} is malformed`;
    return [`Warning: ${cause}. If a project has probe switched off, switch it on with /mcp.`];
  }
}

/** An entry's variables may hold keys, and Claude Code may quote the entry when it refuses it. */
function masked(output: string, entry: Entry | undefined): string {
  const values = Object.values(entry?.env ?? {}).map(String);
  return values.filter((value) => value.length > 3).reduce((text, value) => text.replaceAll(value, "***"), output);
}

export function claudeClient({ home, env }: Host): Client {
  const file = join(env.CLAUDE_CONFIG_DIR || home, ".claude.json");
  const folder = env.CLAUDE_CONFIG_DIR || join(home, ".claude");
  const read = () => readUserFile(file) ?? "";
  const entry = () => entryIn(parseJson(read(), file), "mcpServers", file);
  const run = (args: string[]) => runProgram([requireProgram(), ...args]);
  /** Whether a malformed file is an obstacle is for Claude Code to say. */
  const readableEntry = () => {
    try {
      return entry();
    } catch {
      return undefined;
    }
  };
  /** The scope of the entry that Claude Code would use in the working directory. */
  const scopeInForce = async () => {
    const { ok, output } = await run(["mcp", "get", "probe"]);
    return ok ? (/Scope: (Local|Project)/.exec(output)?.[1]?.toLowerCase() ?? "user") : undefined;
  };
  let scope: string | undefined;

  return {
    name: "claude",
    title: "Claude Code",
    file,
    files: [file],
    instructions: join(folder, "CLAUDE.md"),
    subagent: { folder: join(folder, "agents"), extension: "md", fields: { tools: "Read, Grep, Glob, mcp__probe__*" } },
    entry,
    run,
    isPresent: () => findProgram() !== null,
    async prepare({ dryRun }) {
      // Even this question makes Claude Code write to its settings.
      if (!dryRun) scope = await scopeInForce();
      return scope === "user" || readableEntry() !== undefined;
    },
    async register(launch, undo) {
      const before = readableEntry();
      // The way back is not through `claude`, which may be what failed. Running sessions write to the rest of the file.
      undo.push(() => {
        if (Bun.deepEquals(readableEntry(), before)) return;
        writeUserFile(file, before ? setJson(read(), ENTRY_PATH, before) : removeJsonKey(read(), ENTRY_PATH));
      });
      if (before || scope === "user") await run(REMOVE);
      const json = JSON.stringify({
        ...before,
        type: "stdio",
        ...launch,
        ...(launch.env && { env: { ...before?.env, ...launch.env } }),
      });
      const { ok, output } = await run(["mcp", "add-json", "--scope", "user", "probe", json]);
      if (!ok) throw new ProbeError(`claude mcp add-json failed:\n${masked(output, before)}`);
      const shadowed = `This folder has its own probe entry, which may win: \`claude mcp remove probe -s ${scope}\` drops it.`;
      return [...enableInProjects(file, undo), ...(scope && scope !== "user" ? [shadowed] : [])];
    },
    async unregister() {
      if (!findProgram()) {
        if (!entry()) return false;
        writeUserFile(file, removeJsonKey(read(), ENTRY_PATH));
        return true;
      }
      const { ok, output } = await run(REMOVE);
      if (!ok && entry()) throw new ProbeError(`claude mcp remove failed:\n${output}`);
      return ok;
    },
  };
}
