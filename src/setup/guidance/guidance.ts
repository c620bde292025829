/** What tells an agent to use probe: a block in its file of instructions, and a search subagent. Neither is written unasked. */
import { existsSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import instructions from "../../../plugin/instructions.md" with { type: "text" };
import type { Asker } from "../../runtime/asker.ts";
import { ProbeError } from "../../runtime/errors.ts";
import type { Client } from "../clients/types.ts";
import type { Undo } from "../undo.ts";
import { assertInProject, readUserFile, removeUserFile, writeUserFile } from "../user-file.ts";
import { hasBlock, withBlock, withoutBlock } from "./block.ts";
import { keyOf, readLedger, writeLedger } from "./ledger.ts";
import { isUnedited, subagentFile, subagentText } from "./subagent.ts";

export const KINDS = ["instructions", "subagent"] as const;
type Kind = (typeof KINDS)[number];

/** The user's word on each kind. Where there is none, they are asked, and what they took earlier is kept up to date. */
export type Wishes = Record<Kind, boolean | undefined>;

export interface Guidance {
  kind: Kind;
  client: Client;
  file: string;
  /** Whether probe's text, of whatever version, is there already. */
  isThere: boolean;
}

/** A character for each byte, so that the user's text comes back the same in any encoding. */
const BYTES = "latin1";
const BODY = Buffer.from(instructions).toString(BYTES);

const QUESTIONS: Record<Kind, string> = {
  instructions: "Add a short marked block on when to use probe to",
  subagent: "Add a search subagent that uses probe, as",
};

/** Some clients read only the first of these that exists, so a new AGENTS.md could hide a CLAUDE.md. */
function projectFile(root: string): string {
  const usual = join(root, "AGENTS.md");
  return [usual, join(root, "CLAUDE.md")].find(existsSync) ?? usual;
}

/** Throws if the client cannot have it. */
function locate(kind: Kind, client: Client, root: string | null): Guidance | undefined {
  if (kind === "subagent") {
    if (!client.subagent) return undefined;
    const file = subagentFile(client.subagent);
    const text = readUserFile(file);
    if (text === undefined || isUnedited(text)) return { kind, client, file, isThere: text !== undefined };
    throw new ProbeError(`${file} has text of your own; delete it to get probe's subagent`);
  }
  let file = client.instructions;
  if (file === "project") {
    if (!root) throw new ProbeError(`${client.title} reads instructions from a project; run this in one to add them`);
    file = projectFile(root);
    assertInProject(file, root);
  }
  if (file === undefined) return undefined;
  const text = readUserFile(file, BYTES);
  // This is what could fail later.
  withBlock(text, BODY, file);
  return { kind, client, file, isThere: hasBlock(text, file) };
}

/** Decides what to write, and changes nothing. What stands in the way of one file is a note, and stops nothing else. */
export async function planGuidance(
  clients: Client[],
  wishes: Wishes,
  root: string | null,
  asker: Asker | undefined,
): Promise<{ planned: Guidance[]; notes: string[] }> {
  const [planned, notes, unasked]: [Guidance[], string[], string[]] = [[], [], []];
  for (const kind of KINDS.filter((kind) => wishes[kind] !== false)) {
    const places = clients.flatMap((client) => {
      try {
        const place = locate(kind, client, root);
        if (!place && wishes[kind]) notes.push(`${client.title} has no place for probe's ${kind}.`);
        return place ?? [];
      } catch (error) {
        if (!(error instanceof ProbeError)) throw error;
        if (wishes[kind] || asker) notes.push(`No ${kind} written: ${error.message}.`);
        return [];
      }
    });
    const files = [...new Set(places.filter(({ isThere }) => !isThere).map(({ file }) => file))];
    const isWanted =
      wishes[kind] ?? (files.length > 0 && (await asker?.confirm(`${QUESTIONS[kind]} ${files.join(", ")}?`, false)));
    if (isWanted === undefined) unasked.push(`--${kind}`);
    planned.push(...places.filter(({ isThere }) => isThere || isWanted));
  }
  if (unasked.length > 0)
    notes.push(
      `Agents tend to ignore a tool that nothing tells them about; add ${unasked.join(" and ")} to tell them.`,
    );
  return { planned, notes };
}

export function writeGuidance({ kind, client, file }: Guidance, undo: Undo): void {
  if (kind === "subagent") {
    if (client.subagent) writeUserFile(file, subagentText(client.subagent), undo);
    return;
  }
  writeUserFile(file, withBlock(readUserFile(file, BYTES), BODY, file), undo, { encoding: BYTES, newMode: 0o644 });
  const others = readLedger().filter((row) => row.file !== file || row.client !== keyOf(client));
  writeLedger([...others, { file, client: keyOf(client) }], undo);
}

export function mayHaveGuidance(client: Client): boolean {
  const hasSubagent = client.subagent !== undefined && existsSync(subagentFile(client.subagent));
  return hasSubagent || readLedger().some((row) => row.client === keyOf(client));
}

function removeBlocks(client: Client): string[] {
  const ledger = readLedger();
  const others = ledger.filter((row) => row.client !== keyOf(client));
  const usual = client.instructions === "project" ? undefined : client.instructions;
  const own = [usual ?? [], ledger.filter((row) => !others.includes(row)).map(({ file }) => file)].flat();
  // People link one file of instructions into each client's folder.
  const isShared = (file: string) =>
    others.some((row) => existsSync(row.file) && realpathSync(row.file) === realpathSync(file));
  const cleared = [...new Set(own)].filter((file) => {
    const text = readUserFile(file, BYTES);
    if (text === undefined || !hasBlock(text, file) || isShared(file)) return false;
    const rest = withoutBlock(text, file);
    if (rest === undefined) removeUserFile(file);
    else writeUserFile(file, rest, [], { encoding: BYTES });
    return true;
  });
  if (others.length < ledger.length) writeLedger(others);
  return cleared;
}

/** Gives the files that it was taken out of, and those that stay because the user edited them. */
export function removeGuidance(client: Client): { removed: string[]; kept: string[] } {
  const removed = removeBlocks(client);
  const file = client.subagent && subagentFile(client.subagent);
  const text = file && readUserFile(file);
  if (!file || text === undefined) return { removed, kept: [] };
  if (!isUnedited(text)) return { removed, kept: [file] };
  rmSync(file);
  return { removed: [...removed, file], kept: [] };
}
