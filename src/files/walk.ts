import { type Dirent, lstatSync, readdirSync, type Stats } from "node:fs";
import { isDocumentFormat, mayEmbedImages } from "../extract/formats.ts";
import { type EntryKind, kindOf } from "./entries.ts";
import { whyUnreadable } from "./read.ts";
import type { FolderRules, IndexSettings, Rules } from "./rules.ts";

const MB = 2 ** 20;

export const STATE_FOLDER = ".probe";
export const INGESTED_FOLDER = `${STATE_FOLDER}/ingested`;

export const LINK = "a symbolic link; links are not followed";

export interface FoundFile {
  path: string;
  size: number;
  /** Changes whenever the file may have. */
  stamp: string;
  modifiedMs: number;
  /** When its content or attributes last changed, which, unlike `modifiedMs`, no program can set. */
  touchedMs: number;
  /** Named by a `!` rule, so no default exclusion applies. */
  wanted: boolean;
  /** Set for a note over `index.max_file_mb`, which may yet be within it once its inline images are taken out. */
  mostTextMb?: number;
}

/** Paths are from the root, with `/`, spelled as on disk. */
export interface Visitor {
  file(file: FoundFile): void;
  /** A folder's path ends in `/`. A file that is left out for its size comes with its `stats`. */
  skipped?(path: string, reason: string, stats?: Stats): void;
  /** Called before the folder is read, so that a watcher set here misses nothing. The root is "". */
  folder?(path: string): void;
  /** Called once the folder is listed, and before its rules are read. */
  listed?(path: string, entries: Dirent[], outer: FolderRules): void;
  /** Ends in true if the walk is to pass over this folder and all below it. It may pause, as the walk does. */
  passOver?(path: string, entries: Dirent[], inside: FolderRules): Generator<void, boolean>;
}

/** The names to visit in a folder and below each. Null means everything. */
type Selection = Map<string, Selection> | null;

function selectionOf(paths: string[][]): Selection {
  if (paths.some((steps) => steps.length === 0)) return null;
  const groups = Map.groupBy(paths, (steps) => steps[0] ?? "");
  return new Map([...groups].map(([name, group]) => [name, selectionOf(group.map((steps) => steps.slice(1)))]));
}

export function tooLarge(size: number, mostMb: number, setting: keyof IndexSettings): string {
  return `too large: ${(size / MB).toFixed(1)} MB is over the size limit of ${mostMb} MB (index.${setting})`;
}

function found(path: string, stats: Stats, wanted: boolean, mostTextMb?: number): FoundFile {
  const { size, mtimeMs, ctimeMs } = stats;
  const stamp = `${size} ${Math.floor(mtimeMs)} ${Math.floor(ctimeMs)}${treatmentOf({ wanted, mostTextMb }, " ")}`;
  return { path, size, stamp, modifiedMs: mtimeMs, touchedMs: ctimeMs, wanted, mostTextMb };
}

/** What besides its bytes decides what a file becomes. Empty for most files, and else led by `separator`. */
export function treatmentOf({ wanted, mostTextMb }: Pick<FoundFile, "wanted" | "mostTextMb">, separator = ""): string {
  return (wanted ? `${separator}!` : "") + (mostTextMb ? `${separator}<${mostTextMb}` : "");
}

/** The file, or why it is too large. */
function withinLimits(path: string, stats: Stats, wanted: boolean, settings: IndexSettings): FoundFile | string {
  const isWithin = (mostMb: number) => stats.size <= mostMb * MB;
  const { max_file_mb, max_document_mb } = settings;
  if (isWithin(max_file_mb) && isWithin(max_document_mb)) return found(path, stats, wanted);
  const setting = isDocumentFormat(path) ? "max_document_mb" : "max_file_mb";
  if (isWithin(settings[setting])) return found(path, stats, wanted);
  if (mayEmbedImages(path) && isWithin(max_document_mb)) return found(path, stats, wanted, max_file_mb);
  return tooLarge(stats.size, settings[setting], setting);
}

