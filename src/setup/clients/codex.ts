/** `codex mcp add` would drop the user's variables, timeouts and comments from probe's entry, so the file is edited. */
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod";
import { ProbeError } from "../../runtime/errors.ts";
import { parseToml, removeTomlTable, setToml } from "../toml-edit.ts";
import { readUserFile, writeUserFile } from "../user-file.ts";
import type { Host } from "./host.ts";
import { runProgram } from "./program.ts";
import { type Client, type Entry, entryIn } from "./types.ts";

export interface CodexOptions {
  home?: string;
  program?: string;
  approveTools?: boolean;
  allowZeroEntropyNetwork?: boolean;
}

type Setting = [path: string[], value: string | boolean | string[]];

const TABLE = ["mcp_servers", "probe"];
const APPROVE_TOOLS: Setting[] = [[[...TABLE, "default_tools_approval_mode"], "approve"]];
const ALLOW_ZEROENTROPY: Setting[] = [
  [["sandbox_workspace_write", "network_access"], true],
  [["features", "network_proxy", "enabled"], true],
  [["features", "network_proxy", "domains", "api.zeroentropy.dev"], "allow"],
];

const passedOn = (entry?: Entry) => z.array(z.string()).default([]).parse(entry?.env_vars);

const notFound = () =>
  new ProbeError("Codex CLI not found. Get it with `npm install -g @openai/codex`, or name it with --codex-bin");

export function codexClient(options: CodexOptions, host: Host): Client {
  const home = resolve(options.home || host.env.CODEX_HOME || join(host.home, ".codex"));
  const file = join(home, "config.toml");
  // While this has text, Codex reads it instead of AGENTS.md.
  const override = join(home, "AGENTS.override.md");
  const read = () => readUserFile(file) ?? "";
  const entry = () => entryIn(parseToml(read(), file), "mcp_servers", file);
  const findProgram = () => Bun.which(options.program ?? "codex");
  // Its editor extension and its app use the same folder, and have no command.
  const isPresent = () => findProgram() !== null || existsSync(home);
  return {
    name: "codex",
    title: "Codex",
    file,
    files: [file],
    instructions: existsSync(override) && statSync(override).size > 0 ? override : join(home, "AGENTS.md"),
    subagent: { folder: join(home, "agents"), extension: "toml", fields: { sandbox_mode: "read-only" } },
    entry,
    isPresent,
    run(args) {
      const program = findProgram();
      if (!program) throw notFound();
      return runProgram([program, ...args], { CODEX_HOME: home });
    },
    async prepare({ dryRun }) {
      if (!dryRun && (options.program ? !findProgram() : !isPresent())) throw notFound();
      return entry() !== undefined;
    },
    async register({ command, args, env }, undo) {
      const settings: Setting[] = [
        [[...TABLE, "command"], command],
        [[...TABLE, "args"], args],
        ...(options.approveTools ? APPROVE_TOOLS : []),
        ...(options.allowZeroEntropyNetwork ? ALLOW_ZEROENTROPY : []),
      ];
      // A list of names to pass on is one line to edit, whereas `env` may be a table of any spelling.
      if (env) settings.push([[...TABLE, "env_vars"], [...new Set([...passedOn(entry()), ...Object.keys(env)])]]);
      const text = settings.reduce((edited, [path, value]) => setToml(edited, path, value, file), read());
      writeUserFile(file, text, undo);
      return [
        options.approveTools && "Codex will call probe's tools without asking.",
        options.allowZeroEntropyNetwork &&
          "Codex's sandbox now has network access, by a proxy that allows ZeroEntropy.",
        entry()?.enabled === false && `probe is switched off by \`enabled = false\` in ${file}.`,
      ].filter((note) => typeof note === "string");
    },
    async unregister() {
      if (!entry()) return false;
      writeUserFile(file, removeTomlTable(read(), TABLE, file));
      return true;
    },
  };
}
