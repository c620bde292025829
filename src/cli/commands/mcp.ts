import * as z from "zod";
import { serve } from "../../mcp/server.ts";
import { defineCommand } from "../command.ts";

export const command = defineCommand({
  input: z.object({}),
  run: (workspace, { root }, task) => serve(root === undefined ? undefined : workspace.project().root, task),
  render: () => "",
});
