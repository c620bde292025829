import { expect, test } from "bun:test";
import { docx, paragraph, read } from "../support/documents.ts";

const HEADERS =
  "From: Anna <anna@example.com>\nTo: bob@example.com\nSubject: =?utf-8?q?F=C3=BCr_Bob?=\nDate: Fri, 5 Jan 2024 10:30:00 +0200\n";
const multipart = (kind, parts, mark = "cut") =>
  `Content-Type: multipart/${kind}; boundary=${mark}\n\n${parts.map((part) => `--${mark}\n${part}\n`).join("")}--${mark}--\n`;
const attached = (name, bytes) =>
  `Content-Type: application/octet-stream\nContent-Disposition: attachment; filename=${name}\nContent-Transfer-Encoding: base64\n\n${Buffer.from(bytes).toString("base64")}`;

test.each([
  ["base64", `${HEADERS}Content-Transfer-Encoding: base64\n\n${Buffer.from("Grüße aus München").toString("base64")}`],
  [
    "quoted-printable",
    `${HEADERS}Content-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: quoted-printable\n\nGr=FC=DFe aus M=FCn=\nchen`,
  ],
  ["HTML alone", `${HEADERS}Content-Type: text/html\n\n<style>p{}</style><p>Gr&uuml;&szlig;e aus München</p>`],
  [
    "both kinds of text",
    HEADERS + multipart("alternative", ["\nGrüße aus München", "Content-Type: text/html\n\n<b>Grüße</b> aus München"]),
  ],
  ["CRLF and a byte-order mark", `\ufeff${HEADERS}\nGrüße aus München`.replaceAll("\n", "\r\n")],
  ["UTF-16", Buffer.from(`\ufeff${HEADERS}\nGrüße aus München`, "utf16le")],
  ["an unnamed code page", Buffer.from(`${HEADERS}\nGrüße aus München`, "latin1")],
])("a message in %s", async (_name, message) => {
  expect(await read("a.eml", message)).toMatchObject({
    type: "eml",
    text: "# Für Bob\n\nFrom: Anna <anna@example.com>\nTo: bob@example.com\nDate: 2024-01-05T08:30:00.000Z\n\nGrüße aus München\n",
    metadata: { from: "anna@example.com", from_name: "Anna", subject: "Für Bob", "list:to": ["bob@example.com"] },
  });
});

test("what only the HTML part says is kept", async () => {
  const message =
    HEADERS +
    multipart("alternative", ["\nSee the web page", "Content-Type: text/html\n\n<h1>Offer</h1><p>wombat</p>"]);
  expect((await read("a.eml", message)).chunkWith("wombat").headerPath).toBe("Für Bob > Offer");
});

test("attached documents are read, and the others are named", async () => {
  const contract = docx(paragraph("Terms", "Heading1") + paragraph("wombat"));
  const parts = [
    "\nHello",
    attached("a.docx", contract),
    attached("b.xlsx", "PK"),
    attached("prod.env", "TOKEN=numbat"),
  ];
  const { chunkWith, notice, text } = await read("a.eml", HEADERS + multipart("mixed", parts));
  expect(chunkWith("wombat").headerPath).toBe("Für Bob > Attachment: a.docx > Terms");
  expect(notice).toMatch(/b\.xlsx \(it is damaged.*prod\.env/);
  expect(text).not.toContain("numbat");
});

test("a mailbox has a section for each message", async () => {
  const message = (subject) =>
    `From a@example.com Fri Jan  5 10:30:00 2024\nSubject: ${subject}\n\nFrom here on, text\n\n`;
  expect((await read("a.mbox", message("One") + message("Two"))).paths).toEqual(["One", "Two"]);
});

test("parts that are nested too deep are refused", async () => {
  const deep = Array.from({ length: 60 }).reduce((inner, _, at) => multipart("mixed", [inner], `b${at}x`), "\ntext");
  await expect(read("a.eml", HEADERS + deep)).rejects.toThrow("past the limits for mail");
});

test("messages inside messages are opened ten deep", async () => {
  const wrapped = (inner, _, at) =>
    `Subject: level${30 - at}\nContent-Type: message/rfc822\nContent-Disposition: attachment\n\n${inner}`;
  const { text, notice } = await read("a.eml", Array.from({ length: 30 }).reduce(wrapped, "Subject: core\n\ntext"));
  expect(text.match(/level\d+/g).at(-1)).toBe("level11");
  expect(notice).toContain("nested more than 10 levels");
});
