import { env, InferenceSession, Tensor } from "onnxruntime-web/wasm";
import { readAsset } from "./assets.ts";
import type { OpenSession } from "./onnx-session.ts";

export function loadWasmRuntime(asset: string): OpenSession {
  env.logLevel = "fatal";
  env.wasm.wasmBinary = readAsset(asset);
  // More threads would each load the runtime's script by its path, and inside the binary it has none.
  env.wasm.numThreads = 1;

  return async (modelPath) => {
    const session = await InferenceSession.create(await Bun.file(modelPath).bytes());
    return {
      inputNames: [...session.inputNames],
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
