/** An Office equation on one line, as one would type it. */
import { attributeOf, childOf, childrenOf, textIn, type XmlElement } from "../xml.ts";

function grouped(element: XmlElement | undefined): string {
  const text = mathText(element);
  return /^[\p{L}\p{N}]*$/u.test(text) ? text : `(${text})`;
}

export function mathText(element: XmlElement | undefined): string {
  if (!element || element.name === "del") return "";
  const setting = (name: string) => attributeOf(childOf(element, `${element.name}Pr`, name), "val");
  const inner = (separator = "") => childrenOf(element).map(mathText).filter(Boolean).join(separator);
  switch (element.name) {
    case "t":
      return textIn(element);
    case "f":
      return `${grouped(childOf(element, "num"))}/${grouped(childOf(element, "den"))}`;
    case "sup":
    case "sub":
    case "lim": {
      const script = grouped({ ...element, name: "e" });
      return script && (element.name === "sup" ? "^" : "_") + script;
    }
    case "rad":
      return `${mathText(childOf(element, "deg"))}√${grouped(childOf(element, "e"))}`;
    case "d":
      return `${setting("begChr") ?? "("}${inner(", ")}${setting("endChr") ?? ")"}`;
    case "nary":
      return `${setting("chr") ?? "∫"}${inner(" ")}`;
    case "func":
    case "mr":
      return inner(" ");
    case "m":
    case "eqArr":
      return inner("; ");
    default:
      return inner();
  }
}
