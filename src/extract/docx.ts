/** DOCX to Markdown, by way of the HTML that mammoth makes of it. */
import { unzipSync, zipSync } from "fflate";
import mammoth from "mammoth";
import { cutMarkdown } from "../chunk/markdown.ts";
import { messageOf } from "../runtime/errors.ts";
import { type DomElement, parseBody } from "./html/dom.ts";
import { toMarkdown } from "./html/to-markdown.ts";
import { misnamed } from "./signature.ts";
import { type Document, UnreadableFile } from "./types.ts";

const MB = 2 ** 20;
/** Real documents unpack to at most some tens of times their size. Small ones are let off. */
const MOST_RATIO = 100;
const RATIO_APPLIES_FROM = 16 * MB;
const MOST_XML = 128 * MB;
const XML_PART = /\.(?:xml|rels)$/i;

/** The XML parts. Sizes are checked first, and no part can outgrow the size that it declares. */
function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  let xml = 0;
  unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      total += Math.max(size, originalSize);
      if (XML_PART.test(name)) xml += Math.max(size, originalSize);
      return false;
    },
  });
  if (total > Math.max(RATIO_APPLIES_FROM, bytes.length * MOST_RATIO)) {
    throw new UnreadableFile(`it would unpack to ${Math.round(total / MB)} MB, far more than its size`);
  }
  if (xml > MOST_XML) throw new UnreadableFile(`its text would unpack to ${Math.round(xml / MB)} MB; split it up`);
  return unzipSync(bytes, { filter: ({ name }) => XML_PART.test(name) });
}

/** Templates define heading styles of their own: by an outline level, or on top of a built-in heading. */
function headingStyles(styles: Uint8Array | undefined): string[] {
  const definitions = new TextDecoder().decode(styles).split("<w:style ");
  return definitions.flatMap((style) => {
    const id = /w:styleId="([A-Za-z][\w-]*)"/.exec(style)?.[1];
    const outline = /<w:outlineLvl w:val="(\d)"/.exec(style)?.[1];
    const level = outline ? Number(outline) + 1 : Number(/<w:basedOn w:val="Heading(\d)"/.exec(style)?.[1]);
    return id && level <= 9 ? [`p.${id} => h${Math.min(level, 6)}:fresh`] : [];
  });
}

/** Moves each note from the end of the document to just after the block that cites it, under the same headings. */
function placeNotes(body: DomElement): void {
  const notes = new Map([...body.querySelectorAll("li[id]")].map((note) => [`#${note.getAttribute("id")}`, note]));
  for (const backLink of body.querySelectorAll('a[href*="note-ref-"]')) backLink.remove();
  for (const mark of [...body.querySelectorAll("sup > a[id]")].reverse()) {
    const note = notes.get(mark.getAttribute("href") ?? "");
    if (!note || note.contains(mark)) continue;
    const label = `[^${mark.textContent.slice(1, -1)}]`;
    let block = mark;
    while (block.parentElement && block.parentElement !== body) block = block.parentElement;
    const paragraph = body.ownerDocument.createElement("p");
    paragraph.textContent = `${label}: ${toMarkdown(note)}`;
    block.after(paragraph);
    note.remove();
    mark.parentElement?.replaceWith(label);
  }
}

async function toHtml(bytes: Uint8Array): Promise<string> {
  const parts = unpack(bytes);
  if (!Object.keys(parts).some((name) => name.startsWith("word/"))) {
    throw new UnreadableFile("it is a ZIP archive but not a Word document; give it the extension of its real format");
  }
  const { value } = await mammoth.convertToHtml(
    // mammoth sees only the parts that were checked, and never unpacks an image.
    { buffer: Buffer.from(zipSync(parts, { level: 0 })) },
    {
      styleMap: ["p[style-name='Title'] => h1:fresh", ...headingStyles(parts["word/styles.xml"])],
      includeEmbeddedStyleMap: false,
      externalFileAccess: false,
      convertImage: mammoth.images.imgElement(async () => ({ src: "" })),
    },
  );
  return value;
}

export async function readDocx(bytes: Uint8Array): Promise<Document> {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) {
    const isLocked = Buffer.from(bytes).includes("EncryptedPackage", 0, "utf16le");
    if (isLocked) throw new UnreadableFile("it is password-protected; save an unlocked copy to index it");
    throw misnamed(bytes, "a Word document");
  }
  const html = await toHtml(bytes).catch((error: unknown) => {
    if (error instanceof UnreadableFile) throw error;
    const [cause] = messageOf(error).split("\n");
    throw new UnreadableFile(`it is a damaged or truncated Word document (${cause?.slice(0, 100)}); get a whole copy`);
  });
  const body = parseBody(html);
  placeNotes(body);
  const text = toMarkdown(body);
  if (!text) throw new UnreadableFile("it has no text");
  return { type: "docx", language: null, text, spans: cutMarkdown(text), metadata: {} };
}
