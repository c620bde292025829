import * as z from "zod";
import { REPLY_FORMS } from "../mcp/reply.ts";
import { serve } from "../mcp/server.ts";
import { defineOperation } from "../operations/operation.ts";
import { commandOf } from "./command.ts";

export const mcpCommand = commandOf(
  defineOperation({
    input: z.object({
      replies: z.enum(REPLY_FORMS).default("json").describe("Text has numbered lines, and takes fewer tokens"),
    }),
    run: (workspace, flags, task) =>
      serve(workspace.options.isRootNamed ? workspace.project().root : undefined, flags.replies, task),
  }),
);
