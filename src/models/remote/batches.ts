export interface Limits {
  /** Texts in one request. */
  texts: number;
  /** UTF-8 bytes in one request. No token is shorter than a byte, so a limit in tokens can stand here. */
  bytes: number;
}

/** Where the batch that begins at `start` ends. It holds at least one text. */
export function batchEnd(texts: string[], start: number, limits: Limits): number {
  let end = start + 1;
  let bytes = Buffer.byteLength(texts[start] ?? "");
  for (; end < texts.length && end - start < limits.texts; end++) {
    bytes += Buffer.byteLength(texts[end] ?? "");
    if (bytes > limits.bytes) break;
  }
  return end;
}

/** Providers refuse a blank text, and JSON that holds half a surrogate pair. */
export function sendable(text: string): string {
  return text.trim() ? text.toWellFormed() : "(blank)";
}
