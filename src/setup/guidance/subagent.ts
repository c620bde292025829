/** The search subagent, in each client's format. Its last line holds a digest of the rest, which shows an edit. */
import { join } from "node:path";
import { stringify as toToml } from "smol-toml";
import { parse, stringify as toYaml } from "yaml";
import * as z from "zod";
import source from "../../../plugin/agents/probe-search.md" with { type: "text" };
import type { SubagentFormat } from "../clients/types.ts";

const [, frontMatter = "", prompt = ""] = source.replaceAll("\r\n", "\n").split(/^---\n/m);
const { name, description } = z.object({ name: z.string(), description: z.string() }).parse(parse(frontMatter));

const RECEIPT =
  /^(?:<!--|#) Written by `probe install`, which leaves it alone once edited: (\w+)(?: -->)?\r?\n?$(?![\s\S])/m;

/** git may have changed the line ends of a file among the user's dotfiles. */
const digestOf = (text: string) => Bun.SHA256.hash(text.replaceAll("\r\n", "\n"), "hex").slice(0, 16);

export function subagentFile({ folder, extension }: SubagentFormat): string {
  return join(folder, `${name}.${extension}`);
}

export function subagentText({ extension, fields }: SubagentFormat): string {
  const head = { name, description, ...fields };
  const isToml = extension === "toml";
  const text = isToml
    ? `${toToml({ ...head, developer_instructions: prompt.trim() })}\n`
    : `---\n${toYaml(head, { lineWidth: 0 })}---\n${prompt}\n`;
  const receipt = `Written by \`probe install\`, which leaves it alone once edited: ${digestOf(text)}`;
  return `${text}${isToml ? `# ${receipt}` : `<!-- ${receipt} -->`}\n`;
}

/** Whether this or an earlier version of probe wrote the text, and nobody has changed it. */
export function isUnedited(text: string): boolean {
  const receipt = RECEIPT.exec(text);
  return receipt !== null && receipt[1] === digestOf(text.slice(0, receipt.index));
}
