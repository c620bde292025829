/** A page's positioned text, from PDF.js. Nothing is rendered, fetched or evaluated. */
import { getDocumentProxy } from "unpdf";
import { z } from "zod";
import { readAsset } from "../../runtime/assets.ts";
import { CMAP_FOLDER } from "../formats.ts";
import type { Pdf, PdfPage } from "./pdf-js.ts";
import { redrawn } from "./redraw.ts";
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

/** Control, private-use and unassigned characters: what glyphs come out as when a font has no character map. */
export const NO_CHARACTER = /[^\P{Cc}\s]|[\p{Co}\p{Cn}\ufffd]/gu;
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
    // Following a page's operators would otherwise decode its images.
    maxImageSize: 0,
  });
}

const Typed = z.object({
  rect: z.tuple([z.number(), z.number(), z.number(), z.number()]),
  fieldType: z.enum(["Tx", "Ch"]).optional(),
  password: z.literal(false).optional(),
  fieldValue: z.union([z.string(), z.array(z.string())]).nullish(),
  textContent: z.array(z.string()).optional(),
});
const TYPED_SIZE = 10;

/** What was typed into a form or onto the page shows like its text, but is stored apart. */
async function typedItems(page: PdfPage) {
  const annotations: unknown[] = await page.getAnnotations().catch(() => []);
  return annotations.flatMap((annotation) => {
    const typed = Typed.safeParse(annotation).data;
    const str = [typed?.fieldValue ?? typed?.textContent ?? []].flat().join(" ");
    if (!typed || !str) return [];
    const [left, bottom, right, top] = typed.rect;
    const baseline = Math.max((top + bottom - TYPED_SIZE * 0.7) / 2, top - TYPED_SIZE * 1.5);
    const transform = [TYPED_SIZE, 0, 0, TYPED_SIZE, left, baseline];
    return [{ str, transform, width: right - left, height: TYPED_SIZE, dir: "ltr", fontName: "", hasEOL: true }];
  });
}

function showsGlyphNumbers(text: string): boolean {
  const controls = text.match(/\p{Cc}/gu)?.length ?? 0;
  return (text.length > 3 && text.includes(SPACE_GLYPH)) || (text.length > 8 && controls > text.length * 0.4);
}

/** Each item has the angle, in degrees, at which it runs, and only those characters that can be trusted. */
async function loadItems(page: PdfPage) {
  const content = await page.getTextContent();
  const drawn = await redrawn(
    page,
    content.items.filter((item) => "str" in item),
  );
  const items = [...drawn, ...(await typedItems(page))].filter(({ str }) => str);
  const unmapped = new Set(items.filter(({ str }) => showsGlyphNumbers(str)).map((item) => item.fontName));
  return items.map((item) => {
    const [a = 1, b = 0] = item.transform;
    const angle = (Math.round((Math.atan2(b, a) * 18) / Math.PI) * 10 + (item.dir === "ttb" ? 270 : 360)) % 360;
    const text = unmapped.has(item.fontName) ? "" : item.str.replace(PRIVATE_BULLET, "•").replace(NO_CHARACTER, "");
    // Every CJK font is fixed in width.
    const fixed = content.styles[item.fontName]?.fontFamily === "monospace" && !/[\u2e80-\uffef]/.test(text);
    return { ...item, angle, text, fixed };
  });
}

function totalLength(texts: string[]): number {
  return texts.reduce((sum, text) => sum + text.trim().length, 0);
}

export async function loadPage(pdf: Pdf, number: number): Promise<Page> {
  const page = await pdf.getPage(number);
  const items = await loadItems(page);
  page.cleanup();
  const lengthAt = (angle: number) => totalLength(items.filter((item) => item.angle === angle).map(({ text }) => text));
  const rotation = [0, 90, 180, 270].reduce((best, angle) => (lengthAt(angle) > lengthAt(best) ? angle : best));
  const viewport = page.getViewport({ scale: 1 / page.userUnit, rotation });
  const runs = items
    .filter(({ angle }) => angle === rotation)
    .map(({ text, fixed, fontName: font, transform, dir, width, height }): Run => {
      const [, , c = 0, d = 0, e = 0, f = 0] = transform;
      const [left = 0, y = 0] = viewport.convertToViewportPoint(e, f);
      return {
        text,
        left,
        right: left + Math.abs(dir === "ttb" ? height : width),
        y,
        size: Math.hypot(c, d) || 1,
        font,
        fixed,
      };
    });
  const turned = items
    .map(({ angle, text, hasEOL }) => (angle === rotation ? "\n" : hasEOL ? `${text}\n` : text))
    .join("");
  return {
    width: viewport.width,
    height: viewport.height,
    fragments: joinRuns(runs),
    turned: turned.split("\n").filter((line) => line.trim()),
    garbled: totalLength(items.map(({ text }) => text)) < totalLength(items.map(({ str }) => str)) * 0.8,
  };
}
