/** Word stores no number with a heading or a list item: it counts them as it shows them, and so does this. */
import { DEEPEST_LEVEL, oneLine, type Role } from "../blocks.ts";
import { numeral } from "../numerals.ts";
import { attributeOf, boundedNumber, childOf, childrenOf, findAll, type XmlElement } from "../xml.ts";
import { isOn, type Style, setting } from "./styles.ts";

interface Level {
  format: string;
  /** Such as "%1.%2.", where %1 is the number at the first level. */
  pattern: string;
  start: number;
  /** It starts again after an item above this depth. */
  restartsAbove: number;
  /** Legal numbering shows every level in digits. */
  isLegal: boolean;
  style?: string;
}

interface List {
  levels: (Level | undefined)[];
  /** Shared by the lists of one definition, which continue each other. */
  counts: (number | undefined)[];
  /** The levels at which this list breaks with the others, until its first item there. */
  restarts: Map<number, number>;
}

const LONGEST_PATTERN = 100;

function depthOf(element: XmlElement): number {
  return boundedNumber(attributeOf(element, "ilvl"), 0, DEEPEST_LEVEL);
}

function levelOf(level: XmlElement): Level {
  const depth = depthOf(level);
  const pattern = setting(level, "lvlText");
  return {
    format: attributeOf(findAll(level, "numFmt")[0], "val") ?? "decimal",
    pattern: pattern?.slice(0, LONGEST_PATTERN) ?? `%${depth + 1}.`,
    start: Number(setting(level, "start") ?? (pattern === undefined ? 1 : 0)) || 0,
    restartsAbove: Number(setting(level, "lvlRestart") ?? depth),
    isLegal: isOn(childOf(level, "isLgl")),
    style: setting(level, "pStyle"),
  };
}

function listsOf(numbering: XmlElement): Map<string | undefined, List> {
  const elements = childrenOf(numbering, "abstractNum");
  const definitions = elements.map((element) => {
    const levels: List["levels"] = [];
    for (const level of childrenOf(element, "lvl")) levels[depthOf(level)] = levelOf(level);
    const counts: List["counts"] = [];
    const [defines, uses] = [setting(element, "styleLink"), setting(element, "numStyleLink")];
    return { id: attributeOf(element, "abstractNumId"), defines, uses, levels, counts };
  });
  const byId = new Map(definitions.map((definition) => [definition.id, definition]));
  const byListStyle = new Map(definitions.map((definition) => [definition.defines, definition]));
  return new Map(
    childrenOf(numbering, "num").map((list) => {
      const named = byId.get(setting(list, "abstractNumId"));
      const definition = (named?.uses && byListStyle.get(named.uses)) || named;
      const levels = [...(definition?.levels ?? [])];
      const restarts = new Map<number, number>();
      for (const override of childrenOf(list, "lvlOverride")) {
        const [level, start] = [childOf(override, "lvl"), setting(override, "startOverride")];
        if (level) levels[depthOf(override)] = levelOf(level);
        if (start !== undefined) restarts.set(depthOf(override), Number(start) || 0);
      }
      return [attributeOf(list, "numId"), { levels, counts: definition?.counts ?? [], restarts }];
    }),
  );
}

function count({ levels, counts, restarts }: List, depth: number, { start }: Level): void {
  counts[depth] = restarts.get(depth) ?? (counts[depth] ?? start - 1) + 1;
  restarts.delete(depth);
  for (const [other, level] of levels.entries()) {
    // A level that was skipped shows its first number, which is then used up.
    if (other < depth) counts[other] ??= restarts.get(other) ?? level?.start;
    if (other < depth) restarts.delete(other);
    else if (other > depth && depth < (level?.restartsAbove ?? other)) counts[other] = undefined;
  }
}

/** Gives a function to call with each paragraph in turn. */
export function numberer(numbering: XmlElement): (properties: XmlElement | undefined, style: Style) => Role {
  const lists = listsOf(numbering);
  return (properties, style) => {
    const list = lists.get(setting(properties, "numPr", "numId") ?? style.listId);
    if (!list) return {};
    const byStyle = style.ids.map((id) => list.levels.findIndex((level) => level?.style === id)).find((at) => at >= 0);
    const depth = Number(setting(properties, "numPr", "ilvl") ?? byStyle ?? style.listLevel ?? 0);
    const level = list.levels[depth];
    if (!level) return {};
    count(list, depth, level);
    if (level.format === "bullet") return { depth };
    const label = oneLine(
      level.pattern.replace(/%([1-9])/g, (_mark, place: string) => {
        const { format = "decimal", start = 1 } = list.levels[Number(place) - 1] ?? {};
        const isRespelled = level.isLegal && format !== "decimalZero";
        return numeral(list.counts[Number(place) - 1] ?? start, isRespelled ? "decimal" : format);
      }),
    );
    return label ? { depth, label } : {};
  };
}
