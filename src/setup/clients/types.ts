import * as z from "zod";
import type { Undo } from "../undo.ts";
import { malformed } from "../user-file.ts";

/** How a client starts probe's server. */
export interface Launch {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

export const Entry = z.looseObject({
  command: z.string().optional(),
  args: z.array(z.string()).optional(),
  env: z.record(z.string(), z.unknown()).optional(),
});

/** probe's entry in a client's settings, with whatever the user added to it. */
export type Entry = z.infer<typeof Entry>;

/** Where a client looks for subagents, and what it needs in one besides a name, a description and a prompt. */
export interface SubagentFormat {
  folder: string;
  /** `toml` is TOML. Any other is a prompt under YAML front matter. */
  extension: string;
  fields: Record<string, unknown>;
}

/** A program that uses MCP servers. */
export interface Client {
  name: string;
  title: string;
  /** Where its servers are listed. */
  file: string;
  /** More such files that are written, where two builds of it may be installed. */
  alsoIn?: string[];
  /** Every file in which some build of it lists its servers, the usual one first. */
  files: [string, ...string[]];
  /** The file of instructions that it reads in every project, or "project" if it reads only a project's own. */
  instructions?: string;
  subagent?: SubagentFormat;
  isPresent(): boolean;
  /** Only reads, and throws if the file is malformed. */
  entry(): Entry | undefined;
  /** Whether probe is registered. Throws whatever would stop `register`, so that it is known before any change. */
  prepare(options: { dryRun: boolean }): Promise<boolean>;
  /** Gives what the user should know afterwards. */
  register(launch: Launch, undo: Undo): Promise<string[]>;
  /** Whether there was anything to remove. */
  unregister(): Promise<boolean>;
  /** Runs its command-line program, for the clients that have one. */
  run?(args: string[]): Promise<{ ok: boolean; output: string }>;
}

export function entryIn(
  settings: unknown,
  serversKey: string,
  file: string,
  entry: z.ZodType<Entry> = Entry,
): Entry | undefined {
  const schema = z.object({ [serversKey]: z.object({ probe: entry.optional() }).optional() });
  const { data, error } = schema.safeParse(settings);
  if (data) return data[serversKey]?.probe;
  throw malformed(file, `${error.issues[0]?.path.join(".") || "the top level"} has the wrong type`);
}
