/** The default embedding model. The binary holds it; from source it is downloaded once. */
import { readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { hasAsset, readAsset } from "../../runtime/assets.ts";
import { ProbeError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { unpackAsset } from "../../runtime/unpack.ts";
import { DEFAULT_LOCAL_MODEL } from "../catalog.ts";
import type { ModelFiles } from "./encoder.ts";
import { hubFile } from "./hub.ts";

/** Mirrors often serve only a model's main branch, so the pin is a hash rather than a revision. */
const SHA256 = {
  "onnx/model_quantized.onnx": "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
  "tokenizer.json": "da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0",
  "tokenizer_config.json": "9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3",
};

const assetName = (file: string) => `default-model/${basename(file)}`;

const GRAPH = "onnx/model_quantized.onnx";
export const GRAPH_ASSET = assetName(GRAPH);

/** A build may take the weights out of the graph. They must then lie beside it. */
export const WEIGHTS_ASSET = `${GRAPH_ASSET}_data`;

async function download(file: string, sha256: string, task: Task): Promise<string> {
  const path = await hubFile(DEFAULT_LOCAL_MODEL, file, task, sha256);
  if (path) return path;
  throw new ProbeError(`Cannot download ${file} of ${DEFAULT_LOCAL_MODEL}: the server has none; check HF_ENDPOINT`);
}

/** Each asset's name and its path on disk, for the build. Files that were already cached are verified again. */
export async function downloadDefaultModel(task: Task): Promise<Record<string, string>> {
  const assets: Record<string, string> = {};
  for (const [file, sha256] of Object.entries(SHA256)) {
    const path = await download(file, sha256, task);
    if (Bun.CryptoHasher.hash("sha256", readFileSync(path), "hex") !== sha256) rmSync(path, { force: true });
    assets[assetName(file)] = await download(file, sha256, task);
  }
  return assets;
}

export async function defaultModelFiles(task: Task): Promise<ModelFiles> {
  const embedded = Bun.isStandaloneExecutable;
  const onDisk = (file: keyof typeof SHA256) => download(file, SHA256[file], task);
  const read = async (file: keyof typeof SHA256) =>
    new TextDecoder().decode(embedded ? readAsset(assetName(file)) : readFileSync(await onDisk(file)));
  return {
    onnxPath: embedded ? unpackAsset(GRAPH_ASSET, ...[WEIGHTS_ASSET].filter(hasAsset)) : await onDisk(GRAPH),
    tokenizer: await read("tokenizer.json"),
    tokenizerConfig: await read("tokenizer_config.json"),
  };
}
