/** Files that are text on disk and have no format of their own: code, or plain text. */
import { languageOf } from "../chunk/languages.ts";
import { cutPlainText } from "../chunk/sections.ts";
import { decodeText } from "../files/decode.ts";
import { type Document, UnreadableFile } from "./types.ts";

export type TextReader = (text: string, path: string) => Document | Promise<Document>;

export async function readText(text: string, path: string): Promise<Document> {
  const language = languageOf(path, text);
  return { type: language ? "code" : "text", language, text, spans: cutPlainText(text), metadata: {} };
}

export async function decodeAndRead(bytes: Uint8Array, path: string, read: TextReader): Promise<Document> {
  const decoded = decodeText(bytes);
  if ("unreadable" in decoded) throw new UnreadableFile(decoded.unreadable);
  return { notice: decoded.notice, ...(await read(decoded.text, path)) };
}
