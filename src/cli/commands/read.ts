import * as z from "zod";
import { read } from "../../operations/read.ts";
import { defineCommand } from "../command.ts";
import { harmless } from "../terminal/style.ts";

export const command = defineCommand({
  input: read.input.pick({ file_path: true, page: true, project: true }).extend({
    lines: z
      .string()
      .regex(/^([1-9]\d*)?([:-]([1-9]\d*)?)?$/, "must look like 10:40, 10: or :40")
      .optional()
      .describe("Only these lines"),
  }),
  positionals: ["file_path"],
  flags: { file_path: { name: "file" }, lines: { hint: "A:B" }, project: { hint: "NAME" } },
  run(workspace, { lines = "", ...input }, task) {
    const [first, last = first] = lines.split(/[:-]/);
    const range = { line_start: Number(first) || undefined, line_end: Number(last) || undefined };
    return read.run(workspace, { ...input, ...range, context_lines: 0, offset: 0 }, task);
  },
  render: ({ content }) => harmless(content),
});
