/** A book's table of contents: EPUB 3 has it in a page's `nav`, EPUB 2 in an NCX file. */
import { oneLine } from "../blocks.ts";
import { attributeOf, childOf, childrenOf, findAll, textIn, type XmlElement } from "../xml.ts";
import { linkedPart } from "../zip.ts";

export interface Entry {
  title: string;
  /** From 1. */
  level: number;
  part: string;
  /** The id of the element at which it begins; "" for the top of the part. */
  anchor: string;
}

const LONGEST_TITLE = 300;

/** `root` is that of the part `name`. */
export function contentsOf(root: XmlElement, name: string): Entry[] {
  const entries: Entry[] = [];
  function visit(item: XmlElement, level: number): void {
    const label = childOf(item, "navLabel") ?? childrenOf(item).find((child) => child.name !== "ol");
    // A heading in the list has no link of its own: it begins where its first entry does.
    const [link] = findAll(item, "content", "a");
    const target = attributeOf(link, "src") ?? attributeOf(link, "href");
    const title = oneLine(textIn(label)).slice(0, LONGEST_TITLE);
    if (target && title)
      entries.push({ title, level, part: linkedPart(name, target), anchor: target.split("#")[1] ?? "" });
    for (const inner of findAll(item, "navPoint", "li")) visit(inner, level + 1);
  }
  const lists = findAll(root, "navMap", "nav");
  const list = lists.find((nav) => /\btoc\b/.test(attributeOf(nav, "type") ?? "")) ?? lists[0];
  for (const item of findAll(list, "navPoint", "li")) visit(item, 1);
  return entries;
}
