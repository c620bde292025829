import type { Rules } from "../files/rules.ts";
import { isOmission, type Skipped } from "../files/skipped.ts";
import { type FoundFile, type Visitor, walk } from "../files/walk.ts";
import { pacer } from "../runtime/pace.ts";
import { type FileState, getFile, stampsBelow } from "../store/files.ts";
import type { Store } from "../store/store.ts";
import { readFound } from "./file-state.ts";
import { Sweep } from "./sweep.ts";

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
  /** Told of what is left out although no rule names it. */
  onOmission?(omission: Skipped): void;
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

/** The files that the rules let in, and what the index holds for the same part of the disk. */
async function scan(tree: Tree, { paths, full, onFolder, onOmission, signal }: ScanOptions) {
  const pause = pacer(signal);
  const only = paths?.includes("") ? undefined : paths;
  const files: FoundFile[] = [];
  const visitor: Visitor = {
    file: (file) => files.push(file),
    folder: onFolder,
    skipped: (file, reason) => isOmission(file, reason) && onOmission?.({ file, reason }),
  };
  const sweep = only || full ? undefined : new Sweep(tree, visitor);
  const before = sweep ? undefined : stampsBelow(tree.store, only);
  for (const _ of walk(tree.root, tree.rules, sweep?.visitor ?? visitor, only)) await pause();
  return { files, sweep, stamps: before ?? sweep?.stamps() ?? new Map<string, string>() };
}

/** Compares the disk with the index, and leaves its files as they are. Size and times pick, and SHA-256 confirms. */
export async function findChanges(tree: Tree, options: ScanOptions): Promise<Changes> {
  const { files, sweep, stamps: unseen } = await scan(tree, options);
  const seen = files.length + (sweep?.filesPassedOver ?? 0);
  const changes: Changes = { added: [], changed: [], touched: [], gone: [], seen };
  const suspects: FoundFile[] = [];
  for (const file of files) {
    const stamp = unseen.get(file.path);
    unseen.delete(file.path);
    if (stamp === undefined) changes.added.push(file);
    else if (options.full) changes.changed.push(file);
    else if (stamp !== file.stamp) suspects.push(file);
  }
  changes.gone = [...unseen.keys()];
  sweep?.record([...changes.added, ...suspects].map(({ path }) => path).concat(changes.gone));
  // A sweep reads the index last, where it would take a file that another process has just added for one that is gone.
  if (changes.gone.length > 0 && sweep?.isOvertaken())
    changes.gone = (await findChanges(tree, { paths: changes.gone, signal: options.signal })).gone;

  const pause = pacer(options.signal);
  for (const suspect of suspects) {
    const state = stateIfSame(tree, suspect);
    if (state) changes.touched.push(state);
    else changes.changed.push(suspect);
    await pause();
  }
  return changes;
}
