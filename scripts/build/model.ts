/** The default model as the binary carries it. */
import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { dependencies } from "../../package.json";
import { downloadDefaultModel, GRAPH_ASSET, WEIGHTS_ASSET } from "../../src/models/local/default-model.ts";
import { hasAsset } from "../../src/runtime/assets.ts";
import { onnxAssets } from "../../src/runtime/onnx.ts";
import { loadNativeRuntime } from "../../src/runtime/onnx-native.ts";
import type { Target } from "./targets.ts";
import { cached } from "./workspace.ts";

/**
 * Each asset's name and its path on disk. For the native runtime the graph is optimised ahead, and the weights go in a
 * file of their own, which it maps rather than parses. The model then loads in a third of the time.
 */
export async function modelAssets(target: Target): Promise<Record<string, string>> {
  const assets = await downloadDefaultModel({});
  const [original, runtime] = [assets[GRAPH_ASSET], onnxAssets(process.platform, process.arch)];
  if (!original || !target.nativeOnnx || !hasAsset(runtime[0])) return assets;

  const [graph, weights] = [basename(GRAPH_ASSET), basename(WEIGHTS_ASSET)];
  const digest = Bun.SHA256.hash(await Bun.file(original).bytes(), "hex");
  const folder = await cached(`model/${dependencies["onnxruntime-node"]}-${digest}`, (draft) => {
    mkdirSync(draft);
    return loadNativeRuntime(runtime)(original, 1, {
      // The one higher level suits a graph to the processor that it runs on.
      graphOptimizationLevel: "extended",
      optimizedModelFilePath: join(draft, graph),
      extra: { session: { optimized_model_external_initializers_file_name: weights } },
    });
  });
  return { ...assets, [GRAPH_ASSET]: join(folder, graph), [WEIGHTS_ASSET]: join(folder, weights) };
}
