import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Asker } from "../runtime/asker.ts";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { UsageError } from "../runtime/errors.ts";
import { homeFolder } from "../runtime/folders.ts";
import { SKILLS } from "./skill-texts.ts";
import { assertInProject, readUserFile } from "./user-file.ts";

export interface SkillsRequest {
  action: "install" | "uninstall";
  client: "claude" | "codex" | "all";
  /** Whether they are the user's, in every project, rather than those of the project at `root`. */
  global: boolean;
  root: string | null;
  force: boolean;
}

type Outcome = "installed" | "updated" | "unchanged" | "removed" | "absent" | "kept";

export interface SkillsReport {
  skills: { name: string; file: string; outcome: Outcome }[];
  warnings: string[];
}

/** Holds the digest of the text that probe wrote, which tells an older version's skill from one that was edited. */
const RECEIPT = ".probe-sha256";

/** git may have changed the line ends of a skill that was committed. */
const digestOf = (text: string) => Bun.SHA256.hash(text.replaceAll("\r\n", "\n"), "hex");

function skillsFolders({ client, global, root }: SkillsRequest): string[] {
  const base = global ? homeFolder() : root;
  if (base === null) throw new UsageError("No project here; run this in one, or add --global");
  const claude = join((global && process.env.CLAUDE_CONFIG_DIR) || join(base, ".claude"), "skills");
  const codex = join(base, ".agents/skills");
  return { claude: [claude], codex: [codex], all: [claude, codex] }[client];
}

async function decide(file: string, text: string, { action, force }: SkillsRequest, asker?: Asker): Promise<Outcome> {
  const current = readUserFile(file);
  if (current === undefined) return action === "install" ? "installed" : "absent";
  const receipt = readUserFile(join(dirname(file), RECEIPT))?.trim();
  const isCurrent = digestOf(current) === digestOf(text);
  const isUnedited = isCurrent || digestOf(current) === receipt;
  const allowed = async (verb: string) =>
    isUnedited || force || (await asker?.confirm(`${file} has text of your own. ${verb} it?`, false));
  if (action === "install") return isCurrent ? "unchanged" : (await allowed("Replace")) ? "updated" : "kept";
  // Without a receipt it is someone else's skill of the same name.
  if (!isCurrent && receipt === undefined) return "absent";
  return (await allowed("Delete")) ? "removed" : "kept";
}

export async function changeSkills(request: SkillsRequest, asker?: Asker): Promise<SkillsReport> {
  const plan = [];
  for (const parent of skillsFolders(request)) {
    for (const [name, text] of Object.entries(SKILLS)) {
      const file = join(parent, name, "SKILL.md");
      if (!request.global && request.root) assertInProject(dirname(file), request.root);
      plan.push({ name, text, file, outcome: await decide(file, text, request, asker) });
    }
  }
  for (const { text, file, outcome } of plan) {
    const folder = dirname(file);
    if (outcome === "removed") {
      for (const path of [file, join(folder, RECEIPT)]) rmSync(path, { force: true });
      if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
    } else if (outcome === "installed" || outcome === "updated") {
      writeAtomically(file, text);
      writeAtomically(join(folder, RECEIPT), `${digestOf(text)}\n`);
    }
  }
  return {
    skills: plan.map(({ name, file, outcome }) => ({ name, file, outcome })),
    warnings: plan
      .filter(({ outcome }) => outcome === "kept")
      .map(({ file }) => `Kept ${file}, which has text of your own; --force overrides that`),
  };
}
