import * as z from "zod";
import { serve } from "../mcp/server.ts";
import { commandOf } from "./command.ts";

export const mcpCommand = commandOf({
  input: z.object({}),
  run: (workspace, _, task) => serve(workspace.options.isRootNamed ? workspace.project().root : undefined, task),
});
