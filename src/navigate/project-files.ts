/** The project's files and manifests, as far as imports are resolved against them. */
import { posix } from "node:path";

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** The root is "". */
export function joined(...parts: string[]): string {
  return posix.join(...parts).replace(/^\.\/?$|\/$/, "");
}

/** The folders around a file, innermost first. */
export function foldersAbove(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [folder, ...foldersAbove(folder)] : [""];
}

/** The number of leading folders that two files share. */
export function sharedFolders(a: string, b: string): number {
  return foldersAbove(a).filter((folder) => folder && b.startsWith(`${folder}/`)).length;
}

/** Those of `items` whose files lie nearest to `from`. */
export function nearestTo<T>(from: string, items: T[], pathOf: (item: T) => string): T[] {
  if (items.length < 2) return items;
  const groups = Map.groupBy(items, (item) => sharedFolders(from, pathOf(item)));
  return groups.get(Math.max(...groups.keys())) ?? [];
}

export interface FileIndex {
  /** The name of the root folder, by which a project may import itself. */
  name: string;
  paths(): string[];
  /** The text of a file inside the root, indexed or not. */
  readManifest(path: string): string | undefined;
}

/** One request's view of them. Nothing is listed or read before an import needs it. */
export class ProjectFiles {
  private listed?: { all: Set<string>; byName: Map<string, string[]>; folders: Set<string> };

  constructor(private readonly index: FileIndex) {}

  private get listing() {
    if (this.listed) return this.listed;
    const paths = this.index.paths();
    const folders = new Set([...new Set(paths.map(folderOf))].flatMap((folder) => foldersAbove(`${folder}/`)));
    this.listed = { all: new Set(paths), byName: Map.groupBy(paths, (path) => posix.basename(path)), folders };
    return this.listed;
  }

  get name(): string {
    return this.index.name;
  }

  has(path: string): boolean {
    return this.listing.all.has(path);
  }

  hasFolder(path: string): boolean {
    return this.listing.folders.has(path);
  }

  /** The files whose paths end in these whole steps. */
  endingIn(tail: string): string[] {
    return this.listing.byName.get(posix.basename(tail))?.filter((path) => `/${path}`.endsWith(`/${tail}`)) ?? [];
  }

  foldersEndingIn(tail: string): string[] {
    return [...this.listing.folders].filter((path) => `/${path}`.endsWith(`/${tail}`));
  }

  below(folder: string): string[] {
    return [...this.listing.all].filter((path) => !folder || path.startsWith(`${folder}/`));
  }

  read(path: string): string {
    return this.index.readManifest(path) ?? "";
  }
}

/** Keeps what `compute` gives for each key for the rest of the request. */
export function perRequest<T>(
  compute: (files: ProjectFiles, key: string) => T,
): (files: ProjectFiles, key?: string) => T {
  const requests = new WeakMap<ProjectFiles, Map<string, { value: T }>>();
  return (files, key = "") => {
    const known = requests.get(files) ?? new Map<string, { value: T }>();
    requests.set(files, known);
    const entry = known.get(key) ?? { value: compute(files, key) };
    known.set(key, entry);
    return entry.value;
  };
}
