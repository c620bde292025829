import { existsSync } from "node:fs";
import { join } from "node:path";

/** An upgrade can delete the file that a server was started from. */
function ownExecutable(): string {
  return [process.execPath, `/proc/${process.pid}/exe`].find(existsSync) ?? Bun.which("probe") ?? process.execPath;
}

/** The command that starts this same probe again, compiled or from source. */
export function selfCommand(): string[] {
  if (Bun.isStandaloneExecutable) return [ownExecutable()];
  const checkout = join(import.meta.dir, "../..");
  // Naming the checkout's bunfig.toml stops Bun from running the one in the working directory.
  return [
    process.execPath,
    "--no-env-file",
    `--config=${join(checkout, "bunfig.toml")}`,
    join(checkout, "src/main.ts"),
  ];
}
