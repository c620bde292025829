import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { DEFAULT_LOCAL_MODEL } from "../../src/models/catalog.ts";
import { assetSource } from "../../src/runtime/assets.ts";

const Manifest = z.object({
  name: z.string(),
  version: z.string(),
  license: z.string().catch("see its source"),
});

/** What is in the binary without coming from a package that holds its licence. */
function otherParts(): string[] {
  return [
    `Bun ${Bun.version} (MIT)\n\nThe runtime. It links JavaScriptCore (LGPL-2) and other libraries, and SQLite (public domain).\n` +
      "Their licences, and how to relink: https://github.com/oven-sh/bun/blob/main/LICENSE.md",
    "ONNX Runtime (MIT), copyright Microsoft Corporation\n\n" +
      "What it links: https://github.com/microsoft/onnxruntime/blob/main/ThirdPartyNotices.txt",
    `${DEFAULT_LOCAL_MODEL} (Apache-2.0)\n\nThe embedding model: an ONNX conversion of sentence-transformers/all-MiniLM-L6-v2.\n\n` +
      readFileSync(assetSource("pdfjs-dist/LICENSE"), "utf8").trim(),
  ];
}

function packageNotice(folder: string): string {
  const { name, version, license } = Manifest.parse(JSON.parse(readFileSync(join(folder, "package.json"), "utf8")));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[sc]e|copying|copyright|notice|third.?party)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  return [`${name} ${version} (${license})\nhttps://www.npmjs.com/package/${name}`, ...texts].join("\n\n");
}

/** The licence of each package that one of these files belongs to. */
export function thirdPartyNotices(files: string[]): string {
  const folders = files.flatMap(
    (file) => /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^.\\/][^\\/]*(?=[\\/])/.exec(file)?.[0] ?? [],
  );
  const packages = [...new Set([...new Set(folders)].map(packageNotice))].sort();
  const parts = ["probe contains the following work by others.", ...otherParts(), ...packages];
  return `${parts.join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}
