import { relative } from "node:path";
import { type Survey, survey } from "../../operations/init/survey.ts";
import { type init, initialize } from "../../operations/init.ts";
import { counted } from "../../runtime/wording.ts";
import { loadSettings } from "../../settings/load.ts";
import { isTerminal, STDOUT, write } from "../terminal/output.ts";
import { chooseProviders } from "../terminal/provider-prompts.ts";
import { oneLine, style, table } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

function renderSurvey({ keys, ollama }: Survey): string {
  return table([
    ["Keys", keys.map(({ variable }) => variable).join(", ") || "none found"],
    ["Ollama", ollama ? `at ${ollama.host}, with ${counted(ollama.models.length, "model")}` : "not found"],
  ]);
}

export const view: ViewOf<typeof init> = {
  async interact(workspace, input) {
    const { root } = workspace.project();
    const found = await survey();
    if (!input.json) write(STDOUT, `${renderSurvey(found)}\n\n`);
    const asks = !input.json && !input.provider && !input.llm && process.stdin.isTTY && isTerminal(STDOUT);
    const chosen = asks
      ? { ...(await chooseProviders(found, loadSettings(root).settings.providers)), force: true }
      : input;
    return initialize(root, chosen, found);
  },
  render({ file, outcome, providers }, { provider, llm }) {
    const path = oneLine(relative(process.cwd(), file));
    const heading =
      outcome === "unchanged"
        ? `${path} exists, and is unchanged`
        : `${outcome === "created" ? "Wrote" : "Updated"} ${path}`;
    const rows = providers.map(({ role, provider, notice }) => [
      `  ${role}`,
      oneLine(provider),
      style.yellow(notice ?? ""),
    ]);
    const hint = provider || llm ? [] : [style.dim("`probe init --provider NAME` chooses another provider")];
    return [heading, table(rows), ...hint].join("\n");
  },
};
