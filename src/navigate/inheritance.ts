import { unqualified } from "../text/terms.ts";
import { originalName, ownerOf, supertypesOf } from "./scope.ts";
import type { Site, Sources } from "./sources.ts";

/** The names of a type and of its ancestors, nearest first. */
async function lineageOf(sources: Sources, typeName: string): Promise<Set<string>> {
  const lineage = new Set([typeName]);
  for (const name of lineage) {
    for (const type of await sources.named(name, true)) {
      const source = await sources.scanned(type.source.path);
      if (source) for (const use of supertypesOf(source, type.definition)) lineage.add(originalName(source, use));
    }
  }
  return lineage;
}

/** Those of `members` that belong to the type or an ancestor: a list for each that has any, nearest first. */
export async function membersInLineage(sources: Sources, typeName: string, members: Site[]): Promise<Site[][]> {
  if (!typeName || members.length === 0) return [];
  const byOwner = Map.groupBy(members, ({ definition }) => unqualified(ownerOf(definition)));
  return [...(await lineageOf(sources, typeName))]
    .map((name) => byOwner.get(name) ?? [])
    .filter((own) => own.length > 0);
}
