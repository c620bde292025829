/** Says so when a filter points at what is not indexed, with the reason and the cure. */
import { existsSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { canonicalLanguage, languageOf } from "../chunk/languages.ts";
import { BINARY } from "../extract/decode.ts";
import { formatOf } from "../extract/formats.ts";
import { withoutDefaultNote } from "../files/defaults.ts";
import { globMatcher } from "../files/patterns.ts";
import { type Skipped, skippedByRules } from "../files/skipped.ts";
import { LINK } from "../files/walk.ts";
import { escapeWildcards, literalHead } from "../files/wildcard.ts";
import { counted } from "../runtime/wording.ts";
import { type Filters, plainExtension } from "../search/query/scope.ts";
import type { Scope } from "../store/chunk-id.ts";
import { indexedBelow, skippedBelow } from "../store/inventory.ts";
import type { OpenProject } from "./project.ts";

const MOST_SHOWN = 3;

/** Whether the glob matches what is skipped, or leads through it. A link's path has no closing slash. */
export function pointsAt(glob: string): (skipped: Skipped) => boolean {
  const [matches, head, steps] = [globMatcher([glob]), `${literalHead(glob)}/`, glob.split("/").slice(0, -1)];
  return ({ file, reason }) => {
    if (matches(file)) return true;
    if (!file.endsWith("/") && reason !== LINK) return false;
    const folder = file.replace(/\/?$/, "/");
    const isNamed = steps.includes(folder.split("/").at(-2) ?? "") && (head === "/" || folder.startsWith(head));
    return isNamed || head.startsWith(folder) || matches(folder) !== undefined;
  };
}

/** What a `!` rule must name: no more of a skipped folder than the filter asked for. */
function wantedPath(root: string, file: string, glob: string): string {
  const head = literalHead(glob);
  if (!file.endsWith("/") || !head.startsWith(file) || !existsSync(join(root, head))) return file;
  return statSync(join(root, head)).isDirectory() ? `${head}/` : head;
}

function explain(root: string, { file, reason }: Skipped, glob: string): string {
  const bare = withoutDefaultNote(reason);
  const setting = /^too large.*\((index\.\w+)\)$/.exec(reason)?.[1];
  let cure = "";
  if (reason === LINK)
    cure = `; search what it leads to with --root ${file}, or register that with \`probe projects add\``;
  else if (setting) cure = `; raise the limit with \`probe config set ${setting} MB\``;
  else if (/^ignored by (the index|.*\.probeignore \()|^not in the index/.test(reason))
    cure = "; change that to index it";
  else if (bare !== reason || reason.startsWith("ignored by"))
    cure = `; to index it, add the line !/${escapeWildcards(wantedPath(root, file, glob))} to .probeignore`;
  return `${file} is not indexed: ${bare}${cure}`;
}

/** Going by its name, whether a file would pass the filters on languages and extensions. */
function isOfKind(file: string, { languages = [], extensions = [] }: Filters): boolean {
  const language = languageOf(file, "") ?? formatOf(file);
  return (
    (languages.length === 0 || languages.map(canonicalLanguage).includes(language)) &&
    (extensions.length === 0 || extensions.map(plainExtension).includes(plainExtension(extname(file))))
  );
}

/**
 * A glob that matches no indexed file is explained by whatever is skipped there. One that does is only said to miss
 * what no rule names, such as a file that is too large: `src` is not about the `__pycache__` in it.
 */
export function leftOutWarnings(project: OpenProject, filters: Filters, scope: Scope): string[] {
  const { paths = [], exclude = [], languages = [], extensions = [] } = filters;
  if (paths.length + languages.length + extensions.length === 0) return [];
  const { root, store, updater } = project;
  const excluded = globMatcher(exclude);
  const found = new Map<string, string>();
  let everywhere: Skipped[] | undefined;
  function byRules(head: string): Skipped[] {
    if (head) return skippedByRules(project, [head]);
    everywhere ??= skippedByRules(project);
    return everywhere;
  }

  for (const glob of paths.length > 0 ? paths : ["*"]) {
    const [head, matches] = [literalHead(glob), globMatcher([glob])];
    const hasFiles =
      (paths.length <= 1 && Boolean(scope?.size)) ||
      indexedBelow(store, head).some((file) => matches(file) && isOfKind(file, filters));
    const byContent = skippedBelow(store, head);
    const isFailure = ({ reason }: Skipped) => reason !== BINARY.unreadable && withoutDefaultNote(reason) === reason;
    const candidates = hasFiles
      ? [...updater.freshness.omissions, ...byContent.filter(isFailure)]
      : [...byRules(head), ...byContent];
    for (const skipped of candidates.filter(pointsAt(glob))) {
      const mayHoldAny = skipped.file.endsWith("/") || skipped.reason === LINK;
      if ((mayHoldAny ? paths.length > 0 : isOfKind(skipped.file, filters)) && !excluded(skipped.file))
        found.set(
          skipped.file,
          found.size < MOST_SHOWN ? explain(root, skipped, glob) : (found.get(skipped.file) ?? ""),
        );
    }
  }
  const rest = found.size - MOST_SHOWN;
  const more =
    rest > 0 ? [`The filters point at ${counted(rest, "more skipped path")}; see \`probe list --skipped\``] : [];
  return [...found.values().take(MOST_SHOWN), ...more];
}
