import { UsageError } from "../../src/runtime/errors.ts";

export interface Target {
  name: string;
  platform: "linux" | "darwin" | "win32";
  arch: "x64" | "arm64";
  /** Bun's name for the target, and for the npm package that holds its executable. */
  bun: string;
  /** Whether it carries the native ONNX Runtime. All carry the WebAssembly one, for systems where that does not load. */
  nativeOnnx: boolean;
}

export const TARGETS: Target[] = [
  { name: "linux-x64", platform: "linux", arch: "x64", bun: "bun-linux-x64", nativeOnnx: true },
  { name: "linux-arm64", platform: "linux", arch: "arm64", bun: "bun-linux-aarch64", nativeOnnx: true },
  { name: "darwin-arm64", platform: "darwin", arch: "arm64", bun: "bun-darwin-aarch64", nativeOnnx: true },
  { name: "darwin-x64", platform: "darwin", arch: "x64", bun: "bun-darwin-x64", nativeOnnx: false },
  { name: "windows-x64", platform: "win32", arch: "x64", bun: "bun-windows-x64", nativeOnnx: true },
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
