import * as z from "zod";
import { ingest, ingestFile, sourceArgument } from "../../operations/ingest.ts";
import { counted } from "../../runtime/wording.ts";
import { metadataSchema } from "../../settings/schema.ts";
import { defineCommand } from "../command.ts";
import { pairsFlag, readPairs } from "../flags/pairs.ts";
import { oneLine } from "../terminal/style.ts";

export const command = defineCommand({
  input: ingest.input.pick({ format: true }).extend({
    file: z.string().min(1).describe("A file in any format that probe reads, or - for standard input"),
    source: sourceArgument
      .optional()
      .describe("Its id, such as a URL; the same id replaces (default: the file's path)"),
    meta: pairsFlag.describe("Metadata for filters; a repeated key, or one that starts with list:, makes a list"),
  }),
  positionals: ["file"],
  flags: {
    source: { hint: "ID" },
    meta: { hint: "KEY=VALUE", keepCommas: true },
    format: { description: "How to read it (default: by its name, else its look)" },
  },
  run(workspace, { file, source, format, meta }, task) {
    const entries = readPairs(meta).map(([key, values]) => {
      if (key.startsWith("list:")) return [key, values.flatMap((value) => value.split(","))];
      return [key, values.length > 1 ? values : values[0]];
    });
    return ingestFile(
      workspace,
      file,
      { source, format, metadata: metadataSchema.parse(Object.fromEntries(entries)) },
      task,
    );
  },
  render: ({ source, replaced, chunks_created }) =>
    `${replaced ? "Replaced" : "Ingested"} ${oneLine(source)} (${counted(chunks_created, "chunk")})`,
});
