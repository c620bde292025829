import { join } from "node:path";
import { defaultModelFiles } from "../../../../src/models/local/default-model.ts";
import { type Bench, environment } from "../bench.ts";
import { type Round, run } from "../timing.ts";

/** The model alone, on the tokens of an indexed project. */
export async function bareOnnx(bench: Bench, root: string): Promise<Round> {
  const script = (name: string, ...args: string[]) => [process.execPath, join(import.meta.dir, name), ...args];
  const { onnxPath } = await defaultModelFiles({});
  const tokens = `${root}.tokens.json`;
  await Bun.write(tokens, (await run({ argv: script("record-tokens.ts", root), expect: /^\[\[\d/ })).stdout);
  bench.notes.add(
    "Bare ONNX Runtime runs probe's model file on probe's token sequences, one process for each core, and only inference is timed. probe's time also has its start, loading the model, tokenizing and storing.",
  );
  const lanes = navigator.hardwareConcurrency;
  const env = environment(bench, "onnx");
  return async () => {
    const runs = await Promise.all(
      Array.from({ length: lanes }, (_, lane) =>
        run({ argv: script("run-onnx.ts", onnxPath, tokens, `${lane}`, `${lanes}`), env, expect: /^\d/ }),
      ),
    );
    return {
      ms: Math.max(...runs.map(({ stdout }) => Number(stdout))),
      peakMb: runs.reduce((sum, { peakMb }) => sum + peakMb, 0),
    };
  };
}
