import { join } from "node:path";
import type { Target } from "./targets.ts";
import { cached, installPackages, run } from "./workspace.ts";

/** Used only for the SQLite source that it carries. */
const BETTER_SQLITE3 = "13.2.0";
/** The oldest macOS that Bun runs on. */
const MACOS = "13.0";
const FEATURES = ["COLUMN_METADATA", "DBSTAT_VTAB", "FTS5", "MATH_FUNCTIONS"];

/** The SQLite library that a macOS binary carries. It takes Apple's compiler, so other machines give none. */
export async function buildSqlite(target: Target): Promise<string | undefined> {
  if (target.platform !== "darwin" || process.platform !== "darwin") return undefined;
  const flags = [
    ...["-dynamiclib", "-O2", "-arch", target.arch === "x64" ? "x86_64" : "arm64", `-mmacosx-version-min=${MACOS}`],
    ...FEATURES.map((feature) => `-DSQLITE_ENABLE_${feature}`),
  ];
  return cached(`sqlite-${BETTER_SQLITE3}-${Bun.hash(flags.join()).toString(36)}/libsqlite3.dylib`, async (path) => {
    const modules = await installPackages({ "better-sqlite3": BETTER_SQLITE3 });
    await run(["cc", ...flags, join(modules, "better-sqlite3/deps/sqlite3/sqlite3.c"), "-o", path]);
  });
}
