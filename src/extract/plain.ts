/** Files with no format of their own: code, or plain text. */
import { cutCode } from "../chunk/code/index.ts";
import { languageOf } from "../chunk/languages.ts";
import { cutPlainText } from "../chunk/sections.ts";
import type { Document } from "./types.ts";

export async function readPlain(text: string, path: string): Promise<Document> {
  const language = languageOf(path, text);
  const spans = language ? await cutCode(text, language, path) : cutPlainText(text);
  return { type: language ? "code" : "text", language, text, spans, metadata: {} };
}
