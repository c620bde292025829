/** The only module that talks to PDF.js: positioned text and the outline. Nothing is rendered, fetched or evaluated. */
import { getDocumentProxy } from "unpdf";
import { z } from "zod";
import { readAsset } from "../../runtime/assets.ts";
import { CMAP_FOLDER } from "../formats.ts";
import { type Fragment, joinRuns, type Run } from "./rows.ts";

export interface Page {
  width: number;
  height: number;
  fragments: Fragment[];
  /** Text that runs another way than most of the page, such as a label on a chart's axis. */
  turned: string[];
  /** Text was left out because its fonts do not say which characters their glyphs are. */
  garbled: boolean;
}

export interface Bookmark {
  title: string;
  level: number;
  /** From 0. */
  page: number;
  /** From the top of the page. */
  y: number;
}

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type OutlineItem = { title: string; dest: string | unknown[] | null; items: OutlineItem[] };

/** Control, private-use and unassigned characters: what glyphs come out as when a font has no character map. */
const NO_CHARACTER = /[^\P{Cc}\s]|[\p{Co}\p{Cn}\ufffd]/gu;
/** The number of the space in most TrueType fonts. Where it shows, the "letters" around it are glyph numbers too. */
const SPACE_GLYPH = "\x03";
/** Symbol and Wingdings bullets, which word processors leave in the private-use area. */
const PRIVATE_BULLET = /^[\uf0b7\uf0a7\uf0d8\uf076\uf0fc]/;

class ShippedCMaps {
  async fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
    if (kind !== "cMapUrl" || !/^[\w-]+\.bcmap$/.test(filename)) throw new Error(`${filename} is not shipped`);
    return new Uint8Array(readAsset(`${CMAP_FOLDER}/${filename}`));
  }
}

export function openPdf(bytes: Uint8Array): Promise<Pdf> {
  // PDF.js takes ownership of the buffer that it is given.
  return getDocumentProxy(new Uint8Array(bytes), {
    verbosity: 0,
    BinaryDataFactory: ShippedCMaps,
    cMapPacked: true,
    useWorkerFetch: false,
    useSystemFonts: true,
    useWasm: false,
    disableFontFace: true,
  });
}

export async function loadPage(pdf: Pdf, number: number): Promise<Page> {
  const page = await pdf.getPage(number);
  const { items, styles } = await page.getTextContent();
  const pieces = items.flatMap((item) => {
    if (!("str" in item) || !item.str) return [];
    const [a = 1, b = 0] = item.transform;
    const angle = (Math.round((Math.atan2(b, a) * 18) / Math.PI) * 10 + (item.dir === "ttb" ? 270 : 360)) % 360;
    return [{ ...item, angle }];
  });
  const lengthAt = (angle: number) =>
    pieces.reduce((sum, item) => sum + (item.angle === angle ? item.str.length : 0), 0);
  const rotation = [0, 90, 180, 270].reduce((best, angle) => (lengthAt(angle) > lengthAt(best) ? angle : best));
  const viewport = page.getViewport({ scale: 1 / page.userUnit, rotation });

  const unmapped = new Set(
    pieces.filter(({ str }) => str.length > 3 && str.includes(SPACE_GLYPH)).map((item) => item.fontName),
  );
  const runs: Run[] = [];
  const turned = [""];
  let characters = 0;
  let readable = 0;
  for (const item of pieces) {
    const text = unmapped.has(item.fontName) ? "" : item.str.replace(PRIVATE_BULLET, "•").replace(NO_CHARACTER, "");
    characters += item.str.trim().length;
    readable += text.trim().length;
    const [, , c = 0, d = 0, e = 0, f = 0] = item.transform;
    const [left = 0, y = 0] = viewport.convertToViewportPoint(e, f);
    const right = left + Math.abs(item.dir === "ttb" ? item.height : item.width);
    // Every CJK font is fixed in width.
    const fixed = styles[item.fontName]?.fontFamily === "monospace" && !/[\u2e80-\uffef]/.test(text);
    if (item.angle !== rotation) turned.push(item.hasEOL ? `${text}\n` : text);
    else runs.push({ text, left, right, y, size: Math.hypot(c, d) || 1, font: item.fontName, fixed });
    if (item.angle === rotation && turned.at(-1) !== "\n") turned.push("\n");
  }
  page.cleanup();
  const { width, height } = viewport;
  if (readable < characters * 0.6 && unmapped.size === 0)
    return { width, height, fragments: [], turned: [], garbled: true };
  const turnedLines = turned.join("").split("\n");
  return {
    width,
    height,
    fragments: joinRuns(runs),
    turned: turnedLines.filter((line) => line.trim()),
    garbled: readable < characters * 0.8,
  };
}

const Destination = z
  .tuple([z.union([z.number(), z.object({ num: z.number(), gen: z.number() })]), z.object({ name: z.string() })])
  .rest(z.number().nullish());

async function locate(pdf: Pdf, { dest }: OutlineItem): Promise<{ page: number; y: number }> {
  const [target, { name }, first, second] = Destination.parse(
    typeof dest === "string" ? await pdf.getDestination(dest) : dest,
  );
  const page = typeof target === "number" ? target : await pdf.getPageIndex(target);
  const top = name === "XYZ" ? second : first;
  const [, , , pageTop = 0] = (await pdf.getPage(page + 1)).view;
  return { page, y: typeof top === "number" && /^(XYZ|FitB?H)$/.test(name) ? pageTop - top : 0 };
}

/** Entries that lead nowhere are left out, as are those below Markdown's sixth level. */
export async function loadBookmarks(pdf: Pdf): Promise<Bookmark[]> {
  const bookmarks: Bookmark[] = [];
  async function visit(items: OutlineItem[], level: number): Promise<void> {
    for (const item of items) {
      const place = await locate(pdf, item).catch(() => undefined);
      const title = item.title.replace(NO_CHARACTER, "").replace(/\s+/g, " ").trim();
      if (place && title) bookmarks.push({ title, level, ...place });
      if (level < 6) await visit(item.items, level + 1);
    }
  }
  await visit((await pdf.getOutline().catch(() => null)) ?? [], 1);
  return bookmarks;
}
