/** A PostgreSQL server of our own, on a free loopback port, with its data in a temporary folder. */
import { chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Subprocess } from "bun";

const NOBODY = 65534;
const IS_ROOT = process.getuid?.() === 0;

/** PostgreSQL refuses to run as root. */
const AS_USER = IS_ROOT
  ? ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups", "--pdeathsig=QUIT"]
  : [];

export const ADMIN = { user: "admin", password: "pw-7c1e9b4a-admin" };

function freePort(): number {
  using listener = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  return listener.port;
}

export class Postgres implements AsyncDisposable {
  readonly port = freePort();
  readonly folder = mkdtempSync(join(tmpdir(), "probe-postgres-data-"));
  private child: Subprocess | undefined;

  constructor(
    readonly bin: string,
    private readonly settings: Record<string, string> = {},
  ) {
    const password = this.writeFile("password", ADMIN.password);
    if (IS_ROOT) chownSync(this.folder, NOBODY, NOBODY);
    const options = [
      "-U",
      ADMIN.user,
      "--pwfile",
      password,
      "-A",
      "scram-sha-256",
      "-E",
      "UTF8",
      "--no-locale",
      "--no-sync",
    ];
    const { success, stderr } = Bun.spawnSync([...AS_USER, join(bin, "initdb"), "-D", "data", ...options], {
      cwd: this.folder,
    });
    if (!success) throw new Error(`initdb failed: ${stderr}`);
  }

  /** A file that only the server may read. Gives its path. */
  writeFile(name: string, content: string): string {
    const path = join(this.folder, name);
    writeFileSync(path, content, { mode: 0o600 });
    if (IS_ROOT) chownSync(path, NOBODY, NOBODY);
    return path;
  }

  url(database = "postgres", { user, password } = ADMIN): string {
    return `postgres://${user}:${encodeURIComponent(password)}@127.0.0.1:${this.port}/${database}`;
  }

  /** Runs statements as the administrator, and gives the rows. */
  async sql(statements: string, database = "postgres"): Promise<Record<string, unknown>[]> {
    await using sql = new Bun.SQL({ url: this.url(database), database, max: 1 });
    return [...(await sql.unsafe(statements))];
  }

  async start(more: Record<string, string> = {}): Promise<void> {
    const own = { port: String(this.port), listen_addresses: "127.0.0.1", unix_socket_directories: "" };
    const settings = Object.entries({ ...own, ...this.settings, ...more }).map(([key, value]) => `--${key}=${value}`);
    const log = Bun.file(join(this.folder, "log"));
    const child = Bun.spawn([...AS_USER, join(this.bin, "postgres"), "-D", "data", ...settings], {
      cwd: this.folder,
      stdio: ["ignore", "ignore", log],
    });
    this.child = child;
    const ask = [join(this.bin, "pg_isready"), "-q", "-h", "127.0.0.1", "-p", String(this.port)];
    while ((await Bun.spawn(ask).exited) !== 0) {
      if (child.exitCode !== null) throw new Error(`postgres did not start: ${await log.text()}`);
      await Bun.sleep(25);
    }
  }

  /** Cuts every connection, as `pg_ctl stop -m fast` does. */
  async stop(): Promise<void> {
    this.child?.kill("SIGINT");
    await this.child?.exited;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
