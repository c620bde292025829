import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { env, InferenceSession, Tensor } from "onnxruntime-web/wasm";
import { readAsset } from "./assets.ts";
import type { OpenSession } from "./onnx-session.ts";
import { weightFiles } from "./onnx-weights.ts";

export function loadWasmRuntime(asset: string): OpenSession {
  env.logLevel = "fatal";
  env.wasm.wasmBinary = readAsset(asset);
  // More threads would each load the runtime's script by its path, and inside the binary it has none.
  env.wasm.numThreads = 1;

  return async (modelPath) => {
    const graph = readFileSync(modelPath);
    // This runtime has no file system, so it must be handed the weights.
    const externalData = weightFiles(graph).map((path) => ({
      path,
      data: readFileSync(join(dirname(modelPath), path)),
    }));
    const session = await InferenceSession.create(graph, { externalData });
    const shapeOf = (input: InferenceSession.ValueMetadata) =>
      input.isTensor ? input.shape.map((size) => (typeof size === "number" ? size : -1)) : [];
    return {
      inputNames: [...session.inputNames],
      inputShapes: Object.fromEntries(session.inputMetadata.map((input) => [input.name, shapeOf(input)])),
      outputNames: [...session.outputNames],
      async run(inputs, output) {
        const feeds = Object.entries(inputs).map(([name, { data, dims }]) => [
          name,
          data instanceof Float32Array ? new Tensor("float32", data, dims) : new Tensor("int64", data, dims),
        ]);
        const result = (await session.run(Object.fromEntries(feeds), [output]))[output];
        if (!(result?.data instanceof Float32Array || result?.data instanceof BigInt64Array)) return undefined;
        return { type: result.type, data: result.data, dims: [...result.dims] };
      },
    };
  };
}
