import { cutMarkdown } from "../chunk/markdown.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { withTags } from "./tags.ts";
import type { Document } from "./types.ts";

export function readMarkdown(text: string): Document {
  const { metadata, bodyStart, notice } = splitFrontMatter(text);
  const spans = cutMarkdown(
    text,
    bodyStart,
    String(metadata.title ?? "")
      .replace(/\s+/g, " ")
      .trim(),
  );
  return { type: "markdown", language: null, text, spans, metadata: withTags(metadata, text, bodyStart), notice };
}
