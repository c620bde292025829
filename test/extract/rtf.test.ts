import { expect, test } from "bun:test";
import { read } from "../support/documents.ts";

const FONTS = String.raw`{\fonttbl{\f0 Calibri;}{\f1\fcharset204 Arial;}{\f2\fcharset128 Mincho;}}{\stylesheet{\s1 heading 1;}}`;
const rtf = (body) => `{\\rtf1\\ansi\\ansicpg1252${FONTS}{\\info{\\author junk}}{\\*\\unknown junk}${body}}`;

test.each([
  ["Gr\\'fc\\'dfe, {\\b wom}bat", "Grüße, wombat"],
  ["{\\f1\\'e4\\'e0} \\'e4 {\\f2\\'95\\\\\\'8e\\'a6}", "да ä 表示"],
  ["\\u8364? {\\uc2\\u26085\\'93\\'fa}\\u-10179?\\u-8704? a", "€ 日😀 a"],
  ["Grüße \\{a\\}\\~b\\-c\\line d\r\ne", "Grüße {a} bc\nde"],
  ["one\\\ntwo", "one\n\ntwo"],
  ["\\pard\\s1 Terms\\par\\pard text\\par\\pard\\outlinelevel1 Price\\par", "# Terms\n\ntext\n\n## Price"],
  ["{\\listtext 1.\\tab}a\\par\\ilvl1{\\listtext\\'b7\\tab}b\\par", "1. a\n   - b"],
  ["\\intbl a\\cell b\\cell\\row c\\cell d\\cell\\row\\pard e", "| a | b |\n|---|---|\n| c | d |\n\ne"],
  [
    "Claim{\\*\\footnote Source} holds{\\*\\atnauthor Anna}{\\*\\annotation Why?}",
    "Claim[^1] holds\n\n[^1]: Source\n\n> Comment by Anna: Why?",
  ],
  ['{\\field{\\*\\fldinst HYPERLINK "junk"}{\\fldrslt link}}{\\v junk}{\\deleted junk}{\\pict\\bin3 }}}}!', "link!"],
  ["{\\shp{\\*\\shpinst{\\sp{\\sn junk}}{\\shptxt Boxed}}{\\shprslt junk}}", "Boxed"],
])("%p", async (body, text) => {
  expect(await read("a.rtf", rtf(body))).toMatchObject({ type: "rtf", text: `${text}\n`, notice: undefined });
});

test("a file that ends early says so, and one nested too deep is refused", async () => {
  expect(await read("a.rtf", "{\\rtf1 {\\b half")).toMatchObject({
    text: "half\n",
    notice: expect.stringContaining("ends early"),
  });
  await expect(read("a.rtf", rtf("{".repeat(300)))).rejects.toThrow("nested more than 256");
});
