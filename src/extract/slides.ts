/** A presentation as Markdown. Each slide is a page, under a heading with its number and title. */
import { markdownBlocks } from "../chunk/markdown.ts";
import { cutSections } from "../chunk/sections.ts";
import { joinBlocks, NO_TEXT, paragraph, type TextBlock } from "./blocks.ts";
import { textMeter } from "./limits.ts";
import { type Document, type FileType, UnreadableFile } from "./types.ts";

export interface Slide {
  title: string;
  content: TextBlock[];
  notes: TextBlock[];
}

function writeSlide({ title, content, notes }: Slide, index: number): string {
  if (!title && content.length + notes.length === 0) return "";
  const heading = paragraph(`Slide ${index + 1}${title && `: ${title}`}`, { heading: 1 });
  const spoken = notes.length > 0 ? [{ markdown: `Notes: ${joinBlocks(notes)}` }] : [];
  return `${joinBlocks([...heading, ...content, ...spoken]).toWellFormed()}\n\n`;
}

export function presentationOf(type: FileType, slides: Slide[]): Document {
  const meter = textMeter();
  const pages: number[] = [];
  let text = "";
  for (const [index, slide] of slides.entries()) {
    const page = writeSlide(slide, index);
    meter(page.length);
    pages.push(text.length);
    text += page;
  }
  if (!text) throw new UnreadableFile(NO_TEXT);
  const blank = pages.filter((start, index) => start === (pages[index + 1] ?? text.length)).length;
  const notice =
    blank > slides.length / 5
      ? `there is no text on ${blank} of its ${slides.length} slides; text in pictures is not read`
      : undefined;
  const spans = cutSections(text, markdownBlocks(text, 0, text.length), pages);
  return { type, language: null, text, spans, pages, metadata: {}, notice };
}
