import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { writeAtomically } from "../../src/runtime/atomic-write.ts";
import { compile } from "../build/compile.ts";
import { executableName, type Target } from "../build/targets.ts";
import { CHECKOUT, run, withScratchFolder } from "../build/workspace.ts";
import { thirdPartyNotices } from "./notices.ts";

/** It has no version in it, so that the latest release has a fixed address. */
export function archiveName(target: Target): string {
  return `probe-${target.name}.${target.platform === "win32" ? "zip" : "tar.gz"}`;
}

/** macOS kills a program whose signature does not hold, and the one that Bun leaves has not always held. */
async function sign(binary: string): Promise<void> {
  await run(["codesign", "--remove-signature", binary]);
  await run(["codesign", "--force", "--sign", "-", binary]);
  await run(["codesign", "--verify", "--strict", binary]);
}

async function pack(target: Target, folder: string, files: string[], small: boolean): Promise<Uint8Array> {
  if (target.platform === "win32") {
    const entries = files.map((file) => [file, readFileSync(join(folder, file))]);
    return zipSync(Object.fromEntries(entries), { level: small ? 9 : 1 });
  }
  await run(["tar", "--format=ustar", "-cf", "archive.tar", ...files], folder);
  const tar = await Bun.file(join(folder, "archive.tar")).bytes();
  return Bun.gzipSync(tar, { library: "libdeflate", level: small ? 12 : 1 });
}

export async function buildArchive(target: Target, outdir: string, small: boolean): Promise<string> {
  const archive = join(outdir, archiveName(target));
  await withScratchFolder(async (folder) => {
    const outfile = join(folder, executableName(target));
    const inputs = await compile({ target, outfile, small });
    if (target.platform === "darwin" && process.platform === "darwin") await sign(outfile);
    copyFileSync(join(CHECKOUT, "LICENSE"), join(folder, "LICENSE"));
    await Bun.write(join(folder, "THIRD-PARTY-NOTICES"), thirdPartyNotices(inputs));
    const files = [executableName(target), "LICENSE", "THIRD-PARTY-NOTICES"];
    writeAtomically(archive, await pack(target, folder, files, small));
  });
  return archive;
}
