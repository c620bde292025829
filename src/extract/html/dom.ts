/** The little of the DOM that the readers use. linkedom runs no script and fetches nothing. */
import { Parser } from "htmlparser2";
import { parseHTML } from "linkedom";
import { checkElements, checkNesting } from "../limits.ts";

export interface DomNode {
  nodeType: number;
  textContent: string;
}

export interface DomElement extends DomNode {
  localName: string;
  childNodes: DomNode[];
  children: DomElement[];
  parentElement: DomElement | null;
  previousElementSibling: DomElement | null;
  ownerDocument: { createElement(name: string): DomElement };
  getAttribute(name: string): string | null;
  querySelector(selector: string): DomElement | null;
  querySelectorAll(selector: string): DomElement[];
  closest(selector: string): DomElement | null;
  before(node: DomNode): void;
  prepend(node: DomNode): void;
  replaceWith(text: string): void;
  remove(): void;
}

export const TEXT_NODE = 3;

export function isElement(node: DomNode): node is DomElement {
  return node.nodeType === 1;
}

/** XHTML may close any element at once. Read as HTML, `<script/>` or `<title/>` would swallow the page. */
const SELF_CLOSED = /<(script|style|title|textarea|iframe|object|a|span|div|p|h[1-6])(\s[^<>]*)?(?<=["'\s]|<\w+)\/>/gi;
/** Tags that are never closed, as in mail, nest far deeper than anything an author wrote. */
const MOST_NESTING = 2000;
const MOST_ELEMENTS = 250_000;

/** linkedom does not supply the tags that a page may leave out, so every page is put in the same frame. */
function framed(html: string): string {
  const content = html
    .replace(/<(?:\/?(?:html|head|body)|!doctype|\?xml)(?:\s[^<>]*)?\/?>/gi, "")
    .replace(SELF_CLOSED, "<$1$2></$1>");
  return `<!doctype html><html><head></head><body>${content}</body></html>`;
}

export function parseBody(html: string): DomElement {
  return parseHTML(framed(html)).document.body;
}

/** For a page from inside a book or a message. A first pass, which keeps nothing, refuses one past the limits. */
export function parseWithinLimits(html: string): DomElement {
  let [depth, count] = [0, 0];
  new Parser({
    onopentagname() {
      checkNesting(++depth, MOST_NESTING);
      checkElements(++count, MOST_ELEMENTS);
    },
    onclosetag: () => depth--,
  }).end(framed(html));
  return parseBody(html);
}
