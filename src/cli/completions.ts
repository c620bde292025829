import * as z from "zod";
import { defineOperation, type ResultOf } from "../operations/operation.ts";
import { type CommandOutline, completionScript, type FlagOutline, SHELLS } from "../setup/completions.ts";
import { type Command, type CommandEntry, commandOf } from "./command.ts";
import { type Parameter, spellingOf } from "./flags/parameters.ts";

function outlineFlag(parameter: Parameter): FlagOutline {
  const { short, description, kind, choices, hint } = parameter;
  const takes = choices ?? (["DIR", "FILE", "GLOB"].includes(hint ?? "") ? "path" : "text");
  return { name: spellingOf(parameter).slice(2), short, description, value: kind === "boolean" ? "none" : takes };
}

async function outlineCommand(name: string, { summary, load }: CommandEntry): Promise<CommandOutline> {
  const { parameters } = await load();
  return {
    name,
    description: summary,
    flags: parameters.filter(({ isPositional, hidden }) => !isPositional && !hidden).map(outlineFlag),
    words: parameters.find(({ isPositional }) => isPositional)?.choices ?? [],
  };
}

/** The table is handed in, because this command is one of its rows. */
export function completionsFor(commands: Record<string, CommandEntry>): Command {
  const completions = defineOperation({
    input: z.object({ shell: z.enum(SHELLS).describe("Which shell") }),
    async run(_workspace, { shell }) {
      const outlines = await Promise.all(Object.entries(commands).map(([name, entry]) => outlineCommand(name, entry)));
      return { shell, script: completionScript(shell, outlines) };
    },
    command: { positionals: ["shell"] },
  });
  return commandOf(completions, { render: ({ script }: ResultOf<typeof completions>) => script });
}
