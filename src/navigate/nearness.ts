/** Choosing among definitions of one name by where they lie. */
import { unqualified } from "../text/terms.ts";
import { affinity, EXACT, type Import, sharedFolders } from "./imports.ts";
import { ownerOf } from "./scope.ts";
import { familyOf, type ScannedSource, type Site } from "./sources.ts";
import type { Use } from "./uses.ts";

/** A use, with what is needed to judge it. */
export interface Place {
  source: ScannedSource;
  use: Use;
  projectName: string;
}

/** The sites with the highest score, if that is above 0. */
export function best(sites: Site[], score: (site: Site) => number): Site[] {
  const scores = sites.map(score);
  const highest = scores.reduce((a, b) => Math.max(a, b), 0);
  return highest > 0 ? sites.filter((_, i) => scores[i] === highest) : [];
}

/** Every use in a file asks about the same few other files. */
const nearnesses = new WeakMap<ScannedSource, Map<string, number>>();

function measure(source: ScannedSource, path: string, projectName: string): number {
  if (path === source.path) return 3 * EXACT;
  const imported = source.imports.some((statement) => affinity(statement, path, projectName) === EXACT);
  return 1 + (imported ? EXACT : 0) + sharedFolders(source.path, path);
}

/** The same file first, then imported files, then those in the nearest folders. */
export function nearness(source: ScannedSource, path: string, projectName: string): number {
  const known = nearnesses.get(source) ?? new Map<string, number>();
  const value = known.get(path) ?? measure(source, path, projectName);
  nearnesses.set(source, known.set(path, value));
  return value;
}

export function nearest({ source, projectName }: Place, sites: Site[]): Site[] {
  const chosen = best(sites, (site) => nearness(source, site.source.path, projectName));
  if (familyOf(source.language) !== "c" || chosen.some(({ definition }) => definition.bodyStart)) return chosen;
  // A prototype stands for the function, wherever that is.
  return sites.filter(({ definition }) => definition.symbol === chosen[0]?.definition.symbol);
}

export function importedBy({ source, projectName }: Place, statement: Import, sites: Site[]): Site[] {
  const likeliest = best(sites, (site) => affinity(statement, site.source.path, projectName));
  return best(likeliest, (site) => 1 + sharedFolders(source.path, site.source.path));
}

/** Drops guesses that lie in tests or examples which the file shows no sign of knowing. */
export function plausible({ source, projectName }: Place, guesses: Site[]): Site[] {
  return guesses.filter(({ source: { path, role }, definition }) => {
    if (role === "main" || source.uses.has(unqualified(ownerOf(definition)))) return true;
    return nearness(source, path, projectName) > (role === source.role ? 1 : EXACT);
  });
}
