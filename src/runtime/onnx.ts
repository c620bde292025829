import { dlopen } from "bun:ffi";
import { unpackAsset } from "./unpack.ts";

export interface Tensor {
  type: string;
  data: Float32Array | BigInt64Array;
  dims: number[];
}

export interface OnnxSession {
  inputNames: string[];
  outputNames: string[];
  run(inputs: Record<string, Tensor>, output: string): Promise<Tensor | undefined>;
}

interface NativeSession {
  inputMetadata: { name: string }[];
  outputMetadata: { name: string }[];
  loadModel(path: string, options: object): Promise<void> | void;
  run(inputs: Record<string, Tensor>, outputs: Record<string, null>, options: object): Promise<Record<string, Tensor>>;
}

interface Binding {
  InferenceSession: new () => NativeSession;
  initOrtOnce(logLevel: number, tensor: typeof NativeTensor, isMainThread: boolean): void;
}

class NativeTensor implements Tensor {
  readonly location = "cpu";
  constructor(
    readonly type: string,
    readonly data: Tensor["data"],
    readonly dims: number[],
  ) {}
}

const LOG_FATAL_ONLY = 4;

/** The library first, then the binding that links to it. */
export function onnxAssets(platform: string, arch: string): [library: string, binding: string] {
  const folder = `onnxruntime-node/bin/napi-v6/${platform}/${arch}`;
  const library = { darwin: "libonnxruntime.1.dylib", win32: "onnxruntime.dll" }[platform] ?? "libonnxruntime.so.1";
  return [`${folder}/${library}`, `${folder}/onnxruntime_binding.node`];
}

/** ONNX Runtime reports usage to Microsoft unless this is set, and it cannot see changes to Bun's `process.env`. */
function disableTelemetry(): void {
  if (process.platform === "win32") return;
  const libc = dlopen(process.platform === "darwin" ? "libSystem.B.dylib" : "libc.so.6", {
    setenv: { args: ["ptr", "ptr", "i32"], returns: "i32" },
  });
  libc.symbols.setenv(Buffer.from("ORT_DISABLE_TELEMETRY\0"), Buffer.from("1\0"), 1);
}

let binding: Binding | undefined;

function loadBinding(): Binding {
  disableTelemetry();
  const [library, addon] = onnxAssets(process.platform, process.arch);
  unpackAsset(library);
  const module = { exports: {} as Binding };
  process.dlopen(module, unpackAsset(addon));
  module.exports.initOrtOnce(LOG_FATAL_ONLY, NativeTensor, true);
  return module.exports;
}

export async function openOnnxSession(modelPath: string, threads: number): Promise<OnnxSession> {
  binding ??= loadBinding();
  const session = new binding.InferenceSession();
  await session.loadModel(modelPath, { intraOpNumThreads: threads });
  return {
    inputNames: session.inputMetadata.map(({ name }) => name),
    outputNames: session.outputMetadata.map(({ name }) => name),
    async run(inputs, output) {
      const feeds = Object.entries(inputs).map(([name, t]) => [name, new NativeTensor(t.type, t.data, t.dims)]);
      return (await session.run(Object.fromEntries(feeds), { [output]: null }, {}))[output];
    },
  };
}
