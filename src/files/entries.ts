import { type Dirent, lstatSync } from "node:fs";

type Typed = Pick<Dirent, "isFile" | "isDirectory" | "isSymbolicLink">;

export type EntryKind = "file" | "folder" | "link" | "other";

function kindOfTyped(entry: Typed): EntryKind {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "other";
}

/**
 * What an entry of a folder is. A listing on Windows calls every reparse point a link, OneDrive's files and folders
 * among them, and some file systems list no kinds at all. `lstat` knows better.
 */
export function kindOf(folder: string, entry: Typed & { name: string }): EntryKind {
  const listed = kindOfTyped(entry);
  if (listed === "file" || listed === "folder") return listed;
  try {
    return kindOfTyped(lstatSync(`${folder}/${entry.name}`));
  } catch {
    return listed;
  }
}
