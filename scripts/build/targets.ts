import { UsageError } from "../../src/runtime/errors.ts";

export interface Target {
  name: string;
  platform: "linux" | "darwin" | "win32";
  arch: "x64" | "arm64";
  /** Bun's name for the target, and for the npm package that holds its executable. */
  bun: string;
  onnx: ("native" | "wasm")[];
}

export const TARGETS: Target[] = [
  { name: "linux-x64", platform: "linux", arch: "x64", bun: "bun-linux-x64", onnx: ["native"] },
  { name: "linux-arm64", platform: "linux", arch: "arm64", bun: "bun-linux-aarch64", onnx: ["native"] },
  { name: "darwin-arm64", platform: "darwin", arch: "arm64", bun: "bun-darwin-aarch64", onnx: ["native"] },
  { name: "darwin-x64", platform: "darwin", arch: "x64", bun: "bun-darwin-x64", onnx: ["wasm"] },
  // The native library needs the Visual C++ runtime, which a fresh Windows lacks.
  { name: "windows-x64", platform: "win32", arch: "x64", bun: "bun-windows-x64", onnx: ["native", "wasm"] },
];

export function isHost(target: Target): boolean {
  return target.platform === process.platform && target.arch === process.arch;
}

/** The target of that name, or with no name this machine's. */
export function findTarget(name?: string): Target {
  const target = TARGETS.find((candidate) => (name === undefined ? isHost(candidate) : candidate.name === name));
  if (target) return target;
  const wanted = name ?? `${process.platform}-${process.arch}`;
  throw new UsageError(`There is no target ${wanted}; choose from ${TARGETS.map((t) => t.name).join(", ")}`);
}

export function executableName(target: Target): string {
  return target.platform === "win32" ? "probe.exe" : "probe";
}
