import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const CHECKOUT = join(import.meta.dir, "../..");

/** Holds everything that a test run makes, and goes when the run ends. */
export const SCRATCH = mkdtempSync(join(tmpdir(), "probe-test-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

let built;

/** The compiled binary, built once a run. PROBE_TEST_BINARY names one that is built already. */
export function binary() {
  built ??= process.env.PROBE_TEST_BINARY ?? build();
  return built;
}

function build() {
  const outfile = join(SCRATCH, "bin/probe");
  const result = Bun.spawnSync([process.execPath, join(CHECKOUT, "scripts/build.ts"), "--outfile", outfile]);
  if (!result.success) throw new Error(`The build failed:\n${result.stderr}`);
  return outfile;
}