/**
 * Visits the project's files and its ingested text, or only what is at or below `only`. It follows no link.
 * It pauses after each folder, so that the caller can let other work run.
 */
export function* walk(root: string, rules: Rules, visitor: Visitor, only?: string[]): Generator<void> {
  function visitFile(path: string, kind: EntryKind, wanted: boolean, limited: boolean): void {
    if (kind !== "file") {
      visitor.skipped?.(path, kind === "link" ? LINK : "not a regular file");
      return;
    }
    let stats: Stats;
    try {
      stats = lstatSync(`${root}/${path}`);
    } catch (error) {
      visitor.skipped?.(path, whyUnreadable(error));
      return;
    }
    const outcome = limited ? withinLimits(path, stats, wanted, rules.settings) : found(path, stats, wanted);
    if (typeof outcome === "string") visitor.skipped?.(path, outcome, stats);
    else visitor.file(outcome);
  }

  function list(folder: string): Dirent[] | undefined {
    visitor.folder?.(folder);
    try {
      return readdirSync(`${root}/${folder}`, { withFileTypes: true });
    } catch (error) {
      visitor.skipped?.(`${folder}/`, whyUnreadable(error));
      return undefined;
    }
  }

  function visitIngested(): void {
    const isFolder = (path: string) => lstatSync(`${root}/${path}`, { throwIfNoEntry: false })?.isDirectory();
    if (!isFolder(STATE_FOLDER) || !isFolder(INGESTED_FOLDER)) return;
    for (const entry of list(INGESTED_FOLDER) ?? []) {
      const path = `${INGESTED_FOLDER}/${entry.name}`;
      const isSelected = !only || only.some((selected) => selected === "" || `${path}/`.startsWith(`${selected}/`));
      if (isSelected && entry.name.endsWith(".md"))
        visitFile(path, kindOf(`${root}/${INGESTED_FOLDER}`, entry), true, false);
    }
  }

  const selection = only ? selectionOf(only.map((path) => path.split("/").filter(Boolean))) : null;
  const folders: [path: string, outer: FolderRules, selection: Selection, wanted: boolean][] = [
    ["", rules.aboveRoot, selection, true],
  ];
  for (let next = folders.pop(); next; next = folders.pop()) {
    const [folder, outer, selected, wanted] = next;
    const prefix = folder && `${folder}/`;
    const entries = list(folder);
    if (!entries) continue;
    visitor.listed?.(folder, entries, outer);
    const absolute = `${root}/${folder}`;
    const names = entries.map(({ name }) => name);
    const exclusion = wanted ? undefined : rules.judgeContents(outer, folder, names);
    if (exclusion && !exclusion.hasExceptions) {
      visitor.skipped?.(prefix, exclusion.reason);
      continue;
    }
    const inside = rules.enter(exclusion ? { ...outer, leftOut: exclusion.reason } : outer, prefix, names);
    if (folder === "" && (!selected || selected.has(STATE_FOLDER))) visitIngested();
    if (visitor.passOver && (yield* visitor.passOver(folder, entries, inside))) continue;
    for (const entry of entries) {
      const below = selected ? selected.get(entry.name) : null;
      if (below === undefined || entry.name === ".git" || entry.name === STATE_FOLDER) continue;
      const path = prefix + entry.name;
      const kind = kindOf(absolute, entry);
      const isFolder = kind === "folder";
      const verdict = rules.judge(inside, path, entry.name, isFolder, names);
      if (typeof verdict === "object") {
        if (verdict.hasExceptions) folders.push([path, { ...inside, leftOut: verdict.reason }, below, false]);
        else visitor.skipped?.(isFolder ? `${path}/` : path, verdict.reason);
      } else if (isFolder) folders.push([path, { ...inside, leftOut: undefined }, below, verdict === "wanted"]);
      else if (below === null || kind === "link") visitFile(path, kind, verdict === "wanted", true);
    }
    yield;
  }
}
