/** Which files a search covers. It is settled before any candidate is chosen. */

import { canonicalLanguage } from "../../chunk/languages.ts";
import { globMatcher } from "../../files/patterns.ts";
import { didYouMean } from "../../runtime/wording.ts";
import { generationOf } from "../../store/catalog.ts";
import type { Scope } from "../../store/chunk-id.ts";
import { attributeNames, BUILT_IN_ATTRIBUTES, type Condition, filesWhere } from "../../store/conditions.ts";
import { languagesIn } from "../../store/inventory.ts";
import type { Store } from "../../store/store.ts";
import { attributesOf } from "./filter.ts";

export interface Filters {
  /** Globs from the root. */
  paths?: string[];
  exclude?: string[];
  file_types?: string[];
  languages?: string[];
  extensions?: string[];
  condition?: Condition;
}

const MOST_LISTED = 8;

function oneOf(attribute: string, values: string[] | undefined): Condition[] {
  return values?.length ? [{ op: "$in", attribute, values }] : [];
}

function unknownAttributeWarnings(store: Store, condition: Condition): string[] {
  const used = [...new Set(attributesOf(condition))].filter((name) => !BUILT_IN_ATTRIBUTES.includes(name));
  const known = used.length > 0 ? attributeNames(store) : [];
  const unknown = used.filter((name) => !known.includes(name)).slice(0, 5);
  return unknown.map((name) => `No document has the attribute "${name}"${didYouMean(name, known)}`);
}

/** A document has a type and no language, but people call Markdown and HTML languages. */
function inLanguages(languages: string[]): Condition[] {
  if (languages.length === 0) return [];
  return [{ op: "$or", terms: [...oneOf("language", languages), ...oneOf("type", languages)] }];
}

export function plainExtension(extension: string): string {
  return extension.replace(/^.*\./, "").toLowerCase();
}

function unknownLanguageWarnings(store: Store, given: string[]): string[] {
  if (given.length === 0) return [];
  const present = languagesIn(store);
  const listed = present.length > 0 ? `; the most used are ${present.slice(0, MOST_LISTED).join(", ")}` : "";
  return given
    .filter((name) => !present.includes(canonicalLanguage(name)))
    .slice(0, MOST_LISTED)
    .map((name) => `No indexed file is in the language "${name}"${didYouMean(name, present) || listed}`);
}

const lastScopes = new WeakMap<Store, { key: string; scope: Set<number> }>();

/** An agent searches one folder many times over, and finding its files means reading every path. */
function recentScope(store: Store, filters: string, find: () => Set<number>): Set<number> {
  const key = `${generationOf(store)} ${filters}`;
  const last = lastScopes.get(store);
  const scope = last?.key === key ? last.scope : find();
  lastScopes.set(store, { key, scope });
  return scope;
}

export function resolveScope(store: Store, filters: Filters): { scope: Scope; warnings: string[] } {
  const { paths = [], exclude = [], languages = [], condition } = filters;
  const terms = [
    ...oneOf("type", filters.file_types),
    ...inLanguages(languages.map(canonicalLanguage)),
    ...oneOf("extension", filters.extensions?.map(plainExtension)),
    ...(condition ? [condition] : []),
  ];
  if (terms.length + paths.length + exclude.length === 0) return { scope: null, warnings: [] };
  const find = () => {
    const [included, excluded] = [globMatcher(paths), globMatcher(exclude)];
    const files = filesWhere(store, { op: "$and", terms }).filter(
      ({ path }) => (paths.length === 0 || included(path)) && !(exclude.length > 0 && excluded(path)),
    );
    return new Set(files.map(({ id }) => id));
  };
  // Metadata can change while the catalog stays.
  const scope = condition ? find() : recentScope(store, JSON.stringify([terms, paths, exclude]), find);
  const isDoubtful = scope.size === 0 || languages.length > 1;
  const warnings = [
    ...(isDoubtful ? unknownLanguageWarnings(store, languages) : []),
    ...(condition ? unknownAttributeWarnings(store, condition) : []),
  ];
  return { scope, warnings };
}
