import { join } from "node:path";

/** The command that starts this same probe again, compiled or from source. */
export function selfCommand(): string[] {
  if (Bun.isStandaloneExecutable) return [process.execPath];
  const checkout = join(import.meta.dir, "../..");
  // Naming the checkout's bunfig.toml stops Bun from running the one in the working directory.
  return [
    process.execPath,
    "--no-env-file",
    `--config=${join(checkout, "bunfig.toml")}`,
    join(checkout, "src/main.ts"),
  ];
}
