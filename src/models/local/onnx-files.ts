import { existsSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../../runtime/folders.ts";

/** Where exporters put a model, the int8 forms first: they are a quarter of the size and several times as fast. */
export const ONNX_FILES = [
  "onnx/model_quantized.onnx",
  process.arch === "arm64" ? "onnx/model_qint8_arm64.onnx" : "onnx/model_quint8_avx2.onnx",
  "model_quantized.onnx",
  "onnx/model.onnx",
  "model.onnx",
];

export function hubFolder(model: string): string {
  return join(cacheFolder(), "models", model);
}

export function onnxFileIn(folder: string): string | undefined {
  return ONNX_FILES.map((file) => join(folder, file)).find((path) => existsSync(path));
}
