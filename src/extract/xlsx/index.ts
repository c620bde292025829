/** An Excel workbook: each sheet under its name, with its comments, text boxes and the titles of its charts. */
import { comment, documentOf, type TextBlock } from "../blocks.ts";
import { drawnParagraphs, writeGraphics } from "../office/drawing.ts";
import { mainPart, type Part, relationshipId } from "../office/part.ts";
import { writeSheet } from "../sheet.ts";
import type { Document } from "../types.ts";
import { attributeOf, childOf, childrenOf, findAll, textIn } from "../xml.ts";
import { otherArchive, readArchive } from "../zip.ts";
import { rowReader, stringOf } from "./cells.ts";

const EXPECTED = "an Excel workbook";

/** A thread of comments is stored twice: the second time as a note, wrapped in a message for older programs. */
function writeComments(sheet: Part, people: Map<string | undefined, string | undefined>): TextBlock[] {
  const threads = childrenOf(sheet.related("threadedComment")[0]?.parse(), "threadedComment");
  const threaded = new Set(threads.map(({ attributes }) => attributes.ref));
  const notes = sheet.related("comments")[0]?.parse();
  const authors = findAll(notes, "author").map(textIn);
  return [
    ...threads.flatMap((entry) => {
      const { personId, ref } = entry.attributes;
      return comment(textIn(childOf(entry, "text")), people.get(personId), ref);
    }),
    ...findAll(notes, "comment").flatMap((entry) => {
      const { authorId, ref } = entry.attributes;
      return threaded.has(ref) ? [] : comment(stringOf(entry), authors[Number(authorId)], ref);
    }),
  ];
}

function writeDrawing(drawing: Part): TextBlock[] {
  const root = drawing.parse();
  const boxes = findAll(root, "txBody").flatMap((body) => drawnParagraphs(body));
  return [...boxes, ...writeGraphics(root, drawing, false)];
}

export function readXlsx(bytes: Uint8Array): Document {
  return readArchive(bytes, EXPECTED, (archive) => {
    const workbook = mainPart(archive, "xl/workbook.xml");
    const root = workbook.parse();
    if (root.name !== "workbook") throw otherArchive(EXPECTED);
    const rowsOf = rowReader(workbook, /^(?:1|true)$/.test(attributeOf(childOf(root, "workbookPr"), "date1904") ?? ""));
    const persons = childrenOf(workbook.related("person")[0]?.parse());
    const people = new Map(persons.map(({ attributes }) => [attributes.id, attributes.displayName]));
    const blocks = childrenOf(childOf(root, "sheets")).flatMap((entry) => {
      const sheet = workbook.linked(relationshipId(entry));
      if (!sheet) return [];
      const extras = [...writeComments(sheet, people), ...sheet.related("drawing").flatMap(writeDrawing)];
      return writeSheet(entry.attributes.name ?? "", rowsOf(sheet), extras);
    });
    return documentOf("xlsx", blocks);
  });
}
