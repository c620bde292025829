/** The checks of `probe doctor` that need no project. */
import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { messageOf } from "../runtime/errors.ts";
import { residentMegabytes } from "../runtime/memory.ts";
import { loadOnnxRuntime } from "../runtime/onnx.ts";
import { openSqlite, requireVectorExtension } from "../runtime/sqlite.ts";
import type { CodexOptions } from "./clients/codex.ts";
import { allClients } from "./clients/index.ts";
import type { Client } from "./clients/types.ts";
import { isThisProgram } from "./launch.ts";

export interface Finding {
  status: "PASS" | "WARN" | "FAIL";
  detail: string;
  fix: string;
}

export interface Check extends Finding {
  name: string;
}

export const pass = (detail: string): Finding => ({ status: "PASS", detail, fix: "" });
export const warn = (detail: string, fix: string): Finding => ({ status: "WARN", detail, fix });
export const fail = (detail: string, fix: string): Finding => ({ status: "FAIL", detail, fix });

/** A check that throws has failed, with `fix` as its cure, and the others still run. */
export async function check(name: string, fix: string, look: () => Finding | Promise<Finding>): Promise<Check> {
  try {
    return { name, ...(await look()) };
  } catch (error) {
    return { name, ...fail(messageOf(error), fix) };
  }
}

const NATIVE_FIX = "Set XDG_CACHE_HOME to a folder that you can write to and run programs from, or reinstall probe";

const NATIVE_ONNX_NEEDS: Partial<Record<string, string>> = {
  linux: "The native one needs glibc 2.28, libstdc++, and a cache folder that programs may run from",
  darwin: "The native one needs macOS 14, and a cache folder that programs may run from",
  win32: "Install the Microsoft Visual C++ Redistributable",
};

function sqlite(): Finding {
  using db = openSqlite(":memory:");
  db.run("CREATE VIRTUAL TABLE words USING fts5(text)");
  return pass(`${db.query("SELECT sqlite_version()").values()[0]?.[0]}, with FTS5`);
}

function vectorExtension(): Finding {
  const slower = "vectors are compared in JavaScript, which is slower";
  if (process.env.PROBE_SQLITE_VEC === "0") return warn(`switched off; ${slower}`, "Unset PROBE_SQLITE_VEC");
  using db = openSqlite(":memory:");
  try {
    requireVectorExtension(db);
  } catch (error) {
    const fix = process.platform === "darwin" ? "Use a released binary, which has its own SQLite" : NATIVE_FIX;
    return warn(`${slower}: ${messageOf(error)}`, fix);
  }
  return pass(`${db.query("SELECT vec_version()").values()[0]?.[0]}`);
}

async function onnxRuntime(): Promise<Finding> {
  const { kind, obstacle } = await loadOnnxRuntime();
  if (!obstacle) return pass(kind === "native" ? "native" : "WebAssembly");
  const fix = process.env.PROBE_ONNX_NATIVE === "0" ? "Unset PROBE_ONNX_NATIVE" : NATIVE_ONNX_NEEDS[process.platform];
  return warn(`WebAssembly, which is slower than the native one: ${obstacle}`, fix ?? NATIVE_FIX);
}

export async function memoryCap(platform: string): Promise<Finding> {
  if ((await residentMegabytes(process.pid, platform)) !== undefined) return pass("workers are held to it");
  return warn(
    "a worker's memory cannot be measured here, so only the time limit stops a file that fills it",
    platform === "linux"
      ? "Mount /proc, or install ps"
      : "Leave out documents that you do not trust, with .probeignore",
  );
}

export async function nativeChecks(): Promise<Check[]> {
  return [
    await check("SQLite", "Use a released binary, which has its own SQLite", sqlite),
    await check("sqlite-vec", NATIVE_FIX, vectorExtension),
    await check("ONNX Runtime", NATIVE_FIX, onnxRuntime),
    await check("Memory cap", NATIVE_FIX, () => memoryCap(process.platform)),
  ];
}

/** The paths in an entry that must exist besides its command: a pinned root, or probe's source. */
function neededPaths(args: string[]): string[] {
  return args.filter((arg, i) => isAbsolute(arg) && (args[i - 1] === "--root" || arg.endsWith(".ts")));
}

function registration(client: Client): Finding {
  const entry = client.entry();
  const install = `Run \`probe install --client ${client.name}${entry ? " --force" : ""}\``;
  if (!entry) return warn("probe is not registered", install);
  const { command = "", args = [] } = entry;
  const program = Bun.which(command);
  if (!program) return fail(`it starts ${command || "nothing"}, which does not exist or cannot be run`, install);
  const missing = neededPaths(args).find((path) => !existsSync(path));
  if (missing)
    return fail(`its entry names ${missing}, which does not exist`, `${install}, with --root if you pin one`);
  if (program.includes("/Cellar/")) return warn(`it starts ${program}, which an upgrade will delete`, install);
  if (entry.enabled === false || entry.disabled === true) return warn("switched off", `Switch it on in ${client.file}`);
  return isThisProgram(program) ? pass(command) : warn(`it starts ${program}, not this probe`, install);
}

function clientCheck(client: Client): Promise<Check> {
  return check(client.title, `Repair ${client.file}`, () => registration(client));
}

/** Clients that are installed, or that have left settings behind. */
export function clientChecks(codex: CodexOptions): Promise<Check[]> {
  const found = allClients(codex).filter((client) => client.isPresent() || existsSync(client.file));
  return Promise.all(found.map(clientCheck));
}
