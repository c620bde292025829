import * as z from "zod";
import { type CommandOutline, completionScript, type FlagOutline, SHELLS } from "../../setup/completions.ts";
import { type Command, type CommandEntry, defineCommand } from "../command.ts";
import { type Parameter, spellingOf } from "../flags/parameters.ts";

function outlineFlag(parameter: Parameter): FlagOutline {
  const { short, description, kind, choices, hint } = parameter;
  const takes = choices ?? (["DIR", "FILE", "GLOB"].includes(hint ?? "") ? "path" : "text");
  return { name: spellingOf(parameter).slice(2), short, description, value: kind === "boolean" ? "none" : takes };
}

async function outlineCommand(name: string, { summary, load }: CommandEntry): Promise<CommandOutline> {
  const { parameters } = (await load()).command;
  return {
    name,
    description: summary,
    flags: parameters.filter(({ isPositional, hidden }) => !isPositional && !hidden).map(outlineFlag),
    words: parameters.find(({ isPositional }) => isPositional)?.choices ?? [],
  };
}

/** The table is handed in, because this command is one of its rows. */
export const completionsFor = (commands: Record<string, CommandEntry>): Command =>
  defineCommand({
    input: z.object({ shell: z.enum(SHELLS).describe("Which shell") }),
    positionals: ["shell"],
    async run(_workspace, { shell }) {
      const outlines = await Promise.all(Object.entries(commands).map(([name, entry]) => outlineCommand(name, entry)));
      return { shell, script: completionScript(shell, outlines) };
    },
    render: ({ script }) => script,
  });
