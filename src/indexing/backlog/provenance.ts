import { dirname, relative, sep } from "node:path";
import { enclosingCheckout } from "../../files/git-checkout.ts";
import { holds } from "../../files/git-index.ts";
import { trackedPaths } from "../../files/tracking.ts";
import type { Store } from "../../store/store.ts";

/** An index that git tracks could hold any vector under any hash, so what it holds must not reach other projects. */
export function cameWithRepository({ path }: Store): boolean {
  const checkout = enclosingCheckout(dirname(path));
  try {
    return checkout !== null && holds(trackedPaths(checkout), relative(checkout.top, path).replaceAll(sep, "/"));
  } catch {
    // The refresh warns of a git index that cannot be read.
    return true;
  }
}
