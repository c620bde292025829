import { release } from "node:os";
import { hasAsset } from "./assets.ts";
import { messageOf } from "./errors.ts";
import type { OnnxSession, OpenSession } from "./onnx-session.ts";

export type { OnnxSession, Tensor } from "./onnx-session.ts";

/** Several times slower than the native library, but runs where there is none or it does not load. */
export const ONNX_WASM_ASSET = "onnxruntime-web/dist/ort-wasm-simd-threaded.wasm";

export function onnxAssets(platform: string, arch: string): [library: string, binding: string] {
  const folder = `onnxruntime-node/bin/napi-v6/${platform}/${arch}`;
  const library = { darwin: "libonnxruntime.1.dylib", win32: "onnxruntime.dll" }[platform] ?? "libonnxruntime.so.1";
  return [`${folder}/${library}`, `${folder}/onnxruntime_binding.node`];
}

/** Darwin's version in macOS 14, which the native library is built for. */
const LEAST_DARWIN = 23;

/**
 * Why the native runtime is not to be tried. Elsewhere an old system refuses the library, but macOS may load one that
 * is built for a later version, and then end the process at the first symbol that it lacks.
 */
export function whyNotNative(platform: string, kernelRelease: string): string | undefined {
  if (process.env.PROBE_ONNX_NATIVE === "0") return "PROBE_ONNX_NATIVE=0 switches it off";
  return platform === "darwin" && Number.parseInt(kernelRelease, 10) < LEAST_DARWIN ? "it needs macOS 14" : undefined;
}

interface Runtime {
  kind: "native" | "wasm";
  open: OpenSession;
  /** Why the native runtime is not in use, although this build has it. */
  obstacle?: string;
}

/** The native runtime where it loads, else the WebAssembly one, which every build has. */
export async function loadOnnxRuntime(): Promise<Runtime> {
  const assets = onnxAssets(process.platform, process.arch);
  let obstacle: string | undefined;
  if (hasAsset(assets[0])) {
    obstacle = whyNotNative(process.platform, release());
    try {
      if (!obstacle) return { kind: "native", open: (await import("./onnx-native.ts")).loadNativeRuntime(assets) };
    } catch (error) {
      obstacle = messageOf(error);
    }
  }
  return { kind: "wasm", open: (await import("./onnx-wasm.ts")).loadWasmRuntime(ONNX_WASM_ASSET), obstacle };
}

let runtime: Runtime | undefined;

export async function openOnnxSession(modelPath: string, threads: number): Promise<OnnxSession> {
  runtime ??= await loadOnnxRuntime();
  return runtime.open(modelPath, threads);
}
