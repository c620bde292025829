import * as z from "zod";
import type { Undo } from "../undo.ts";
import { malformed } from "../user-file.ts";

/** How a client starts probe's server. */
export interface Launch {
  command: string;
  args: string[];
  env?: Record<string, string>;
}

const Entry = z.looseObject({
  command: z.string().optional(),
  args: z.array(z.string()).optional(),
  env: z.record(z.string(), z.unknown()).optional(),
});

/** probe's entry in a client's settings, with whatever the user added to it. */
export type Entry = z.infer<typeof Entry>;

/** A program that uses MCP servers. */
export interface Client {
  name: string;
  title: string;
  /** Where its servers are listed. */
  file: string;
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

export function entryIn(settings: unknown, serversKey: string, file: string): Entry | undefined {
  const schema = z.object({ [serversKey]: z.object({ probe: Entry.optional() }).optional() });
  const { data, error } = schema.safeParse(settings);
  if (data) return data[serversKey]?.probe;
  throw malformed(file, `${error.issues[0]?.path.join(".") || "the top level"} has the wrong type`);
}
