/** Bytes to a document. A format is a reader here, a line in this table, and its extensions in formats.ts. */
import { decodeText } from "./decode.ts";
import { type Format, formatOf } from "./formats.ts";
import { type Document, UnreadableFile } from "./types.ts";

type Reader<Input> = (input: Input, path: string) => Document | Promise<Document>;

function decoding(load: () => Promise<Reader<string>>): Reader<Uint8Array> {
  return async (bytes, path) => {
    // A PDF may be all ASCII, but is never text to read.
    if (/^%PDF-\d\.\d\s/.test(String.fromCharCode(...bytes.subarray(0, 9)))) {
      throw new UnreadableFile("it is a PDF; rename it to end in .pdf");
    }
    const decoded = decodeText(bytes);
    if ("unreadable" in decoded) throw new UnreadableFile(decoded.unreadable);
    const read = await load();
    return { ...(await read(decoded.text, path)), notice: decoded.notice };
  };
}

const READERS: Record<Format, Reader<Uint8Array>> = {
  plain: decoding(async () => (await import("./plain.ts")).readPlain),
  markdown: decoding(async () => (await import("./markdown.ts")).readMarkdown),
  rst: decoding(async () => (await import("./rst.ts")).readRst),
  asciidoc: decoding(async () => (await import("./asciidoc.ts")).readAsciidoc),
  csv: decoding(async () => (await import("./csv.ts")).readCsv),
  json: decoding(async () => (await import("./json.ts")).readJson),
  yaml: decoding(async () => (await import("./yaml.ts")).readYaml),
  toml: decoding(async () => (await import("./toml.ts")).readToml),
  html: decoding(async () => (await import("./html.ts")).readHtml),
  notebook: decoding(async () => (await import("./notebook.ts")).readNotebook),
  pdf: async (bytes) => (await import("./pdf/index.ts")).readPdf(bytes),
  docx: async (bytes) => (await import("./docx.ts")).readDocx(bytes),
};

/** Throws `UnreadableFile` if the file cannot be indexed as it is. */
export async function extract(path: string, bytes: Uint8Array): Promise<Document> {
  return READERS[formatOf(path)](bytes, path);
}
