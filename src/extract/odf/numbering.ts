/** OpenDocument's list and outline styles, which say how each level is numbered. */
import { DEEPEST_LEVEL, oneLine } from "../blocks.ts";
import { numeral } from "../numerals.ts";
import { attributeOf, boundedNumber, childrenOf, type XmlElement } from "../xml.ts";

/** The counts of one list, or of the headings. */
export interface Numbering {
  levels: (XmlElement | undefined)[];
  counts: (number | undefined)[];
}

const FORMATS = new Map(
  Object.entries({ a: "lowerLetter", A: "upperLetter", i: "lowerRoman", I: "upperRoman", "": "none" }),
);
const LONGEST_AFFIX = 50;

export function levelsOf(style: XmlElement | undefined): Numbering["levels"] {
  const levels: Numbering["levels"] = [];
  for (const level of childrenOf(style))
    levels[boundedNumber(attributeOf(level, "level"), 1, DEEPEST_LEVEL + 1) - 1] = level;
  return levels;
}

function startOf(level: XmlElement | undefined): number {
  return Number(attributeOf(level, "start-value") ?? 1) || 0;
}

/** Counts an item, and gives its label; "" for a bullet. `start` is the number that the item sets for itself. */
export function nextLabel({ levels, counts }: Numbering, depth: number, start: string | undefined): string {
  const level = levels[depth];
  const count = Number(start) || (counts[depth] ?? startOf(level) - 1) + 1;
  counts.length = depth;
  counts[depth] = count;
  for (let above = 0; above < depth; above++) counts[above] ??= startOf(levels[above]);
  if (!attributeOf(level, "num-format")) return "";
  const shown = (at: number) =>
    numeral(counts[at] ?? 1, FORMATS.get(attributeOf(levels[at], "num-format") ?? "") ?? "decimal");
  const pattern = attributeOf(level, "num-list-format")?.slice(0, LONGEST_AFFIX * 2);
  if (pattern) return oneLine(pattern.replace(/%(\d+)%/g, (_mark, place: string) => shown(Number(place) - 1)));
  const length = boundedNumber(attributeOf(level, "display-levels"), 1, depth + 1);
  const numbers = Array.from({ length }, (_, index) => shown(depth + 1 - length + index));
  const affix = (name: string) => attributeOf(level, name)?.slice(0, LONGEST_AFFIX) ?? "";
  return oneLine(affix("num-prefix") + numbers.filter(Boolean).join(".") + affix("num-suffix"));
}
