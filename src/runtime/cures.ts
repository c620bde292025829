import { codeOf, messageOf, ProbeError } from "./errors.ts";

const CURES: [codes: RegExp, cause: string][] = [
  [/^(ENOSPC|EDQUOT|SQLITE_FULL)/, "The disk is full; free some space and run this again"],
  [
    /^SQLITE_IOERR/,
    "The index could not be read or written, most likely because the disk is full; free some space and run this again",
  ],
  [
    /^(EACCES|EPERM|EROFS|SQLITE_READONLY|SQLITE_CANTOPEN)/,
    "probe may not write where it needs to; check the permissions of .probe/ and the cache folder, or set XDG_CACHE_HOME",
  ],
  [/^SQLITE_(BUSY|LOCKED)/, "Another process has kept the index locked; stop it and run this again"],
];

/** Any failure as one line for the user, with the cure where one is known. */
export function describeFailure(error: unknown): string {
  const cure = error instanceof ProbeError ? undefined : CURES.find(([codes]) => codes.test(codeOf(error) ?? ""))?.[1];
  return cure ? `${cure} (${messageOf(error)})` : messageOf(error);
}
