/** A failure the user can act on. The message says what happened, to what, and what to do. */
export class ProbeError extends Error {}

/** The request itself is wrong: a bad flag, argument or value. */
export class UsageError extends ProbeError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's or SQLite's name for a failure, such as `ENOENT` or `SQLITE_BUSY`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
