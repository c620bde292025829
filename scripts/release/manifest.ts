import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../src/runtime/atomic-write.ts";
import { ProbeError } from "../../src/runtime/errors.ts";
import { VERSION } from "../../src/runtime/version.ts";
import { TARGETS } from "../build/targets.ts";
import { CHECKOUT } from "../build/workspace.ts";
import { archiveName } from "./archive.ts";
import { homebrewFormula } from "./formula.ts";

/**
 * Writes the sums, the formula and the install script for the archives in `folder`. Without a repository the
 * formula points to the folder itself, which is enough to try it.
 */
export function describeRelease(folder: string, repository?: string): void {
  const homepage = repository ? `https://github.com/${repository}` : Bun.pathToFileURL(folder).href;
  const base = repository ? `${homepage}/releases/download/v${VERSION}` : homepage;
  const downloads = TARGETS.filter((target) => existsSync(join(folder, archiveName(target)))).map((target) => ({
    target,
    url: `${base}/${archiveName(target)}`,
    sha256: Bun.SHA256.hash(readFileSync(join(folder, archiveName(target))), "hex"),
  }));
  if (downloads.length === 0) throw new ProbeError(`${folder} holds no archives; build them without --no-build`);
  const sums = downloads.map(({ target, sha256 }) => `${sha256}  ${archiveName(target)}\n`);
  const script = readFileSync(join(CHECKOUT, "scripts/install.sh"), "utf8");
  writeAtomically(join(folder, "SHA256SUMS"), sums.join(""));
  writeAtomically(join(folder, "probe.rb"), homebrewFormula(downloads, homepage));
  writeAtomically(
    join(folder, "install.sh"),
    script.replace('repository=""', `repository="${repository ?? ""}"`),
    0o755,
  );
}
