/** An open project as navigation reads it. */
import { basename, join } from "node:path";
import { languageOf } from "../chunk/languages.ts";
import { formatOf } from "../extract/formats.ts";
import { pathInRoot } from "../files/confine.ts";
import { globMatcher } from "../files/patterns.ts";
import { readRegularFile } from "../files/read.ts";
import { skippedByRules } from "../files/skipped.ts";
import type { CodeIndex, IndexedText } from "../navigate/sources.ts";
import type { Filters } from "../search/query/scope.ts";
import { allDefinedNames, textOfFile } from "../store/chunks.ts";
import { allFiles, type FileRow, getFile } from "../store/files.ts";
import { filesDefining, filesMentioning } from "../store/keywords.ts";
import type { Store } from "../store/store.ts";
import { termsOf } from "../text/terms.ts";
import { scopeOf } from "./filters.ts";
import type { OpenProject } from "./project.ts";

const MOST_MANIFEST_BYTES = 2 ** 20;
/** For all the files that one request searches outside the index. */
const MOST_UNINDEXED_BYTES = 2 ** 28;
/** Reasons for which a file is left out although it is the project's own code, and may be looked at. */
const OWN_CODE = /^(?:too large|generated|unreadable)/;

function readInRoot(root: string, path: string, mostBytes: number): string | undefined {
  try {
    return readRegularFile(join(root, pathInRoot(root, root, path)), mostBytes).toString();
  } catch {
    return undefined;
  }
}

function indexedText(store: Store, path: string): IndexedText | undefined {
  const file = getFile(store, path);
  if (!file || file.skipped) return undefined;
  let text: string | undefined;
  return {
    language: file.language,
    isCode: file.type === "code",
    get text() {
      // Another process may have indexed the file again since its row was read.
      text ??= store.read(() => textOfFile(store, getFile(store, path)?.id ?? 0));
      return text;
    },
  };
}

/** Source files that were skipped, and pages, of which the index has neither scripts nor attributes. */
function* unindexed(project: OpenProject, rows: FileRow[], { paths = [], exclude = [] }: Filters) {
  const [included, excluded] = [globMatcher(paths), globMatcher(exclude)];
  const byRules = skippedByRules(project).flatMap(({ file, reason }) => (OWN_CODE.test(reason) ? file : []));
  const code = [...byRules, ...rows.flatMap(({ path, skipped }) => (skipped ? path : []))].filter((path) =>
    languageOf(path, ""),
  );
  const pages = rows.flatMap(({ path, skipped }) => (!skipped && formatOf(path) === "html" ? path : []));
  let room = MOST_UNINDEXED_BYTES;
  for (const path of [...code.sort(), ...pages]) {
    if ((paths.length > 0 && !included(path)) || (exclude.length > 0 && excluded(path))) continue;
    const text = readInRoot(project.root, path, room);
    room -= text?.length ?? 0;
    yield { path, isPage: formatOf(path) === "html", text };
  }
}

export function codeIndexOf(project: OpenProject, filters: Filters = {}): CodeIndex {
  const { root, store } = project;
  const scope = filters.paths?.length || filters.exclude?.length ? store.read(() => scopeOf(project, filters)) : null;
  let rows: FileRow[] | undefined;
  const all = () => {
    rows ??= allFiles(store);
    return rows;
  };
  const pathsOf = (files: FileRow[]) => files.map(({ path }) => path);
  return {
    name: basename(root),
    paths: () => pathsOf(all()),
    readManifest: (path) => readInRoot(root, path, MOST_MANIFEST_BYTES),
    filesDefining: (name) => pathsOf(filesDefining(store, name).filter(({ type }) => type === "code")),
    // The keyword index has no term for a name such as `$` or `_`.
    filesMentioning: (name) =>
      pathsOf(/^[$_]+$/.test(name) && termsOf(name).length === 0 ? all() : filesMentioning(store, name)),
    definedNames: () => allDefinedNames(store),
    read: (path) => indexedText(store, path),
    isInScope: (path) => !scope || scope.has(getFile(store, path)?.id ?? -1),
    unindexed: () => unindexed(project, all(), filters),
  };
}
