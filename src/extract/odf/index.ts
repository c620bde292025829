/** OpenDocument text, spreadsheets and presentations, as LibreOffice saves them. */
import { documentOf, joinBlocks, oneLine, type TextBlock } from "../blocks.ts";
import { checkBlocks } from "../limits.ts";
import { presentationOf, type Slide } from "../slides.ts";
import { type Document, PASSWORD_PROTECTED, UnreadableFile } from "../types.ts";
import { attributeOf, childOf, childrenOf, parseXml, type Take, type XmlElement } from "../xml.ts";
import { otherArchive, readArchive } from "../zip.ts";
import { sheetTaker } from "./sheets.ts";
import { type TextWriter, textWriter } from "./text.ts";

/** Frames that repeat on every slide. */
const FURNITURE = ["page-number", "date-time", "footer", "header"];

/** Hands each element of the content to `take` as it closes. `body` is the name of the element that must hold it. */
function readContent(bytes: Uint8Array, expected: string, body: string, writer: TextWriter, take: Take): void {
  readArchive(bytes, expected, (archive) => {
    if (archive.read("META-INF/manifest.xml")?.includes("encryption-data"))
      throw new UnreadableFile(PASSWORD_PROTECTED);
    const learning: Take = (element, parent) => {
      writer.learn(element);
      return parent.name.endsWith("styles");
    };
    parseXml(archive.read("styles.xml"), learning);
    const root = parseXml(archive.read("content.xml"), (element, parent) => {
      return learning(element, parent) || take(element, parent);
    });
    if (!childOf(root, "body", body)) throw otherArchive(expected);
  });
}

export function readOdt(bytes: Uint8Array): Document {
  const writer = textWriter(true);
  const blocks: TextBlock[] = [];
  readContent(bytes, "an OpenDocument text", "text", writer, (element, parent) => {
    if (parent.name === "text") for (const block of writer.write(element)) checkBlocks(blocks.push(block));
    return parent.name === "text";
  });
  return documentOf("odt", blocks);
}

export function readOds(bytes: Uint8Array): Document {
  const writer = textWriter(false);
  const sheets: TextBlock[][] = [];
  readContent(bytes, "an OpenDocument spreadsheet", "spreadsheet", writer, sheetTaker(writer, sheets));
  return documentOf("ods", sheets.flat());
}

function readSlide(page: XmlElement, { write }: TextWriter): Slide {
  const shapesOf = (parent: XmlElement | undefined) =>
    childrenOf(parent).filter((shape) => !FURNITURE.includes(attributeOf(shape, "class") ?? ""));
  const shapes = shapesOf(page);
  const title = shapes.find((shape) => attributeOf(shape, "class") === "title");
  return {
    title: title ? oneLine(joinBlocks(write(title).map(({ markdown }) => ({ markdown })))) : "",
    content: shapes.filter((shape) => shape !== title).flatMap(write),
    notes: shapesOf(childOf(page, "notes")).flatMap(write),
  };
}

export function readOdp(bytes: Uint8Array): Document {
  const writer = textWriter(false);
  const slides: Slide[] = [];
  readContent(bytes, "an OpenDocument presentation", "presentation", writer, (element) => {
    return element.name === "page" && slides.push(readSlide(element, writer)) > 0;
  });
  return presentationOf("odp", slides);
}
