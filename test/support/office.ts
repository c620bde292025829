/** Makes workbooks, presentations, OpenDocument files and books. */
import { strToU8, zipSync } from "fflate";

export function archive(parts, options = {}) {
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), options);
}

/** From `[type, target]` pairs. Their ids are r0, r1 and so on. */
export function relationships(links) {
  const entries = links.map(
    ([type, target], at) => `<Relationship Id="r${at}" Type="rel/${type}" Target="${target}"/>`,
  );
  return `<Relationships>${entries.join("")}</Relationships>`;
}

/** A cell is text, a number, null, or XML of its own. */
export function rows(...all) {
  const cell = (value) => {
    if (value === null) return "<c/>";
    if (typeof value === "number") return `<c><v>${value}</v></c>`;
    return value.startsWith("<") ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  return all.map((cells) => `<row>${cells.map(cell).join("")}</row>`).join("");
}

/** `sheets` maps names to rows. */
export function xlsx(sheets, { strings = "", styles = "", settings = "", parts = {} } = {}) {
  const entries = Object.entries(sheets);
  const listed = entries.map(([name], at) => `<sheet name="${name}" r:id="r${at}"/>`);
  return archive({
    "xl/workbook.xml": `<workbook>${settings}<sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships([
      ...entries.map((_, at) => ["worksheet", `/xl/${at}.xml`]),
      ["sharedStrings", "strings.xml"],
      ["styles", "styles.xml"],
    ]),
    "xl/strings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet>${styles}</styleSheet>`,
    ...Object.fromEntries(
      entries.map(([, xml], at) => [`xl/${at}.xml`, `<worksheet><sheetData>${xml}</sheetData></worksheet>`]),
    ),
    ...parts,
  });
}

export function shape(text, placeholder = "") {
  const kind = placeholder && `<p:nvSpPr><p:nvPr><p:ph type="${placeholder}"/></p:nvPr></p:nvSpPr>`;
  return `<p:sp>${kind}<p:txBody><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:txBody></p:sp>`;
}

export function slide(shapes) {
  return `<p:sld><p:cSld><p:spTree>${shapes}</p:spTree></p:cSld></p:sld>`;
}

/** The parts are named against the order of the slides, as they are after a slide was moved. */
export function pptx(slides, parts = {}) {
  const name = (at) => `slide${slides.length - at}.xml`;
  const listed = slides.map((_, at) => `<p:sldId id="${256 + at}" r:id="r${at}"/>`);
  return archive({
    "ppt/presentation.xml": `<p:presentation><p:sldIdLst>${listed.join("")}</p:sldIdLst></p:presentation>`,
    "ppt/_rels/presentation.xml.rels": relationships(slides.map((_, at) => ["slide", name(at)])),
    ...Object.fromEntries(slides.map((shapes, at) => [`ppt/${name(at)}`, slide(shapes)])),
    ...parts,
  });
}

/** `kind` is "text", "spreadsheet" or "presentation". */
export function odf(kind, body, styles = "", parts = {}) {
  const content = `<office:automatic-styles>${styles}</office:automatic-styles><office:body><office:${kind}>${body}</office:${kind}></office:body>`;
  return archive({ "content.xml": `<office:document-content>${content}</office:document-content>`, ...parts });
}

/** `pages` maps names to bodies. `contents` is the list of an EPUB 3 `nav`. */
export function epub(pages, contents = "", parts = {}) {
  const names = Object.keys(pages);
  const items = names.map((name, at) => `<item id="p${at}" href="text/${encodeURI(name)}"/>`);
  const page = (body) => `<html><head><title/></head><body>${body}</body></html>`;
  return archive({
    "META-INF/container.xml": '<container><rootfile full-path="book/content.opf"/></container>',
    "book/content.opf": `<package><metadata><dc:title>Burrows</dc:title><dc:creator>Anna</dc:creator></metadata>
      <manifest>${items.reverse().join("")}<item id="nav" href="text/nav.xhtml" properties="nav"/>
      <item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/></manifest>
      <spine>${names.map((_, at) => `<itemref idref="p${at}"/>`).join("")}</spine></package>`,
    "book/text/nav.xhtml": page(`<nav epub:type="toc"><ol>${contents}</ol></nav>`),
    ...Object.fromEntries(names.map((name) => [`book/text/${name}`, page(pages[name])])),
    ...parts,
  });
}
