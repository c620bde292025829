/** The SHA-256 of what a model was shown, in hexadecimal. It names a vector outside its own index. */
export type TextHash = string;

/** Vectors as they are stored, a byte for each dimension. */
export type Vectors = Map<TextHash, Int8Array>;

export function textHash(text: string): TextHash {
  return Bun.SHA256.hash(text, "hex");
}
