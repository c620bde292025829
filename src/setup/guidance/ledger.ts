/**
 * Which clients each file of instructions was written for. Two clients may read one file, whose block must stay until
 * both are uninstalled, and a project's file must be found again from any folder.
 */
import { rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { Client } from "../clients/types.ts";
import { dataFolder } from "../data-folder.ts";
import type { Undo } from "../undo.ts";
import { readUserFile, writeUserFile } from "../user-file.ts";

const Ledger = z.array(z.object({ file: z.string(), client: z.string() }));
export type Ledger = z.output<typeof Ledger>;

const ledgerFile = () => join(dataFolder(), "instructions.json");

/** Its name would not tell two homes of Codex apart. */
export const keyOf = (client: Client) => client.files[0];

export function readLedger(): Ledger {
  try {
    return Ledger.parse(JSON.parse(readUserFile(ledgerFile()) ?? "[]"));
  } catch {
    // Without it, each client's usual file is still found.
    return [];
  }
}

export function writeLedger(ledger: Ledger, undo?: Undo): void {
  if (ledger.length === 0) rmSync(ledgerFile(), { force: true });
  else writeUserFile(ledgerFile(), `${JSON.stringify(ledger, null, 2)}\n`, undo);
}
