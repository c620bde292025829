/** The long run of the fault tests: `scripts/run faults [SEED]`. It prints what each one counted. */
import { join } from "node:path";

const seed = process.argv[2] ?? String(Date.now() % 1_000_000);
if (!/^\d+$/.test(seed)) {
  console.error("Usage: scripts/run faults [SEED]");
  process.exit(2);
}
console.log(`Seed ${seed}`);
const tests = Bun.spawn([process.execPath, "test", "--timeout", "120000", "test/e2e/faults"], {
  cwd: join(import.meta.dir, ".."),
  env: { ...process.env, PROBE_FAULTS_LONG: "1", PROBE_FAULTS_SEED: seed },
  stdio: ["ignore", "inherit", "inherit"],
});
process.exit(await tests.exited);
