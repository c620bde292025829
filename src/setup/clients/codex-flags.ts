import * as z from "zod";
import type { CodexOptions } from "./codex.ts";

export const codexArguments = {
  codex_home: z.string().min(1).optional().describe("Codex's folder (default: CODEX_HOME, or ~/.codex)"),
  codex_bin: z.string().min(1).optional().describe("The codex program (default: found on PATH)"),
};

export function codexOptions(input: { codex_home?: string; codex_bin?: string }): CodexOptions {
  return { home: input.codex_home, program: input.codex_bin };
}

export const CODEX_FLAGS = { codex_home: { hint: "DIR" }, codex_bin: { hint: "FILE" } };
