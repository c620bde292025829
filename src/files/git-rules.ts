/** The ignore rules of a checkout that lie outside its tree, and how git matches names there. */
import { devNull } from "node:os";
import { join, resolve } from "node:path";
import { configHome } from "../runtime/folders.ts";
import { type Checkout, expandHome, gitConfig, isTrue } from "./git-config.ts";
import type { Matching } from "./patterns.ts";
import { realOrGiven } from "./read.ts";

export interface GitRules {
  matching: Matching;
  /** They apply from the checkout's top, weakest first. */
  excludeFiles: { origin: string; path: string }[];
}

/** Without a checkout, names are matched as they would be after `git init`. `prefix` is its top's path from the root. */
export function gitRulesOf(checkout: Checkout | null, prefix: string, platform: string): GitRules {
  if (!checkout) return { matching: { compose: platform === "darwin" ? "names" : undefined }, excludeFiles: [] };
  const config = gitConfig(checkout);
  const globalFile = config.get("core.excludesfile") ?? join(configHome(), "git/ignore");
  const isSwitchedOff = ["", "/dev/null", devNull].includes(globalFile);
  return {
    matching: {
      ignoreCase: isTrue(config.get("core.ignorecase")),
      // Only git for macOS knows this setting.
      compose: platform === "darwin" && isTrue(config.get("core.precomposeunicode")) ? "names" : undefined,
    },
    excludeFiles: [
      ...(isSwitchedOff
        ? []
        : [{ origin: "git's global excludes", path: realOrGiven(resolve(checkout.top, expandHome(globalFile))) }]),
      { origin: `${prefix}.git/info/exclude`, path: join(checkout.commonFolder, "info/exclude") },
    ],
  };
}
