/** What git's own files say about a checkout. They are read directly: git need not be installed, and nothing runs. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { configHome, homeFolder } from "../runtime/folders.ts";
import { readLines, readRegularFile } from "./read.ts";

export interface Checkout {
  top: string;
  gitFolder: string;
  /** Differs from `gitFolder` in a linked worktree. */
  commonFolder: string;
}

/** The checkout whose top is this folder. */
export function checkoutAt(top: string): Checkout {
  const pointer = readLines(join(top, ".git"))[0]?.match(/^gitdir: (.+)/)?.[1];
  const gitFolder = resolve(top, pointer ?? ".git");
  return { top, gitFolder, commonFolder: resolve(gitFolder, readLines(join(gitFolder, "commondir"))[0] ?? ".") };
}

export function enclosingCheckout(folder: string): Checkout | null {
  if (existsSync(join(folder, ".git"))) return checkoutAt(folder);
  return folder === dirname(folder) ? null : enclosingCheckout(dirname(folder));
}

/** The user's own files are often links into a folder of dotfiles. */
function userLines(path: string): string[] {
  return existsSync(path) ? readLines(realpathSync(path)) : [];
}

function expandHome(path: string): string {
  return path.replace(/^~(?=\/)/, homeFolder);
}

const MOST_INCLUDE_DEPTH = 3;

/** The values of a configuration file, by lower-case `section.key`. */
function* configEntries(path: string, depth: number): Iterable<[string, string]> {
  let section = "";
  for (const line of userLines(path)) {
    const header = /^\s*\[([^\]]*)\]/.exec(line);
    section = header?.[1]?.trim().toLowerCase() ?? section;
    const entry = /^\s*([\w-]+)\s*(?:=\s*(?:"([^"]*)"|([^#;]*)))?/.exec(line.slice(header?.[0].length));
    if (!entry) continue;
    const key = `${section}.${entry[1]?.toLowerCase()}`;
    const value = entry[2] ?? entry[3]?.trim() ?? "true";
    if (key !== "include.path") yield [key, value];
    else if (depth > 0) yield* configEntries(resolve(dirname(path), expandHome(value)), depth - 1);
  }
}

export interface Excludes {
  ignoreCase: boolean;
  /** Rules that apply from the checkout's top and lie outside its tree, weakest first. */
  lists: { origin: string; lines: string[] }[];
}

export function excludesOf(checkout: Checkout): Excludes {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_NOSYSTEM } = process.env;
  const userFiles = [
    ...(GIT_CONFIG_NOSYSTEM ? [] : ["/etc/gitconfig"]),
    ...(GIT_CONFIG_GLOBAL ? [GIT_CONFIG_GLOBAL] : [join(configHome(), "git/config"), join(homeFolder(), ".gitconfig")]),
  ];
  const config = new Map([
    ...userFiles.flatMap((file) => [...configEntries(file, MOST_INCLUDE_DEPTH)]),
    ...configEntries(join(checkout.commonFolder, "config"), 0),
  ]);
  const globalFile = resolve(
    checkout.top,
    expandHome(config.get("core.excludesfile") ?? join(configHome(), "git/ignore")),
  );
  return {
    ignoreCase: /^(true|yes|on|1)$/i.test(config.get("core.ignorecase") ?? ""),
    lists: [
      { origin: "git's global excludes", lines: userLines(globalFile) },
      { origin: ".git/info/exclude", lines: readLines(join(checkout.commonFolder, "info/exclude")) },
    ],
  };
}

/** Whether git tracks anything in a `.probe/` folder, which then came with the repository rather than from the user. */
export function tracksProbeFolder(root: string): boolean {
  const checkout = enclosingCheckout(root);
  const index = checkout && join(checkout.gitFolder, "index");
  if (!index || !existsSync(index)) return false;
  // The index names a tracked folder in its entries, or, where those are abbreviated, in its table of trees.
  return /\.probe(\/config\.yaml|\0)/i.test(readRegularFile(index, Number.POSITIVE_INFINITY).toString("latin1"));
}
