import { ask } from "../../operations/ask.ts";
import { loadSettings } from "../../settings/load.ts";
import { defineTool } from "../tool.ts";

export const askTool = defineTool({
  ...ask,
  name: "probe_ask",
  description:
    "Have the user's language model answer a question from the project's passages, with cited sources. Slower than probe_search.",
  annotations: { readOnlyHint: true, openWorldHint: true },
  isListed({ options }) {
    try {
      return loadSettings(options.root).settings.providers.llm.name !== "none";
    } catch {
      // The other tools must still be listed, and any of them reports what is wrong with the settings.
      return false;
    }
  },
});
