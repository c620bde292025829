/** PDF to Markdown: load → drop margins → order columns → find headings → write each page. */
import { markdownBlocks } from "../../chunk/markdown.ts";
import { cutSections } from "../../chunk/sections.ts";
import { messageOf } from "../../runtime/errors.ts";
import { misnamed } from "../signature.ts";
import { type Document, PASSWORD_PROTECTED, UnreadableFile } from "../types.ts";
import { escapeBlockMarks } from "../write-markdown.ts";
import { flowsOf } from "./columns.ts";
import { findHeadings } from "./headings.ts";
import { loadPage, openPdf, type Page } from "./load.ts";
import { withoutMargins } from "./margins.ts";
import { type Bookmark, loadBookmarks } from "./outline.ts";
import { dominant, type Row } from "./rows.ts";
import { endsInBrokenWord, mendCharacters, runOn, vocabularyOf } from "./words.ts";
import { writePage } from "./write.ts";

const DAMAGED_PAGE: Page = { width: 0, height: 0, fragments: [], turned: [], garbled: false };

async function load(bytes: Uint8Array): Promise<{ pages: Page[]; bookmarks: Bookmark[] }> {
  const pdf = await openPdf(bytes).catch((error: unknown) => {
    if (error instanceof Error && error.name === "PasswordException") {
      throw new UnreadableFile(PASSWORD_PROTECTED);
    }
    throw new UnreadableFile(
      `it is a damaged or truncated PDF (${messageOf(error).replace(/\.$/, "")}); get a whole copy`,
    );
  });
  try {
    const pages: Page[] = [];
    for (let number = 1; number <= pdf.numPages; number++)
      pages.push(await loadPage(pdf, number).catch(() => DAMAGED_PAGE));
    return { pages, bookmarks: await loadBookmarks(pdf) };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

function usualLeading(rows: Row[]): number {
  const steps = rows.map((row, index) => ({
    text: row.text,
    step: (row.y - (rows[index - 1]?.y ?? row.y)) / row.size,
  }));
  const plausible = steps.filter(({ step }) => step > 0.9 && step < 2.5);
  return dominant(plausible, ({ step }) => Math.round(step * 20) / 20) ?? 1.2;
}

/** A word broken across two pages goes whole to the first. */
function mendPageBreaks(texts: string[], vocabulary: Set<string>): void {
  for (const [index, text] of texts.entries()) {
    const rest = /^\p{Ll}\S*\s*/u.exec(texts[index + 1] ?? "")?.[0];
    if (!rest || !endsInBrokenWord(text)) continue;
    texts[index] = runOn(text, rest, vocabulary) + rest.trimEnd();
    texts[index + 1] = texts[index + 1]?.slice(rest.length) ?? "";
  }
}

function writePages(pages: Page[], bookmarks: Bookmark[]): string[] {
  const fragments = pages.flatMap((page) => page.fragments);
  const body = {
    size: dominant(fragments, ({ size }) => Math.round(size * 10) / 10) ?? 10,
    font:
      dominant(
        fragments.filter(({ font }) => font),
        ({ font }) => font,
      ) ?? "",
  };
  const flows = withoutMargins(pages, body.size).map((kept, index) => flowsOf(kept, pages[index]?.width ?? 0));
  const rows = flows.flat(2);
  const layout = {
    headings: findHeadings(
      flows.map((page) => page.flat()),
      bookmarks,
      body,
    ),
    vocabulary: vocabularyOf(rows.map((row) => row.text)),
    leading: usualLeading(rows),
    fixedIsCode: !dominant(fragments, ({ fixed }) => fixed),
  };
  const texts = flows.map((page, index) => {
    const turned = escapeBlockMarks(pages[index]?.turned.join("\n") ?? "");
    return [...writePage(page, layout), turned].filter(Boolean).join("\n\n");
  });
  mendPageBreaks(texts, layout.vocabulary);
  return texts.map((text) => text && `${mendCharacters(text)}\n\n`);
}

function losses(pages: Page[]): string | undefined {
  const count = (test: (page: Page) => boolean) => pages.filter(test).length;
  const damaged = count((page) => page === DAMAGED_PAGE);
  const garbled = count((page) => page.garbled);
  const blank = count((page) => page.fragments.length + page.turned.length === 0 && !page.garbled) - damaged;
  const of = `of its ${pages.length} pages`;
  const notes = [
    damaged > 0 && `${damaged} ${of} could not be read, being damaged`,
    garbled > 0 && `text on ${garbled} ${of} is in fonts that do not map to characters; OCR would recover it`,
    // A few blank pages are usual in a book.
    blank > pages.length / 5 && `there is no text on ${blank} ${of}; if they are scans, OCR would recover them`,
  ];
  return notes.filter(Boolean).join("; ") || undefined;
}

export async function readPdf(bytes: Uint8Array): Promise<Document> {
  if (!Buffer.from(bytes.subarray(0, 1024)).includes("%PDF-")) throw misnamed(bytes, "a PDF");
  const { pages, bookmarks } = await load(bytes);
  const texts = writePages(pages, bookmarks);
  const text = texts.join("");
  if (!text) {
    const isIntact = pages.every((page) => page !== DAMAGED_PAGE && !page.garbled);
    const imageOnly = "it has no text, only images or drawings; run OCR on it (ocrmypdf, say) to index it";
    throw new UnreadableFile(isIntact ? imageOnly : losses(pages));
  }
  let end = 0;
  const starts = texts.map((page) => {
    end += page.length;
    return end - page.length;
  });
  const blocks = starts.flatMap((start, index) => markdownBlocks(text, start, starts[index + 1] ?? text.length));
  const spans = cutSections(text, blocks, starts);
  return { type: "pdf", language: null, text, spans, pages: starts, metadata: {}, notice: losses(pages) };
}
