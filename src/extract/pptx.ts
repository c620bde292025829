/** A PowerPoint presentation: the shapes of each slide in reading order, then its comments and the speaker's notes. */
import { comment, paragraph, type TextBlock } from "./blocks.ts";
import { altText, drawnParagraphs, drawnText, writeGraphics } from "./office/drawing.ts";
import { mainPart, type Part, relationshipId } from "./office/part.ts";
import { presentationOf, type Slide } from "./slides.ts";
import type { Document } from "./types.ts";
import { attributeOf, childOf, childrenOf, findAll, textIn, type XmlElement } from "./xml.ts";
import { otherArchive, readArchive } from "./zip.ts";

const EXPECTED = "a PowerPoint presentation";
/** Placeholders that repeat on every slide. */
const FURNITURE = ["sldNum", "dt", "ftr", "hdr"];

type Authors = Map<string | undefined, string | undefined>;

/** The kind of placeholder that a shape fills, if any. */
function placeholderOf(shape: XmlElement): string {
  const placeholder = childOf(shape, "nvSpPr", "nvPr", "ph");
  return placeholder ? (attributeOf(placeholder, "type") ?? "obj") : "";
}

function shapesOf(part: Part | undefined): XmlElement[] {
  const shapes = findAll(childOf(part?.parse(), "cSld"), "sp", "pic", "graphicFrame");
  return shapes.filter((shape) => !FURNITURE.includes(placeholderOf(shape)));
}

function writeShape(shape: XmlElement, part: Part): TextBlock[] {
  if (shape.name === "graphicFrame") return writeGraphics(shape, part);
  if (shape.name === "pic") return paragraph(altText(childOf(shape, "nvPicPr", "cNvPr")));
  return drawnParagraphs(childOf(shape, "txBody"), ["obj", "body"].includes(placeholderOf(shape)));
}

/** Older comments hold plain text; newer ones a text body, and replies. */
function writeComment(entry: XmlElement, authors: Authors): TextBlock[] {
  const text = textIn(childOf(entry, "text")) || drawnText(childOf(entry, "txBody"));
  const replies = findAll(entry, "reply").flatMap((reply) => writeComment(reply, authors));
  return [...comment(text, authors.get(entry.attributes.authorId)), ...replies];
}

function readSlide(part: Part, authors: Authors): Slide {
  const shapes = shapesOf(part);
  const title = shapes.find((shape) => ["title", "ctrTitle"].includes(placeholderOf(shape)));
  const comments = part.related("comments").flatMap((list) => childrenOf(list.parse(), "cm"));
  return {
    title: drawnText(title),
    content: [
      ...shapes.flatMap((shape) => (shape === title ? [] : writeShape(shape, part))),
      ...comments.flatMap((entry) => writeComment(entry, authors)),
    ],
    notes: shapesOf(part.related("notesSlide")[0]).flatMap((shape) => drawnParagraphs(childOf(shape, "txBody"))),
  };
}

export function readPptx(bytes: Uint8Array): Document {
  return readArchive(bytes, EXPECTED, (archive) => {
    const presentation = mainPart(archive, "ppt/presentation.xml");
    const root = presentation.parse();
    if (root.name !== "presentation") throw otherArchive(EXPECTED);
    const people = ["commentAuthors", "authors"].flatMap((type) => childrenOf(presentation.related(type)[0]?.parse()));
    const authors = new Map(people.map(({ attributes }) => [attributes.id, attributes.name]));
    const slides = childrenOf(childOf(root, "sldIdLst")).map((entry) => {
      const part = presentation.linked(relationshipId(entry));
      return part ? readSlide(part, authors) : { title: "", content: [], notes: [] };
    });
    return presentationOf("pptx", slides);
  });
}
