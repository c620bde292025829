/** Mail: a message's text under its subject, and then the documents attached to it. */
import { isUtf8 } from "node:buffer";
import PostalMime, { type Address, type Attachment, type Email } from "postal-mime";
import { markdownBlocks } from "../chunk/markdown.ts";
import { messageOf } from "../runtime/errors.ts";
import { documentOf, oneLine, paragraph, type TextBlock } from "./blocks.ts";
import { decodeText } from "./decode.ts";
import { formatOf, isDocumentFormat } from "./formats.ts";
import { checkNesting, textMeter } from "./limits.ts";
import { withoutInlineData, withoutTerminalCodes } from "./noise.ts";
import { type Document, type Metadata, UnreadableFile } from "./types.ts";
import { escapeBlockMarks } from "./write-markdown.ts";

type Extract = (path: string, bytes: Uint8Array) => Promise<Document>;

const LIMITS = { maxNestingDepth: 50, maxPartCount: 10_000, maxHeadersSize: 2 * 2 ** 20, maxRfc822NestingDepth: 10 };
/** Attachments that are opened for one message, with those of the messages attached to it. */
const MOST_OPENED = 50;
/** Every hit repeats the metadata. The text has it in full. */
const MOST_ADDRESSES = 50;
const LONGEST_SUBJECT = 500;
const PICTURE = /\.(?:png|jpe?g|gif|webp|svg|bmp|heic)$/i;
const SIGNATURE = /^application\/(?:x-)?(?:pkcs7|pgp)-signature$/;
const ENCRYPTED = /^application\/(?:pgp-encrypted|(?:x-)?pkcs7-mime)$/;
/** The line before each message of a mailbox: "From ", the sender and the time. */
const SEPARATOR = /^From \S+ .*\d\d:\d\d.*\r?\n(?=[!-9;-~]+:)/m;

interface Reading {
  extract: Extract;
  meter: (characters: number) => void;
  opened: number;
  /** Each attachment that was left out, with the reason. */
  unread: string[];
}

function mailboxesOf(addresses: (Address | undefined)[] = []) {
  return addresses.flatMap((address) => address?.group ?? address ?? []);
}

function isoDate(date = ""): string {
  return /^\d{4}-\d\d-\d\dT/.test(date) ? date : "";
}

function metadataOf({ from, to, cc, subject, date }: Email): Metadata {
  const [sender] = mailboxesOf([from]);
  const addressesOf = (list?: Address[]) =>
    mailboxesOf(list)
      .slice(0, MOST_ADDRESSES)
      .flatMap(({ address }) => address || []);
  const fields = {
    from: sender?.address ?? "",
    from_name: sender?.name ?? "",
    subject: oneLine(subject ?? "").slice(0, LONGEST_SUBJECT),
    date: isoDate(date),
    "list:to": addressesOf(to),
    "list:cc": addressesOf(cc),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value.length > 0));
}

function writeHeaders({ from, to, cc, date }: Email): TextBlock[] {
  const people = (list?: (Address | undefined)[]) =>
    mailboxesOf(list)
      .map(({ name, address }) => (name && address ? `${name} <${address}>` : name || address))
      .join(", ");
  const fields = Object.entries({ From: people([from]), To: people(to), Cc: people(cc), Date: date });
  return paragraph(fields.flatMap(([name, value]) => (value ? `${name}: ${value}` : [])).join("\n"));
}

/** Puts a text's own headings below a heading of `level`. */
function below(level: number, markdown: string): string {
  const headings = markdownBlocks(markdown, 0, markdown.length).filter((block) => block.kind === "heading");
  const starts = new Set(headings.map(({ start }) => start));
  return markdown.replace(/^#{1,6}(?= )/gm, (marks, at: number) =>
    starts.has(at) ? "#".repeat(Math.min(6, marks.length + level)) : marks,
  );
}

async function bodyOf({ text = "", html }: Email, level: number): Promise<string> {
  const plain = escapeBlockMarks(withoutInlineData(withoutTerminalCodes(text.replace(/\r\n?/g, "\n"))));
  if (!html) return plain;
  const [{ parseWithinLimits }, { toMarkdown }] = await Promise.all([
    import("./html/dom.ts"),
    import("./html/to-markdown.ts"),
  ]);
  const body = parseWithinLimits(html);
  for (const element of body.querySelectorAll("script, style, title, xml")) element.remove();
  // The two parts should say the same, but the plain one may be a stub, such as "view this in a browser".
  const wordsOf = (content: string) => content.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];
  const said = new Set(wordsOf(plain));
  const rich = below(level, toMarkdown(body));
  const blocks = markdownBlocks(rich, 0, rich.length).map(({ start }, index, all) =>
    rich.slice(start, all[index + 1]?.start),
  );
  const unsaid = blocks.filter((block) => wordsOf(block).some((word) => !said.has(word)));
  return `${plain.trimEnd()}\n\n${unsaid.join("")}`;
}

