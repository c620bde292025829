import { dirname } from "node:path";
import type { Scope } from "../../../src/store/chunk-id.ts";
import type { Store } from "../../../src/store/store.ts";

export interface Filter {
  label: string;
  paths: string[];
  scope: Scope;
}

/** A wide filter is answered from the graph, and a narrow one by comparing every chunk in it. */
const SHARES = { wide: 0.5, narrow: 0.01 };

function foldersAbove(path: string): string[] {
  return dirname(path) === "." ? [] : [dirname(path), ...foldersAbove(dirname(path))];
}

/** No filter, and the folders that come closest to each share of the files. */
export function filtersOf(store: Store): Filter[] {
  const files = store.db.query<{ id: number; path: string }, []>("SELECT id, path FROM files ORDER BY path").all();
  const inFolders = files.flatMap(({ id, path }) => foldersAbove(path).map((folder) => ({ id, folder })));
  const folders = [...Map.groupBy(inFolders, ({ folder }) => folder)];
  const filters = Object.entries(SHARES).flatMap(([name, share]) => {
    const distance = ({ length }: unknown[]) => Math.abs(Math.log(length / files.length / share));
    return folders
      .toSorted(([, a], [, b]) => distance(a) - distance(b))
      .slice(0, 1)
      .map(([folder, inside]) => ({
        label: `a ${name} filter (${((100 * inside.length) / files.length).toFixed(1)}% of the files)`,
        paths: [folder],
        scope: new Set(inside.map(({ id }) => id)),
      }));
  });
  return [{ label: "no filter", paths: [], scope: null }, ...filters];
}
