import { Database } from "bun:sqlite";
import { hasAsset } from "./assets.ts";
import { unpackAsset } from "./unpack.ts";

/** Apple's SQLite refuses extensions and is as old as the system, so macOS releases carry their own. */
export const SQLITE_LIBRARY_ASSET = "sqlite/libsqlite3.dylib";

export function vectorExtensionAsset(platform: string, arch: string): string {
  const suffix = { darwin: "dylib", win32: "dll" }[platform] ?? "so";
  return `sqlite-vec-${platform === "win32" ? "windows" : platform}-${arch}/vec0.${suffix}`;
}

let librarySelected = false;

/** Bun accepts another SQLite only before the first database is opened. */
function selectLibrary(): void {
  if (librarySelected || process.platform !== "darwin") return;
  librarySelected = true;
  try {
    if (hasAsset(SQLITE_LIBRARY_ASSET)) Database.setCustomSQLite(unpackAsset(SQLITE_LIBRARY_ASSET));
  } catch {
    // The system's SQLite does everything but load sqlite-vec, and `probe doctor` reports that.
  }
}

export function openSqlite(path: string, { readonly = false }: { readonly?: boolean } = {}): Database {
  selectLibrary();
  return new Database(path, { strict: true, ...(readonly ? { readonly } : { create: true }) });
}

/** Loads sqlite-vec, or throws the reason why it cannot be. */
export function requireVectorExtension(db: Database): void {
  db.loadExtension(unpackAsset(vectorExtensionAsset(process.platform, process.arch)), "sqlite3_vec_init");
}

/** Whether sqlite-vec's functions are now there. Without them vectors are compared in JavaScript. */
export function loadVectorExtension(db: Database): boolean {
  if (process.env.PROBE_SQLITE_VEC === "0") return false;
  try {
    requireVectorExtension(db);
    return true;
  } catch {
    return false;
  }
}
