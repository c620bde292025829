/** An EPUB book: its pages in reading order, under the titles of its table of contents. */
import { documentOf, oneLine } from "../blocks.ts";
import { decodeText } from "../decode.ts";
import { parseWithinLimits } from "../html/dom.ts";
import { toMarkdown } from "../html/to-markdown.ts";
import { textMeter } from "../limits.ts";
import { type Document, type Metadata, UnreadableFile } from "../types.ts";
import { attributeOf, childOf, findAll, parseXml, textIn, type XmlElement } from "../xml.ts";
import { type Archive, linkedPart, otherArchive, readArchive } from "../zip.ts";
import { contentsOf, type Entry } from "./contents.ts";
import { headingAligner } from "./headings.ts";

const EXPECTED = "an EPUB book";
const NOT_TEXT = 'script, style, title, rt, rp, nav, [role="doc-pagebreak"]';

function metadataOf(book: XmlElement): Metadata {
  const values = (name: string) => findAll(childOf(book, "metadata"), name).map((field) => oneLine(textIn(field)));
  const [[title], authors] = [values("title"), values("creator").filter(Boolean)];
  return { ...(title && { title }), ...(authors.length > 0 && { "list:authors": authors }) };
}

/** The pages in reading order, and the table of contents. */
function structureOf(archive: Archive, book: XmlElement, name: string): { pages: string[]; contents: Entry[] } {
  const items = findAll(book, "item").map(({ attributes }) => ({
    id: attributes.id,
    type: attributes["media-type"] ?? "",
    isContents: /\bnav\b/.test(attributes.properties ?? ""),
    part: linkedPart(name, attributes.href ?? ""),
  }));
  const byId = new Map(items.map((item) => [item.id, item]));
  const pages = findAll(book, "itemref").flatMap(({ attributes }) => {
    const item = byId.get(attributes.idref);
    return item && !/^image\/(?!svg)/.test(item.type) ? item.part : [];
  });
  const lists = [items.find((item) => item.isContents), items.find((item) => item.type.includes("ncx"))];
  const contents = lists.map((item) => (item ? readContents(archive, item.part) : [])).find((list) => list.length > 0);
  return { pages: [...new Set(pages)], contents: contents ?? [] };
}

/** A book can be read without its table of contents, so one that is malformed is passed over. */
function readContents(archive: Archive, part: string): Entry[] {
  try {
    return contentsOf(parseXml(archive.read(part)), part);
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    return [];
  }
}

function checkUnlocked(archive: Archive, pages: string[]): void {
  // Fonts are often listed here too, which does not keep the text from being read.
  const references = findAll(parseXml(archive.read("META-INF/encryption.xml")), "CipherReference");
  const locked = new Set(references.map((reference) => linkedPart("", attributeOf(reference, "URI") ?? "")));
  if (pages.some((page) => locked.has(page)))
    throw new UnreadableFile("it is protected by DRM; get a copy without that to index it");
}

export function readEpub(bytes: Uint8Array): Document {
  return readArchive(bytes, EXPECTED, (archive) => {
    const name = attributeOf(findAll(parseXml(archive.read("META-INF/container.xml")), "rootfile")[0], "full-path");
    if (!name) throw otherArchive(EXPECTED);
    const book = parseXml(archive.read(linkedPart("", name)));
    const { pages, contents } = structureOf(archive, book, name);
    checkUnlocked(archive, pages);
    const entries = Map.groupBy(contents, (entry) => entry.part);
    const alignHeadings = headingAligner();
    const meter = textMeter();
    let unread = 0;
    const blocks = pages.flatMap((page) => {
      const content = archive.read(page);
      const decoded = content && decodeText(content);
      if (!decoded || "unreadable" in decoded) {
        unread++;
        return [];
      }
      const body = parseWithinLimits(decoded.text);
      for (const element of body.querySelectorAll(NOT_TEXT)) element.remove();
      if (contents.length > 0) alignHeadings(body, entries.get(page) ?? []);
      const markdown = toMarkdown(body).trimEnd();
      meter(markdown.length);
      return markdown ? { markdown } : [];
    });
    const notice = unread > 0 ? `${unread} of its ${pages.length} parts are missing or damaged` : undefined;
    if (notice && blocks.length === 0) throw new UnreadableFile(`${notice}; get a whole copy`);
    return { ...documentOf("epub", blocks, metadataOf(book)), notice };
  });
}
