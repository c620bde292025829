/** DrawingML, which all three Office programs use for text in shapes, for charts and for SmartArt. */
import { DEEPEST_LEVEL, oneLine, paragraph, type TextBlock, table } from "../blocks.ts";
import { numeral } from "../numerals.ts";
import { numberFormat } from "../xlsx/number-format.ts";
import { attributeOf, boundedNumber, childOf, childrenOf, findAll, textIn, type XmlElement } from "../xml.ts";
import { mathText } from "./math.ts";
import { type Part, relationshipId } from "./part.ts";

const NUMBER_STYLES = new Map(
  Object.entries({ alphaLc: "lowerLetter", alphaUc: "upperLetter", romanLc: "lowerRoman", romanUc: "upperRoman" }),
);

/** Office ends each description that it makes up with one of these. */
const MACHINE_NOTE = /\n(?:Description automatically generated.*|AI-generated content may be incorrect\.?)$/;

function lineOf(p: XmlElement): string {
  return findAll(p, "t", "br", "oMath")
    .map((node) => (node.name === "br" ? "\n" : node.name === "t" ? textIn(node) : mathText(node)))
    .join("");
}

export function drawnText(element: XmlElement | undefined): string {
  return oneLine(findAll(element, "p").map(lineOf).join(" "));
}

/** `scheme` is such as "arabicPeriod" or "alphaLcParenR". */
function labelOf(number: number, scheme: string): string {
  const shown = numeral(number, NUMBER_STYLES.get(scheme.slice(0, 7)) ?? "decimal");
  return scheme.endsWith("ParenBoth") ? `(${shown})` : scheme.endsWith("ParenR") ? `${shown})` : `${shown}.`;
}

/** The paragraphs of a text body. `hasBullets` holds for those that do not say. */
export function drawnParagraphs(body: XmlElement | undefined, hasBullets = false): TextBlock[] {
  const counts: number[] = [];
  return findAll(body, "p").flatMap((p) => {
    const text = lineOf(p);
    if (!text.trim()) return [];
    const properties = childOf(p, "pPr");
    const depth = boundedNumber(attributeOf(properties, "lvl"), 0, DEEPEST_LEVEL);
    const numbered = childOf(properties, "buAutoNum");
    const count = numbered ? (counts[depth] ?? 0) + 1 : 0;
    counts.length = depth;
    counts[depth] = count;
    if (numbered) {
      const number = count + boundedNumber(attributeOf(numbered, "startAt"), 1, 32767) - 1;
      return paragraph(text, { depth, label: labelOf(number, attributeOf(numbered, "type") ?? "") });
    }
    const isItem = !childOf(properties, "buNone") && (hasBullets || childOf(properties, "buChar"));
    return paragraph(text, isItem ? { depth } : {});
  });
}

/** The values that a chart keeps of its data, by their position. */
function pointsOf(source: XmlElement | undefined): Map<string | undefined, string> {
  const format = numberFormat(textIn(findAll(source, "formatCode")[0]));
  const points = findAll(source, "pt").map((point) => [attributeOf(point, "idx"), format(textIn(point))] as const);
  // Categories on several levels share positions.
  const levels = Map.groupBy(points, ([position]) => position);
  return new Map([...levels].map(([position, all]) => [position, all.map(([, text]) => text).join(" ")]));
}

/** A row for each series, so that the table never has more cells than the chart has points. */
function writeChart(chart: XmlElement, withData: boolean): TextBlock[] {
  const named = (element: XmlElement | undefined) => drawnText(element) || findAll(element, "v").map(textIn).join(" ");
  const titles = findAll(chart, "title").map(named).filter(Boolean).join("; ");
  const series = withData ? findAll(chart, "ser") : [];
  let header = "";
  const rows = series.flatMap((one) => {
    const categories = pointsOf(childOf(one, "cat") ?? childOf(one, "xVal"));
    const values = pointsOf(childOf(one, "val") ?? childOf(one, "yVal"));
    const positions = [...(categories.size > 0 ? categories : values).keys()];
    const labels = ["", ...categories.values()];
    const isNew = labels.join("\n") !== header;
    header = labels.join("\n");
    const row = [named(childOf(one, "tx")), ...positions.map((position) => values.get(position) ?? "")];
    return isNew ? [labels, row] : [row];
  });
  return [...paragraph(titles && `Chart: ${titles}`), ...table(rows.map((row) => row.map((text) => paragraph(text))))];
}

/** SmartArt is a tree of points, shown here as a list. */
function writeDiagram(data: XmlElement): TextBlock[] {
  const unwritten = new Map(childrenOf(childOf(data, "ptLst")).map((point) => [attributeOf(point, "modelId"), point]));
  const links = childrenOf(childOf(data, "cxnLst"))
    .filter((link) => (attributeOf(link, "type") ?? "parOf") === "parOf")
    .sort((a, b) => Number(attributeOf(a, "srcOrd")) - Number(attributeOf(b, "srcOrd")));
  const below = Map.groupBy(links, (link) => attributeOf(link, "srcId"));
  const write = (id: string | undefined, depth: number): TextBlock[] => {
    const point = unwritten.get(id);
    if (!unwritten.delete(id)) return [];
    const inner = depth < DEEPEST_LEVEL ? (below.get(id) ?? []) : [];
    const own = paragraph(drawnText(point), { depth });
    return [...own, ...inner.flatMap((link) => write(attributeOf(link, "destId"), depth + 1))];
  };
  const roots = [...unwritten].filter(([, point]) => attributeOf(point, "type") === "doc").map(([id]) => id);
  return [...roots, ...unwritten.keys()].flatMap((id) => write(id, 0));
}

function writeTable(grid: XmlElement): TextBlock[] {
  const rows = childrenOf(grid, "tr").map((row) => childrenOf(row, "tc").map((cell) => drawnParagraphs(cell)));
  return table(rows);
}

/** The tables, charts and SmartArt in an element of `part`. A workbook's charts repeat its cells, so go without data. */
export function writeGraphics(element: XmlElement, part: Part, withData = true): TextBlock[] {
  return findAll(element, "tbl", "chart", "relIds").flatMap((graphic) => {
    if (graphic.name === "tbl") return writeTable(graphic);
    const isChart = graphic.name === "chart";
    const root = part.linked(isChart ? relationshipId(graphic) : attributeOf(graphic, "dm"))?.parse();
    return !root ? [] : isChart ? writeChart(root, withData) : writeDiagram(root);
  });
}

/** What the author wrote to describe a picture. */
export function altText(properties: XmlElement | undefined): string {
  const text = attributeOf(properties, "descr")?.trim() || (attributeOf(properties, "title") ?? "");
  return oneLine(text.replace(MACHINE_NOTE, ""));
}
