/** Gets the peers into the work folder, each at the version that this code was read against. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_LOCAL_MODEL } from "../../../../src/models/catalog.ts";
import { type Bench, kept } from "../bench.ts";
import { run } from "../timing.ts";

/** Gives the folder of the virtual environment's programs. */
export async function pipInstall({ work }: Bench, requirement: string): Promise<string> {
  const bin = join(work, "python", "bin");
  if (!existsSync(join(bin, "pip"))) await run({ argv: ["python3", "-m", "venv", join(work, "python")] });
  await kept(join(work, "python", "installed", requirement), () =>
    run({ argv: [join(bin, "pip"), "install", requirement] }),
  );
  return bin;
}

/** Gives the package's folder. */
export async function npmInstall({ work }: Bench, name: string, version: string): Promise<string> {
  const folder = join(work, "node", "node_modules", name);
  if (!existsSync(folder))
    await run({ argv: ["npm", "install", "--ignore-scripts", "--prefix", join(work, "node"), `${name}@${version}`] });
  return folder;
}

/** The float32 MiniLM, laid out as Transformers.js caches it below `models`. */
export function miniLm({ work }: Bench): Promise<string> {
  const endpoint = process.env.HF_ENDPOINT || "https://huggingface.co";
  return kept(join(work, "models", DEFAULT_LOCAL_MODEL), async (draft) => {
    for (const file of ["config.json", "tokenizer.json", "tokenizer_config.json", "onnx/model.onnx"]) {
      const response = await fetch(`${endpoint}/${DEFAULT_LOCAL_MODEL}/resolve/main/${file}`);
      if (!response.ok) throw new Error(`Cannot download ${file} of ${DEFAULT_LOCAL_MODEL}: status ${response.status}`);
      await Bun.write(join(draft, file), await response.arrayBuffer());
    }
  });
}
