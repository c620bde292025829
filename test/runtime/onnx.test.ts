import { expect, test } from "bun:test";
import { defaultModelFiles } from "../../src/models/local/default-model.ts";
import { ONNX_WASM_ASSET, openOnnxSession } from "../../src/runtime/onnx.ts";
import { loadWasmRuntime } from "../../src/runtime/onnx-wasm.ts";

test("the WebAssembly runtime gives the native one's vectors", async () => {
  const { onnxPath } = await defaultModelFiles({});
  const tensor = (...values) => ({ type: "int64", data: BigInt64Array.from(values, BigInt), dims: [1, 3] });
  const inputs = {
    input_ids: tensor(101, 3945, 102),
    attention_mask: tensor(1, 1, 1),
    token_type_ids: tensor(0, 0, 0),
  };
  const run = async (open) => (await open(onnxPath, 1)).run(inputs, "last_hidden_state");
  const native = await run(openOnnxSession);
  const wasm = await run(loadWasmRuntime(ONNX_WASM_ASSET));

  expect(wasm.dims).toEqual([1, 3, 384]);
  for (const open of [openOnnxSession, loadWasmRuntime(ONNX_WASM_ASSET)])
    expect((await open(onnxPath, 1)).inputShapes.input_ids).toEqual([-1, -1]);
  const dot = (a, b) => a.data.reduce((sum, value, i) => sum + value * b.data[i], 0);
  expect(dot(native, wasm) / Math.sqrt(dot(native, native) * dot(wasm, wasm))).toBeGreaterThan(0.99);
});
