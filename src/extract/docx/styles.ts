/** What a paragraph's style says of it, by itself or through the styles that it is based on. */
import { attributeOf, childOf, childrenOf, type XmlElement } from "../xml.ts";

const LONGEST_CHAIN = 20;
/** The outline level of body text. */
const NO_LEVEL = 9;

/** Word keeps nearly every setting in the `val` of an element of its own. */
export function setting(element: XmlElement | undefined, ...path: string[]): string | undefined {
  return attributeOf(childOf(element, ...path), "val");
}

/** A switch is on by being there, unless its value says otherwise. */
export function isOn(element: XmlElement | undefined): boolean {
  return !!element && !/^(?:0|false|off)$/.test(attributeOf(element, "val") ?? "");
}

export interface Style {
  /** Its own id, and then those that it is based on. */
  ids: string[];
  heading?: number;
  listId?: string;
  listLevel?: string;
}

/** From 1; 0 where the properties make it body text. */
export function outlineLevel(properties: XmlElement | undefined): number | undefined {
  const level = setting(properties, "outlineLvl");
  return level === undefined ? undefined : Number(level) < NO_LEVEL ? Number(level) + 1 : 0;
}

function levelByName(name: string | undefined): number | undefined {
  return /^title$/i.test(name ?? "") ? 1 : Number(/^heading ?([1-9])$/i.exec(name ?? "")?.[1]) || undefined;
}

export function styleReader(styles: XmlElement): (id: string | undefined) => Style {
  const definitions = new Map(childrenOf(styles, "style").map((style) => [attributeOf(style, "styleId"), style]));
  const resolved = new Map<string | undefined, Style>();
  function resolve(first: string | undefined): Style {
    const style: Style = { ids: [] };
    for (let id = first; id && style.ids.length < LONGEST_CHAIN; id = setting(definitions.get(id), "basedOn")) {
      const definition = definitions.get(id);
      const name = setting(definition, "name");
      // A subtitle is often based on the title, and is no heading.
      style.heading ??= /^subtitle$/i.test(name ?? "") ? 0 : levelByName(name);
      style.heading ??= outlineLevel(childOf(definition, "pPr")) ?? levelByName(id);
      style.listId ??= setting(definition, "pPr", "numPr", "numId");
      style.listLevel ??= setting(definition, "pPr", "numPr", "ilvl");
      style.ids.push(id);
    }
    return style;
  }
  return (id) => {
    const style = resolved.get(id) ?? resolve(id);
    resolved.set(id, style);
    return style;
  };
}
