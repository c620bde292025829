import { read } from "../../operations/read.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const readTool = defineTool({
  ...read,
  name: "probe_read",
  description: "Read an indexed file or part of it. PDF and DOCX come as Markdown.",
  annotations: READ_ONLY,
  blocks: ({ content, next, end_line, total_lines }) =>
    next
      ? [
          content,
          `Cut at line ${end_line} of ${total_lines} to fit one reply. For the rest, call again with ${JSON.stringify(next)}`,
        ]
      : [content],
});
