import type { Rules } from "../files/rules.ts";
import { type FoundFile, type Visitor, walk } from "../files/walk.ts";
import { pacer } from "../runtime/pace.ts";
import { type FileState, getFile, stampsBelow } from "../store/files.ts";
import type { Store } from "../store/store.ts";
import { readFound } from "./file-state.ts";

/** A project's files and the index that follows them. */
export interface Tree {
  root: string;
  rules: Rules;
  store: Store;
}

export interface ScanOptions {
  /** Look only at or below these paths. */
  paths?: string[];
  /** Take every file as changed. */
  full?: boolean;
  onFolder?: Visitor["folder"];
  signal?: AbortSignal;
}

export interface Changes {
  added: FoundFile[];
  changed: FoundFile[];
  /** Their stamps differ, but not their content. */
  touched: FileState[];
  gone: string[];
  /** How many files the rules let in. */
  seen: number;
}

/** The file's new state if its content is what the index holds. */
function stateIfSame({ root, store }: Tree, file: FoundFile): FileState | null {
  const known = getFile(store, file.path);
  if (!known?.stamp.startsWith(`${file.size} `)) return null;
  try {
    const { state } = readFound(root, file);
    return state.hash === known.hash ? state : null;
  } catch {
    return null;
  }
}

/** Compares the disk with the index and writes nothing. Size and times pick the candidates, and SHA-256 confirms. */
export async function findChanges(tree: Tree, { paths, full, onFolder, signal }: ScanOptions): Promise<Changes> {
  const pause = pacer(signal);
  const only = paths?.includes("") ? undefined : paths;
  const unseen = stampsBelow(tree.store, only);
  const changes: Changes = { added: [], changed: [], touched: [], gone: [], seen: 0 };
  const suspects: FoundFile[] = [];

  function file(found: FoundFile): void {
    const stamp = unseen.get(found.path);
    unseen.delete(found.path);
    changes.seen++;
    if (stamp === undefined) changes.added.push(found);
    else if (full) changes.changed.push(found);
    else if (stamp !== found.stamp) suspects.push(found);
  }
  for (const _ of walk(tree.root, tree.rules, { file, folder: onFolder }, only)) await pause();

  for (const suspect of suspects) {
    const state = stateIfSame(tree, suspect);
    if (state) changes.touched.push(state);
    else changes.changed.push(suspect);
    await pause();
  }
  return { ...changes, gone: [...unseen.keys()] };
}
