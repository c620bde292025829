/** Files from the Hugging Face hub, each downloaded once into the cache folder. */

import { existsSync } from "node:fs";
import { mkdir, open, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { messageOf, ProbeError } from "../../runtime/errors.ts";
import { anySignal } from "../../runtime/pace.ts";
import type { Task } from "../../runtime/task.ts";
import { hubFolder } from "./onnx-files.ts";

/** A download may take as long as it needs, provided that bytes keep coming. */
const STALL_MS = 30_000;

/** The file's path in the cache, or null if the hub has no such file. */
export async function hubFile(model: string, file: string, task: Task, sha256?: string): Promise<string | null> {
  const path = join(hubFolder(model), file);
  if (existsSync(path)) return path;
  const stall = new AbortController();
  const timer = setTimeout(() => stall.abort(new Error("the server stopped answering")), STALL_MS);
  try {
    const response = await request(model, file, anySignal(task.signal, stall.signal));
    if (!response) return null;
    const total = Number(response.headers.get("content-length"));
    await save(response, path, sha256, (done) => {
      timer.refresh();
      task.progress?.({ label: `Downloading ${model}`, done, total: Math.max(total, done), unit: "bytes" });
    });
    return path;
  } catch (error) {
    task.signal?.throwIfAborted();
    const cure = error instanceof ProbeError ? "" : "; check the connection, or set HTTPS_PROXY or HF_ENDPOINT";
    throw new ProbeError(`Cannot download ${file} of ${model}: ${messageOf(error)}${cure}`);
  } finally {
    clearTimeout(timer);
  }
}

async function request(model: string, file: string, signal: AbortSignal): Promise<Response | null> {
  if (/^(1|true|yes|on)$/i.test(process.env.HF_HUB_OFFLINE ?? "")) {
    throw new ProbeError("HF_HUB_OFFLINE is set; unset it for one run");
  }
  const endpoint = (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/$/, "");
  const token = process.env.HF_TOKEN?.trim();
  // The error for a malformed header would quote the token.
  if (token && /[^!-~]/.test(token)) throw new ProbeError("HF_TOKEN holds characters that no token has; set it again");
  // The hub redirects to its storage, and fetch drops the token when the origin changes.
  const response = await fetch(`${endpoint}/${model}/resolve/main/${file}`, {
    headers: token ? { authorization: `Bearer ${token}` } : {},
    signal,
  });
  if (response.ok) return response;
  await response.body?.cancel();
  if (response.status === 404) return null;
  if (response.status !== 401 && response.status !== 403) throw new Error(`the server answered ${response.status}`);
  throw new ProbeError("the model is private or does not exist; check its name, or set HF_TOKEN");
}

async function save(response: Response, path: string, sha256: string | undefined, received: (bytes: number) => void) {
  await mkdir(dirname(path), { recursive: true });
  const temporary = `${path}.${crypto.randomUUID()}.tmp`;
  try {
    const hash = new Bun.CryptoHasher("sha256");
    await using file = await open(temporary, "wx");
    let done = 0;
    for await (const bytes of response.body ?? []) {
      await file.writeFile(bytes);
      hash.update(bytes);
      done += bytes.length;
      received(done);
    }
    if (sha256 && hash.digest("hex") !== sha256) {
      throw new ProbeError("its checksum is not the expected one; check HF_ENDPOINT and any proxy, then try again");
    }
    await file.sync();
    await file.close();
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}
