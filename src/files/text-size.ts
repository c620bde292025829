/** The part of the size limit that only a file's content can settle. */
import { decodeText } from "../extract/decode.ts";
import { withoutInlineData } from "../extract/noise.ts";
import { type FoundFile, tooLarge } from "./walk.ts";

/** Why a note is too large even without its inline images, if it is. */
export function whyTooMuchText({ mostTextMb }: FoundFile, bytes: Uint8Array): string | undefined {
  if (!mostTextMb) return undefined;
  const decoded = decodeText(bytes);
  const size = "text" in decoded ? Buffer.byteLength(withoutInlineData(decoded.text)) : bytes.length;
  return size > mostTextMb * 2 ** 20 ? tooLarge(size, mostTextMb, "max_file_mb") : undefined;
}
