/** A Word document as Markdown, with tracked changes accepted. */
import { comment, documentOf, joinBlocks, note, paragraph, type TextBlock } from "../blocks.ts";
import { checkBlocks } from "../limits.ts";
import { mainPart, type Part, partOf } from "../office/part.ts";
import { type Document, UnreadableFile } from "../types.ts";
import { attributeOf, childrenOf, type XmlElement } from "../xml.ts";
import { type Archive, otherArchive, readArchive } from "../zip.ts";
import { type Surroundings, writeBlock, writeBlocks } from "./body.ts";
import { numberer } from "./numbering.ts";
import { outlineLevel, setting, styleReader } from "./styles.ts";

const EXPECTED = "a Word document";
const UNMERGED = "it embeds a page that only Word can merge in; open it in Word and save it to index that too";

function surroundingsOf(archive: Archive, document: Part) {
  const partFor = (type: string) => document.related(type)[0] ?? partOf(archive, `word/${type}.xml`);
  const styleOf = styleReader(partFor("styles").parse());
  const numberOf = numberer(partFor("numbering").parse());
  const roleOf: Surroundings["roleOf"] = (properties) => {
    const style = styleOf(setting(properties, "pStyle"));
    return { ...numberOf(properties, style), heading: style.heading || outlineLevel(properties) };
  };

  const uncited = new Map<string, { entry: XmlElement; part: Part }>(
    ["footnote", "endnote", "comment"].flatMap((kind) => {
      const part = partFor(`${kind}s`);
      const entries = childrenOf(part.parse(), kind);
      return entries.map((entry) => [`${kind}Reference ${attributeOf(entry, "id")}`, { entry, part }] as const);
    }),
  );
  let notes = 0;
  /** Each is written once, and cites no other, so that no chain of them can run away. */
  function take(key: string): ReturnType<Surroundings["cite"]> {
    const nothing = { mark: "", blocks: [] };
    const { entry, part } = uncited.get(key) ?? {};
    if (!entry || !part) return nothing;
    uncited.delete(key);
    const content = writeBlocks(entry, { part, roleOf: () => ({}), cite: () => nothing });
    if (entry.name === "comment")
      return { mark: "", blocks: comment(joinBlocks(content), attributeOf(entry, "author")) };
    const mark = `[^${++notes}]`;
    return { mark, blocks: note(mark, content) };
  }
  const cite: Surroundings["cite"] = (reference) => take(`${reference.name} ${attributeOf(reference, "id")}`);
  const looseComments = () => [...uncited.keys()].flatMap((key) => (key.startsWith("comment") ? take(key).blocks : []));
  const around: Surroundings = { part: document, roleOf, cite };
  return { around, looseComments };
}

export function readDocx(bytes: Uint8Array): Document {
  return readArchive(bytes, EXPECTED, (archive) => {
    const document = mainPart(archive, "word/document.xml");
    const { around, looseComments } = surroundingsOf(archive, document);
    const blocks: TextBlock[] = [];
    let notice: string | undefined;
    const root = document.parse((element, parent) => {
      if (element.name === "altChunk") notice = UNMERGED;
      if (parent.name === "body") for (const block of writeBlock(element, around)) checkBlocks(blocks.push(block));
      return parent.name === "body";
    });
    if (root.name !== "document") throw otherArchive(EXPECTED);
    if (notice && blocks.length === 0) throw new UnreadableFile(notice);
    return { ...documentOf("docx", [...blocks, ...paragraph(around.runOn ?? ""), ...looseComments()]), notice };
  });
}
