import { type ArgDef, renderUsage } from "citty";
import { VERSION } from "../runtime/version.ts";
import { COMMANDS } from "./commands.ts";
import { EXAMPLES } from "./examples.ts";
import { type Parameter, spellingOf } from "./flags/parameters.ts";
import { STDOUT } from "./terminal/output.ts";
import { hasColor, style } from "./terminal/style.ts";

function argumentOf(parameter: Parameter): [string, ArgDef] {
  const { name, description, isRequired: required, choices, short, kind } = parameter;
  const valueHint =
    parameter.hint ?? choices?.join("|") ?? { number: "N", json: "JSON", string: "TEXT", boolean: "" }[kind];
  if (parameter.isPositional)
    return [
      name,
      { type: "positional", description: choices ? `${description}: ${choices.join(", ")}` : description, required },
    ];
  if (kind === "boolean") return [spellingOf(parameter).slice(2), { type: "boolean", description, alias: short }];
  return [name, { type: "string", description, alias: short, valueHint, required }];
}

function tidy(usage: string): string {
  return `${(hasColor(STDOUT) ? usage : Bun.stripANSI(usage)).replace(/ +$/gm, "").trimEnd()}\n`;
}

export async function commandHelp(name: string, description: string, parameters: Parameter[]): Promise<string> {
  const args = Object.fromEntries(parameters.filter(({ hidden }) => !hidden).map(argumentOf));
  const usage = await renderUsage({ meta: { name, description }, args }, { meta: { name: "probe" } });
  const examples = (EXAMPLES[name] ?? []).map(([line, purpose]) => `  ${style.dim(`# ${purpose}`)}\n  ${line}`);
  return tidy([usage.trimEnd(), style.bold("EXAMPLES"), ...examples].join("\n\n"));
}

export async function generalHelp(): Promise<string> {
  const subCommands = Object.fromEntries(
    Object.entries(COMMANDS).map(([name, { summary }]) => [name, { meta: { description: summary } }]),
  );
  const meta = { name: "probe", version: VERSION, description: "Search a project's code, docs, PDFs and git history" };
  const usage = await renderUsage({ meta, subCommands });
  return tidy(usage.replace(Object.keys(COMMANDS).join("|"), "<command> [OPTIONS]"));
}
