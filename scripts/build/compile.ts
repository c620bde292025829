import { mkdirSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import * as z from "zod";
import { collectAssets, stageAssets } from "./assets.ts";
import { isHost, type Target } from "./targets.ts";
import { CHECKOUT, installPackages, run, withScratchFolder } from "./workspace.ts";

export interface Build {
  target: Target;
  outfile: string;
  /** Spend minutes on making the binary as small as it can be. */
  small?: boolean;
}

const Metafile = z.object({ inputs: z.record(z.string(), z.unknown()) });

/** Bun would download another platform's executable by itself; from npm it goes by the user's registry and cache. */
async function crossCompileFlags(target: Target): Promise<string[]> {
  if (isHost(target)) return [];
  const modules = await installPackages({ [`@oven/${target.bun}`]: Bun.version });
  const executable = join(modules, "@oven", target.bun, "bin", target.platform === "win32" ? "bun.exe" : "bun");
  return [`--target=${target.bun}`, `--compile-executable-path=${executable}`];
}

/** Writes the binary, and gives the paths of all the files that went into it. */
export async function compile({ target, outfile, small = false }: Build): Promise<string[]> {
  const assets = await collectAssets(target);
  mkdirSync(dirname(outfile), { recursive: true });
  return withScratchFolder(async (scratch) => {
    const digests = await stageAssets(assets, join(scratch, "assets"), small ? 19 : 16);
    // A probe that is running from `outfile` must not have its file rewritten under it.
    const partial = join(dirname(outfile), `.${basename(scratch)}`, basename(outfile));
    try {
      await run([
        process.execPath,
        ...["build", "src/main.ts", "--compile", "--bytecode", "--format=esm", "--splitting", "--minify"],
        // Leaves out the parts of Bun that probe never calls, and the formats of languages that it does not speak.
        "--trim-locales=en",
        // probe runs inside other people's projects, where these two would set its variables and run code.
        ...["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"],
        ...(await crossCompileFlags(target)),
        `--define=UNPACKED_DIGESTS=${JSON.stringify(digests)}`,
        `--asset=${join(scratch, "assets")}`,
        `--metafile=${join(scratch, "meta.json")}`,
        `--outfile=${partial}`,
      ]);
      renameSync(partial, outfile);
    } finally {
      rmSync(dirname(partial), { recursive: true, force: true });
    }
    const { inputs } = Metafile.parse(await Bun.file(join(scratch, "meta.json")).json());
    return [...Object.keys(inputs).map((input) => join(CHECKOUT, input)), ...assets.map(({ path }) => path)];
  });
}
