/** The settings that git would use in a checkout. They are only read: nothing that they name is run. */
import { dirname, join, resolve, sep } from "node:path";
import { configHome, homeFolder } from "../runtime/folders.ts";
import { readLines, realOrGiven } from "./read.ts";
import { escapeWildcards, pathMatcher } from "./wildcard.ts";

export interface Checkout {
  top: string;
  gitFolder: string;
  /** Differs from `gitFolder` in a linked worktree. */
  commonFolder: string;
}

/** The key is `section.key` or `section.subsection.key`, in lower case but for the subsection. */
type Entry = [key: string, value: string];

/** As in git. */
const MOST_INCLUDE_DEPTH = 10;
/** A file that includes itself twice would otherwise be read a thousand times. */
const MOST_INCLUDES = 100;

const SECTION = /^\s*\[\s*([\w.-]+)\s*(?:"((?:[^"\\]|\\.)*)")?\s*\]/;
const ASSIGNMENT = /^\s*([A-Za-z][\w-]*)\s*(?:=((?:[^"\\#;]|\\.|"(?:[^"\\]|\\.)*")*))?/;
const ESCAPES: Partial<Record<string, string>> = { n: "\n", t: "\t", b: "\b" };

function unquoted(value: string): string {
  return value.trim().replace(/"|\\(.)/g, (_, escaped = "") => ESCAPES[escaped] ?? escaped);
}

function entriesOf(path: string): Entry[] {
  const lines: string[] = [];
  let isContinued = false;
  for (const line of readLines(path)) {
    const goesOn: boolean = /^(?!\s*[#;])(?:[^\\]|\\.)*\\$/.test(line);
    lines.push((isContinued ? lines.pop() : "") + (goesOn ? line.slice(0, -1) : line));
    isContinued = goesOn;
  }
  let section = "";
  return lines.flatMap((line): Entry[] => {
    const [header = "", name, subsection] = SECTION.exec(line) ?? [];
    if (name) section = name.toLowerCase() + (subsection === undefined ? "" : `.${subsection.replace(/\\(.)/g, "$1")}`);
    const [, key, value = "true"] = ASSIGNMENT.exec(line.slice(header.length)) ?? [];
    return key ? [[`${section}.${key.toLowerCase()}`, unquoted(value)]] : [];
  });
}

export function expandHome(path: string): string {
  return path.replace(/^~(?=\/)/, homeFolder);
}

const withSlashes = (path: string) => path.replaceAll(sep, "/");
const withAllBelow = (pattern: string) => (pattern.endsWith("/") ? `${pattern}**` : pattern);

/** The pattern of a `gitdir:` or `worktree:` condition in `file`, made whole. */
function folderPattern(written: string, file: string): string {
  const base = written.startsWith("~/") ? homeFolder() : written.startsWith("./") ? dirname(file) : undefined;
  if (base) return withAllBelow(escapeWildcards(withSlashes(realOrGiven(base))) + written.slice(1));
  return withAllBelow(/^([A-Za-z]:)?\//.test(written) ? written : `**/${written}`);
}

function isMet(condition: string, file: string, checkout: Checkout, remotes: string[]): boolean {
  const [, keyword, caseless, written = ""] =
    /^(gitdir|worktree|onbranch|hasconfig:remote\.\*\.url)(\/i)?:(.*)/.exec(condition) ?? [];
  if (keyword === "gitdir" || keyword === "worktree") {
    const folder = keyword === "gitdir" ? checkout.gitFolder : checkout.top;
    const fold = (text: string) => (caseless ? text.toLowerCase() : text);
    const matches = pathMatcher(fold(folderPattern(written, file)));
    return [folder, realOrGiven(folder)].some((path) => matches(fold(withSlashes(path))));
  }
  if (keyword === "onbranch") {
    const branch = readLines(join(checkout.gitFolder, "HEAD"))[0]?.match(/^ref: refs\/heads\/(.+)/)?.[1];
    return branch !== undefined && pathMatcher(withAllBelow(written))(branch);
  }
  return keyword !== undefined && remotes.some(pathMatcher(written));
}

function userFiles(): string[] {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_SYSTEM = "/etc/gitconfig", GIT_CONFIG_NOSYSTEM } = process.env;
  return [
    ...(isTrue(GIT_CONFIG_NOSYSTEM) ? [] : [GIT_CONFIG_SYSTEM]),
    ...(GIT_CONFIG_GLOBAL ? [GIT_CONFIG_GLOBAL] : [join(configHome(), "git/config"), join(homeFolder(), ".gitconfig")]),
  ];
}

export function isTrue(value: string | undefined): boolean {
  return /^(true|yes|on|1)$/i.test(value ?? "");
}

/** The repository's own settings. It is not trusted, so the files that they include are not read. */
export function repositoryConfig({ commonFolder, gitFolder }: Checkout): Entry[] {
  const common = entriesOf(join(commonFolder, "config"));
  const hasOwn = isTrue(new Map(common).get("extensions.worktreeconfig"));
  return hasOwn ? [...common, ...entriesOf(join(gitFolder, "config.worktree"))] : common;
}

/** The last value of each key, from the system's, the user's and the repository's files. */
export function gitConfig(checkout: Checkout): Map<string, string> {
  const own = repositoryConfig(checkout);
  const remotes = own.flatMap(([key, value]) => (/^remote\..*\.url$/.test(key) ? value : []));
  let includes = 0;

  function withIncludes(file: string, depth: number): Entry[] {
    // The user's own files are often links into a folder of dotfiles.
    const real = realOrGiven(file);
    return entriesOf(real).flatMap(([key, value]): Entry[] => {
      const condition = /^includeif\.(.*)\.path$/.exec(key)?.[1];
      const isIncluded = condition === undefined ? key === "include.path" : isMet(condition, real, checkout, remotes);
      if (!isIncluded || depth === MOST_INCLUDE_DEPTH || ++includes > MOST_INCLUDES) return [[key, value]];
      return withIncludes(resolve(dirname(file), expandHome(value)), depth + 1);
    });
  }
  return new Map([...userFiles().flatMap((file) => withIncludes(file, 0)), ...own]);
}
