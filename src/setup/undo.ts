import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { writeAtomically } from "../runtime/atomic-write.ts";
import type { Task } from "../runtime/task.ts";

/** How to take back each change made so far, oldest first. */
export type Undo = (() => void)[];

/** Call it before changing the file. */
export function rememberFile(path: string, undo: Undo): void {
  const read = () => (existsSync(path) ? { bytes: readFileSync(path), mode: statSync(path).mode & 0o777 } : undefined);
  const before = read();
  undo.push(() => {
    if (Bun.deepEquals(read(), before)) return;
    if (before) writeAtomically(path, before.bytes, before.mode);
    else rmSync(path);
  });
}

/** Takes the changes back if one fails, on Ctrl-C, and if the process is made to exit meanwhile. */
export async function allOrNothing(task: Task, change: (undo: Undo) => Promise<void>): Promise<void> {
  const undo: Undo = [];
  const takeBack = () => {
    for (const step of undo.splice(0).reverse()) step();
  };
  process.on("exit", takeBack);
  try {
    await change(undo);
    task.signal?.throwIfAborted();
  } catch (error) {
    takeBack();
    throw error;
  } finally {
    process.off("exit", takeBack);
  }
}
