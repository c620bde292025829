/** Finds PostgreSQL with pgvector, for the tests and the benchmark of the team store. */
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const NO_POSTGRES = "PostgreSQL with pgvector 0.8 is not on the PATH, and there is no micromamba to install it";

function hasPgvector(bin: string): boolean {
  if (!existsSync(join(bin, "pg_config"))) return false;
  const shared = Bun.spawnSync([join(bin, "pg_config"), "--sharedir"]).stdout.toString();
  const control = join(shared.trim(), "extension/vector.control");
  const version = existsSync(control) && /default_version = '(.*)'/.exec(readFileSync(control, "utf8"))?.[1];
  return Boolean(version && Bun.semver.satisfies(version, ">=0.8.0"));
}

/** Not under the home folder, which the unprivileged user that runs the server for root cannot enter. */
function install(micromamba: string): string | undefined {
  const folder = join(tmpdir(), `probe-postgres-${process.getuid?.()}`);
  mkdirSync(folder, { recursive: true, mode: 0o755 });
  if (statSync(folder).uid !== process.getuid?.()) throw new Error(`${folder} is another user's; have it deleted`);
  const [prefix, complete] = [join(folder, "env"), join(folder, "complete")];
  if (!existsSync(complete) || !hasPgvector(join(prefix, "bin"))) {
    rmSync(prefix, { recursive: true, force: true });
    const packages = ["postgresql", "pgvector>=0.8"];
    const { success, stderr } = Bun.spawnSync([
      micromamba,
      "create",
      "-qy",
      "-p",
      prefix,
      "-c",
      "conda-forge",
      ...packages,
    ]);
    if (!success) return void console.error(`micromamba could not install PostgreSQL:\n${stderr}`);
    writeFileSync(complete, "");
  }
  return join(prefix, "bin");
}

/** The folder that holds `initdb` and `postgres`. */
export function findPostgres(): string | undefined {
  const [initdb, micromamba] = [Bun.which("initdb"), Bun.which("micromamba")];
  const bin = initdb && dirname(realpathSync(initdb));
  if (bin && hasPgvector(bin)) return bin;
  return micromamba ? install(micromamba) : undefined;
}
