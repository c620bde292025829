import { hasAsset } from "./assets.ts";
import type { OnnxSession, OpenSession } from "./onnx-session.ts";

export type { OnnxSession, Tensor } from "./onnx-session.ts";

/** Several times slower than the native library, but runs where there is none: on Intel Macs and with musl. */
export const ONNX_WASM_ASSET = "onnxruntime-web/dist/ort-wasm-simd-threaded.wasm";

export function onnxAssets(platform: string, arch: string): [library: string, binding: string] {
  const folder = `onnxruntime-node/bin/napi-v6/${platform}/${arch}`;
  const library = { darwin: "libonnxruntime.1.dylib", win32: "onnxruntime.dll" }[platform] ?? "libonnxruntime.so.1";
  return [`${folder}/${library}`, `${folder}/onnxruntime_binding.node`];
}

/** The native runtime where it loads, else the WebAssembly one where probe has it. */
export async function loadOnnxRuntime(): Promise<{ kind: "native" | "wasm"; open: OpenSession }> {
  const assets = onnxAssets(process.platform, process.arch);
  if (hasAsset(assets[0])) {
    try {
      return { kind: "native", open: (await import("./onnx-native.ts")).loadNativeRuntime(assets) };
    } catch (error) {
      if (!hasAsset(ONNX_WASM_ASSET)) throw error;
    }
  }
  return { kind: "wasm", open: (await import("./onnx-wasm.ts")).loadWasmRuntime(ONNX_WASM_ASSET) };
}

let runtime: Awaited<ReturnType<typeof loadOnnxRuntime>> | undefined;

export async function openOnnxSession(modelPath: string, threads: number): Promise<OnnxSession> {
  runtime ??= await loadOnnxRuntime();
  return runtime.open(modelPath, threads);
}