async function openAttachment(name: string, bytes: Uint8Array, level: number, reading: Reading): Promise<TextBlock[]> {
  if (++reading.opened > MOST_OPENED) throw new UnreadableFile(`only ${MOST_OPENED} attachments are opened`);
  const format = formatOf(name);
  if (format === "mail") {
    // Each is parsed anew with all that it holds, and takes two levels of headings.
    checkNesting(level / 2, LIMITS.maxRfc822NestingDepth);
    return writeMessage(await parse(bytes), level + 1, reading);
  }
  if (PICTURE.test(name)) return [];
  // Code and settings are left alone, since the rules that keep secrets out go by the names of files on disk.
  if (!isDocumentFormat(name) && format !== "markdown" && format !== "csv" && !/\.(?:txt|log|ics)$/i.test(name))
    throw new UnreadableFile("it is not a document");
  const { text, type } = await reading.extract(name, bytes);
  reading.meter(text.length);
  return [{ markdown: (type === "text" || type === "code" ? escapeBlockMarks(text) : below(level, text)).trim() }];
}

async function writeAttachment(attachment: Attachment, level: number, reading: Reading): Promise<TextBlock[]> {
  const { filename, mimeType, content, disposition, related } = attachment;
  if (SIGNATURE.test(mimeType) || (mimeType.startsWith("image/") && (related || disposition !== "attachment")))
    return [];
  const extension = { "message/rfc822": ".eml", "application/pdf": ".pdf", "text/calendar": ".ics" }[mimeType];
  const name = oneLine(filename ?? "") || "unnamed";
  const path = name + (extension ?? (mimeType === "text/plain" && !name.includes(".") ? ".txt" : ""));
  const bytes = typeof content === "string" ? Buffer.from(content) : new Uint8Array(content);
  const blocks = await openAttachment(path, bytes, level, reading).catch((error: unknown) => {
    reading.unread.push(`${name} (${messageOf(error)})`);
    return [];
  });
  return [...paragraph(`Attachment: ${name}`, { heading: level }), ...blocks];
}

async function writeMessage(email: Email, level: number, reading: Reading): Promise<TextBlock[]> {
  const body = (await bodyOf(email, level)).trim();
  reading.meter(body.length);
  const title = paragraph(email.subject?.trim() || "(no subject)", { heading: level });
  const blocks = [title, writeHeaders(email), body ? [{ markdown: body }] : []];
  if (email.attachments.some(({ mimeType }) => ENCRYPTED.test(mimeType)))
    reading.unread.push("its text (it is encrypted or sealed; save it from a mail program that can open it)");
  else for (const attachment of email.attachments) blocks.push(await writeAttachment(attachment, level + 1, reading));
  return blocks.flat();
}

function parse(message: Uint8Array): Promise<Email> {
  // Bytes beyond ASCII in a message that names no character set are in the code page of whoever wrote it.
  const isUnlabelled = !isUtf8(message) && !/charset\s*=/i.test(Buffer.from(message).toString("latin1"));
  const decoded = isUnlabelled ? decodeText(message) : undefined;
  return PostalMime.parse(decoded && "text" in decoded ? decoded.text : message, LIMITS).catch((error: unknown) => {
    throw new UnreadableFile(`it is past the limits for mail (${messageOf(error)}); save its parts as files`);
  });
}

/** One message, or a mailbox of them. `extract` reads the attachments. */
export async function readMail(bytes: Uint8Array, extract: Extract): Promise<Document> {
  const source = Buffer.from(bytes)
    .toString("latin1")
    .replace(/^(?:\xef\xbb\xbf)?\s*/, "");
  const lines = source.includes("\n") ? source : source.replaceAll("\r", "\n");
  const messages = lines.startsWith("From ") ? lines.split(SEPARATOR).filter(Boolean) : [lines];
  const reading: Reading = { extract, meter: textMeter(), opened: 0, unread: [] };
  const blocks: TextBlock[][] = [];
  let metadata: Metadata = {};
  for (const message of messages) {
    const email = await parse(Buffer.from(message, "latin1"));
    if (messages.length === 1) metadata = metadataOf(email);
    reading.opened = 0;
    blocks.push(await writeMessage(email, 1, reading));
  }
  const { unread } = reading;
  const more = unread.length > 3 ? ` and ${unread.length - 3} more` : "";
  const notice = unread.length > 0 ? `left out: ${unread.slice(0, 3).join(", ")}${more}` : undefined;
  return { ...documentOf("eml", blocks.flat(), metadata), notice };
}
