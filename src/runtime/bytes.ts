/** Sizes in UTF-8. */

export function bytesOf(text: string): number {
  return Buffer.byteLength(text);
}

/** The longest start of the text that fits. It never ends inside a character. */
export function withinBytes(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(Math.max(0, bytes))).read);
}
