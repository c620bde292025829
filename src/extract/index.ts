/** Bytes to a document. A format is a reader here, a line in this table, and its extensions in formats.ts. */
import { languageOf } from "../chunk/languages.ts";
import { decodeText } from "./decode.ts";
import { cureFor, type Format, formatOf } from "./formats.ts";
import { textMeter } from "./limits.ts";
import { withoutInlineData, withoutTerminalCodes } from "./noise.ts";
import { formatByContent, isPdf } from "./signature.ts";
import { type Document, UnreadableFile } from "./types.ts";

type Reader<Input> = (input: Input, path: string) => Document | Promise<Document>;

const LOG = /\.(?:log(?:\.\d+)?|out|jsonl|ndjson)$/i;

/** Code stays exactly as it is written, since whoever finds it may go on to edit it. */
function withoutNoise(text: string, path: string): string {
  const format = formatOf(path);
  if (format === "notebook" || (format === "plain" && languageOf(path, text))) return text;
  return withoutInlineData(withoutTerminalCodes(text, LOG.test(path)));
}

function decoding(load: () => Promise<Reader<string>>): Reader<Uint8Array> {
  return async (bytes, path) => {
    // A PDF may be all ASCII, but is never text to read.
    if (isPdf(bytes)) throw new UnreadableFile("it is a PDF; rename it to end in .pdf");
    const decoded = decodeText(bytes);
    if ("unreadable" in decoded) throw new UnreadableFile(decoded.unreadable);
    const read = await load();
    const document = await read(withoutNoise(decoded.text, path), path);
    return { ...document, notice: [decoded.notice, document.notice].filter(Boolean).join("; ") || undefined };
  };
}

/**
 * For extensions that say little: exports named .doc or .xls are often RTF, mail or a web page, and many a .doc, .msg
 * or .rtf is plain text.
 */
async function readByContent(bytes: Uint8Array, path: string): Promise<Document> {
  const decoded = formatByContent(bytes) ? undefined : decodeText(bytes);
  const text = decoded && "text" in decoded ? decoded.text : undefined;
  const content = text === undefined ? bytes : Buffer.from(text);
  const format = formatByContent(content);
  if (format === "rtf") return (await import("./rtf/index.ts")).readRtf(content);
  if (format === "mail") return (await import("./mail.ts")).readMail(content, extract);
  const cure = cureFor(path);
  if (cure && !format && text === undefined) throw new UnreadableFile(cure);
  textMeter()(text?.length ?? 0);
  return READERS[format === "html" ? format : "plain"](bytes, path);
}

const READERS: Record<Format, Reader<Uint8Array>> = {
  plain: decoding(async () => (await import("./plain.ts")).readPlain),
  markdown: decoding(async () => (await import("./markdown.ts")).readMarkdown),
  rst: decoding(async () => (await import("./rst.ts")).readRst),
  asciidoc: decoding(async () => (await import("./asciidoc.ts")).readAsciidoc),
  org: decoding(async () => (await import("./org.ts")).readOrg),
  latex: decoding(async () => (await import("./latex.ts")).readLatex),
  csv: decoding(async () => (await import("./csv.ts")).readCsv),
  json: decoding(async () => (await import("./json.ts")).readJson),
  yaml: decoding(async () => (await import("./yaml.ts")).readYaml),
  toml: decoding(async () => (await import("./toml.ts")).readToml),
  html: decoding(async () => (await import("./html.ts")).readHtml),
  notebook: decoding(async () => (await import("./notebook.ts")).readNotebook),
  pdf: async (bytes) => (await import("./pdf/index.ts")).readPdf(bytes),
  docx: async (bytes) => (await import("./docx/index.ts")).readDocx(bytes),
  xlsx: async (bytes) => (await import("./xlsx/index.ts")).readXlsx(bytes),
  pptx: async (bytes) => (await import("./pptx.ts")).readPptx(bytes),
  odt: async (bytes) => (await import("./odf/index.ts")).readOdt(bytes),
  ods: async (bytes) => (await import("./odf/index.ts")).readOds(bytes),
  odp: async (bytes) => (await import("./odf/index.ts")).readOdp(bytes),
  epub: async (bytes) => (await import("./epub/index.ts")).readEpub(bytes),
  rtf: readByContent,
  mail: readByContent,
  unread: readByContent,
};

/** Throws `UnreadableFile` if the file cannot be indexed as it is. */
export async function extract(path: string, bytes: Uint8Array): Promise<Document> {
  return READERS[formatOf(path)](bytes, path);
}
