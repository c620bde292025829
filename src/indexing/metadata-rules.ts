import type { Metadata } from "../extract/types.ts";
import { globMatcher } from "../files/patterns.ts";
import { getFact, setFact } from "../store/facts.ts";
import { allFiles, setFileMetadata } from "../store/files.ts";
import type { Store } from "../store/store.ts";

export interface MetadataRule {
  path: string;
  set: Metadata;
}

type Labelled = { path: string; own_metadata: string | null };

/** Gives a function from a file to its whole metadata, as JSON. Later rules beat earlier ones, and the document beats both. */
export function metadataResolver(rules: MetadataRule[]): (file: Labelled) => string | null {
  const matchers = rules.map(({ path, set }) => ({ matches: globMatcher([path]), set }));
  return ({ path, own_metadata }) => {
    const given = matchers.filter(({ matches }) => matches(path)).map(({ set }) => set);
    return given.length === 0
      ? own_metadata
      : JSON.stringify(Object.assign({}, ...given, JSON.parse(own_metadata ?? "{}")));
  };
}

/** When the rules have changed, applies them to the files that are indexed already. */
export function applyMetadataRules(store: Store, rules: MetadataRule[]): void {
  const current = rules.length > 0 ? JSON.stringify(rules) : null;
  if (getFact(store, "metadata_rules") === current) return;
  const resolve = metadataResolver(rules);
  store.write(() => {
    for (const file of allFiles(store)) if (!file.skipped) setFileMetadata(store, file.id, resolve(file));
    setFact(store, "metadata_rules", current);
  });
}
