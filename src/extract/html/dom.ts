/** The little of the DOM that the readers use. linkedom runs no script and fetches nothing. */
import { parseHTML } from "linkedom";

export interface DomNode {
  nodeType: number;
  textContent: string;
}

export interface DomElement extends DomNode {
  localName: string;
  childNodes: DomNode[];
  children: DomElement[];
  parentElement: DomElement | null;
  ownerDocument: { createElement(name: string): DomElement };
  getAttribute(name: string): string | null;
  querySelector(selector: string): DomElement | null;
  querySelectorAll(selector: string): DomElement[];
  closest(selector: string): DomElement | null;
  contains(node: DomNode): boolean;
  after(node: DomNode): void;
  replaceWith(text: string): void;
  remove(): void;
}

export const TEXT_NODE = 3;

export function isElement(node: DomNode): node is DomElement {
  return node.nodeType === 1;
}

/** linkedom does not supply the tags that a page may leave out, so every page is put in the same frame. */
export function parseBody(html: string): DomElement {
  const content = html.replace(/<(?:\/?(?:html|head|body)|!doctype|\?xml)(?:\s[^<>]*)?>/gi, "");
  return parseHTML(`<!doctype html><html><head></head><body>${content}</body></html>`).document.body;
}
