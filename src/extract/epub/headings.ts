/**
 * Makes a book's headings follow its table of contents. Many books mark a chapter's title only by its look, or give
 * chapters and sections the same level.
 */
import { oneLine } from "../blocks.ts";
import { type DomElement, isElement, TEXT_NODE } from "../html/dom.ts";
import { toMarkdown } from "../html/to-markdown.ts";
import type { Entry } from "./contents.ts";

function letters(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function hasOwnText(element: DomElement): boolean {
  return element.childNodes.some((node) => !isElement(node) && node.nodeType === TEXT_NODE && node.textContent.trim());
}

function addHeading(before: DomElement, level: number, title: string): void {
  const heading = before.ownerDocument.createElement(`h${Math.min(6, level)}`);
  heading.textContent = title;
  if (before.localName === "body") before.prepend(heading);
  else before.before(heading);
}

/** Gives a function to call with each page in turn, and the entries that point into it. A chapter may span pages. */
export function headingAligner(): (body: DomElement, entries: Entry[]) => void {
  /** Entries whose text has not begun yet. */
  let waiting: Entry[] = [];
  /** The level of the latest entry, and that of the heading with which its text began. */
  let [entryLevel, ownLevel] = [0, 0];

  /** Whether `text` is the last entry's title, which then stands in its place. */
  function writeWaiting(before: DomElement, text: string): boolean {
    const last = waiting.at(-1);
    if (!last) return false;
    const [own, listed] = [letters(text), letters(last.title)];
    const isTitle = !!own && (listed.includes(own) || own.includes(listed));
    const titles = waiting.map((entry) =>
      entry === last && isTitle && !listed.includes(own) ? { ...entry, title: text } : entry,
    );
    for (const { level, title } of before.localName === "body" ? titles.reverse() : titles)
      addHeading(before, level, title);
    [entryLevel, ownLevel, waiting] = [last.level, 0, []];
    return isTitle;
  }

  return (body, entries) => {
    const anchored = Map.groupBy(entries, (entry) => entry.anchor);
    const reach = (element: DomElement) => {
      const anchor = element.getAttribute("id") ?? element.getAttribute("name");
      if (!anchor) return;
      waiting = [...waiting, ...(anchored.get(anchor) ?? [])];
      anchored.delete(anchor);
    };
    const elements = body.querySelectorAll("*");
    const anchors = new Set(elements.map((element) => element.getAttribute("id") ?? element.getAttribute("name")));
    // A page without text, such as a cover, is no chapter. An anchor that is not found was on the body.
    waiting = entries.filter(({ anchor }) => !anchor || !anchors.has(anchor));
    if (hasOwnText(body)) writeWaiting(body, "");
    let isUnlisted = entries.length === 0;
    const replaced = new Set<DomElement>();
    for (const element of elements) {
      if (replaced.has(element)) continue;
      reach(element);
      const level = Number(/^h([1-6])$/.exec(element.localName)?.[1]);
      const text = level ? oneLine(toMarkdown(element)).replace(/^\\/, "") : "";
      if (text) {
        for (const inner of element.querySelectorAll("*")) {
          reach(inner);
          replaced.add(inner);
        }
        if (writeWaiting(element, text)) ownLevel = level;
        else {
          // A page that the contents leave out, and that opens as high as a chapter does, is one.
          const isChapter = isUnlisted && level <= Math.max(1, ownLevel);
          if (isChapter) [entryLevel, ownLevel] = [Math.max(0, entryLevel - 1), level - 1];
          else if (entryLevel > 0) ownLevel ||= level - 1;
          addHeading(element, entryLevel + Math.max(1, level - ownLevel), text);
        }
        isUnlisted = false;
        element.remove();
      } else if (waiting.length > 0 && hasOwnText(element)) {
        writeWaiting(element.closest("table, blockquote, pre") ?? element.closest("p") ?? element, "");
      }
    }
  };
}
