/** XML as a small tree. It is read as a stream, within the limits, and no entity that a file defines is expanded. */
import { Parser } from "htmlparser2";
import { checkElements, checkNesting, MB } from "./limits.ts";

export interface XmlElement {
  /** Without its prefix, which each writer chooses for itself. */
  name: string;
  attributes: Record<string, string>;
  children: (XmlElement | string)[];
}

/** Called as each element closes. True means that it has been dealt with, and is left out of the tree. */
export type Take = (element: XmlElement, parent: XmlElement) => boolean;

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

function encodingOf(bytes: Uint8Array) {
  if (bytes[0] === 0xff || bytes[1] === 0) return "utf-16le";
  return bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8";
}

/** The root element. A part that is missing gives an empty one. */
export function parseXml(bytes: Uint8Array = new Uint8Array(), take?: Take): XmlElement {
  const top: XmlElement = { name: "", attributes: {}, children: [] };
  const open: { parent: XmlElement; heldBefore: number }[] = [];
  let current = top;
  let held = 0;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        checkNesting(open.push({ parent: current, heldBefore: held }));
        checkElements(++held);
        current = { name: localName(name), attributes, children: [] };
      },
      ontext(text) {
        const last = current.children.at(-1);
        if (typeof last === "string") current.children[current.children.length - 1] = last + text;
        else current.children.push(text);
      },
      onclosetag() {
        const { parent = top, heldBefore = 0 } = open.pop() ?? {};
        if (take?.(current, parent)) held = heldBefore;
        else parent.children.push(current);
        current = parent;
      },
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder(encodingOf(bytes));
  for (let at = 0; at < bytes.length; at += MB)
    parser.write(decoder.decode(bytes.subarray(at, at + MB), { stream: true }));
  if (open.length > 0) throw new Error("its XML ends early");
  return childrenOf(top)[0] ?? top;
}

export function childrenOf(element: XmlElement | undefined, name?: string): XmlElement[] {
  return (element?.children ?? []).filter(
    (node): node is XmlElement => typeof node !== "string" && (name === undefined || node.name === name),
  );
}

/** The first element down a path of names. */
export function childOf(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  let found = element;
  for (const name of path)
    found = found?.children.find((node): node is XmlElement => typeof node !== "string" && node.name === name);
  return found;
}

/** The outermost elements of these names, at any depth. */
export function findAll(element: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (parent: XmlElement) => {
    for (const node of parent.children) {
      if (typeof node === "string") continue;
      if (names.includes(node.name)) found.push(node);
      else visit(node);
    }
  };
  if (element) visit(element);
  return found;
}

/** Under any prefix, or none. */
export function attributeOf(element: XmlElement | undefined, name: string): string | undefined {
  for (const key in element?.attributes) {
    if (key.endsWith(name) && localName(key) === name) return element.attributes[key];
  }
  return undefined;
}

export function textIn(node: XmlElement | string | undefined): string {
  return typeof node === "object" ? node.children.map(textIn).join("") : (node ?? "");
}

/** A whole number from an attribute, kept between bounds. One that is missing gives the least. */
export function boundedNumber(value: string | undefined, least: number, most: number): number {
  return Math.min(most, Math.max(least, Math.trunc(Number(value)) || least));
}
