import { dlopen } from "bun:ffi";
import type { OpenSession, Tensor } from "./onnx-session.ts";
import { unpackAsset } from "./unpack.ts";

interface NativeSession {
  inputMetadata: { name: string; shape?: number[] }[];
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

/** ONNX Runtime reports usage to Microsoft unless this is set, and it cannot see changes to Bun's `process.env`. */
function disableTelemetry(): void {
  const name = Buffer.from("ORT_DISABLE_TELEMETRY\0");
  const value = Buffer.from("1\0");
  if (process.platform === "win32") {
    // This sets both the C runtime's copy of the environment and the process's own.
    dlopen("ucrtbase.dll", { _putenv_s: { args: ["ptr", "ptr"], returns: "i32" } }).symbols._putenv_s(name, value);
    return;
  }
  const libc = process.platform === "darwin" ? "libSystem.B.dylib" : "libc.so.6";
  dlopen(libc, { setenv: { args: ["ptr", "ptr", "i32"], returns: "i32" } }).symbols.setenv(name, value, 1);
}

export function loadNativeRuntime(assets: [library: string, binding: string]): OpenSession {
  disableTelemetry();
  const module = { exports: {} as Binding };
  process.dlopen(module, unpackAsset(assets[1], assets[0]));
  const binding = module.exports;
  binding.initOrtOnce(LOG_FATAL_ONLY, NativeTensor, true);

  return async (modelPath, threads, options) => {
    const session = new binding.InferenceSession();
    await session.loadModel(modelPath, { ...options, intraOpNumThreads: threads });
    return {
      inputNames: session.inputMetadata.map(({ name }) => name),
      inputShapes: Object.fromEntries(session.inputMetadata.map(({ name, shape = [] }) => [name, shape])),
      outputNames: session.outputMetadata.map(({ name }) => name),
      async run(inputs, output) {
        const feeds = Object.entries(inputs).map(([name, t]) => [name, new NativeTensor(t.type, t.data, t.dims)]);
        return (await session.run(Object.fromEntries(feeds), { [output]: null }, {}))[output];
      },
    };
  };
}
