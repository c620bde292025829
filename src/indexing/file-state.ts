import { join } from "node:path";
import { readRegularFile } from "../files/read.ts";
import { type FoundFile, treatmentOf } from "../files/walk.ts";
import type { FileState, PackedFile } from "../store/files.ts";

/** A marked stamp equals none that the walk gives, so the next refresh reads the file again. */
const UNTRUSTED = " ?";

/** A file may have grown since the walk measured it. */
const GROWTH_ALLOWANCE = 2 ** 20;

/** A second write within one tick of the file system's clock would leave the same stamp. Some tick every two seconds. */
export function isSettled(touchedMs: number): boolean {
  return Date.now() - touchedMs > (touchedMs % 1000 === 0 ? 2000 : 50);
}

/** The state of a file whose content is not known: to be tried again at the next refresh, or only once it changes. */
export function unreadState(file: FoundFile, outlook: "retry" | "settled"): FileState {
  const stamp = outlook === "settled" && isSettled(file.touchedMs) ? file.stamp : file.stamp + UNTRUSTED;
  return { path: file.path, stamp, hash: "", modified: new Date(file.modifiedMs).toJSON() ?? "" };
}

export function readFound(root: string, file: FoundFile): { state: FileState; bytes: Buffer } {
  const state = unreadState(file, "settled");
  const bytes = readRegularFile(join(root, file.path), file.size + GROWTH_ALLOWANCE);
  return { bytes, state: { ...state, hash: Bun.SHA256.hash(bytes, "base64") + treatmentOf(file) } };
}

export function skippedFile(state: FileState, reason: string, isFailure = true): PackedFile {
  const nothing = { type: null, language: null, source: null, notice: null, own_metadata: null, metadata: null };
  return { ...state, ...nothing, skipped: reason, isFailure, chunks: [] };
}
