/** A note's tags, as Obsidian and its kin find them: in the front matter, however they are listed, and in the text. */
import { markdownBlocks } from "../chunk/markdown.ts";
import type { Metadata } from "./types.ts";

const INLINE_TAG = /(?<!\S)#([\p{L}\p{N}_][\p{L}\p{M}\p{N}_/-]{0,99})/gu;
/** Issue numbers, colours, and C's directives. */
const NOT_A_TAG =
  /^(?:[\d/-]+|(?=.*\d)(?:[\da-f]{3}|[\da-f]{6}|[\da-f]{8})|([a-f])\1\1(?:\1\1\1)?|include|define|ifn?def|if|else|endif|pragma)$/i;
/** Indented lines that are no list items, code spans, comments, tags, and the text of links. */
const NOT_PROSE = /^(?: {4}|\t)(?![ \t]*(?:[-*+]|\d+[.)]) ).*|`[^`\n]*`|<[^<>]*>|\[[^[\]\n]*\]/gm;
const MOST_INLINE_TAGS = 100;

function inlineTags(text: string, bodyStart: number): string[] {
  if (text.search(INLINE_TAG) === -1) return [];
  const blocks = markdownBlocks(text, bodyStart, text.length);
  const tags = blocks.flatMap((block, index) => {
    if (block.kind === "whole" && !block.context) return [];
    const prose = text.slice(block.start, blocks[index + 1]?.start).replace(NOT_PROSE, "");
    return [...prose.matchAll(INLINE_TAG)].map(([, tag = ""]) => tag.replace(/[/-]+$/, ""));
  });
  return [...new Set(tags)].filter((tag) => !NOT_A_TAG.test(tag)).slice(0, MOST_INLINE_TAGS);
}

export function withTags(metadata: Metadata, text: string, bodyStart: number): Metadata {
  const listed = Object.entries(metadata).flatMap(([name, value]) => {
    if (!/^(?:list:)?tags?$/i.test(name)) return [];
    return typeof value === "string" ? value.split(value.includes(",") ? "," : /\s+/) : value;
  });
  const names = listed.map((tag) => tag.trim().replace(/^#/, "")).filter(Boolean);
  const tags = [...new Set([...names, ...inlineTags(text, bodyStart)])];
  return tags.length > 0 ? { ...metadata, "list:tags": tags } : metadata;
}
