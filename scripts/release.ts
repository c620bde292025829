/** scripts/run release [--target NAME]… [--outdir DIR] [--repository OWNER/NAME] [--fast] [--no-build] */
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf, UsageError } from "../src/runtime/errors.ts";
import { findTarget, TARGETS } from "./build/targets.ts";
import { CHECKOUT } from "./build/workspace.ts";
import { buildArchive } from "./release/archive.ts";
import { describeRelease } from "./release/manifest.ts";

try {
  const { values } = parseArgs({
    options: {
      target: { type: "string", multiple: true },
      outdir: { type: "string", default: join(CHECKOUT, "dist/release") },
      repository: { type: "string" },
      fast: { type: "boolean" },
      "no-build": { type: "boolean" },
    },
  });
  const repository = values.repository ?? process.env.GITHUB_REPOSITORY;
  if (repository && !/^[\w.-]+\/[\w.-]+$/.test(repository)) throw new UsageError("--repository must be OWNER/NAME");
  const outdir = resolve(values.outdir);
  for (const target of values["no-build"] ? [] : (values.target?.map((name) => findTarget(name)) ?? TARGETS)) {
    const archive = await buildArchive(target, outdir, !values.fast);
    console.error(`Built ${archive} (${(Bun.file(archive).size / 1e6).toFixed(1)} MB)`);
    if (target.platform === "darwin" && process.platform !== "darwin") {
      console.error("  Not for publishing: only a Mac can sign it and give it its own SQLite");
    }
  }
  describeRelease(outdir, repository);
  console.error(`Wrote SHA256SUMS, probe.rb and install.sh in ${outdir}`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
