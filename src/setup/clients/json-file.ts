import { existsSync } from "node:fs";
import { dirname } from "node:path";
import * as z from "zod";
import { parseJson, removeEmptyObject, removeJsonKey, setJson } from "../json-edit.ts";
import { readUserFile, writeUserFile } from "../user-file.ts";
import { type Client, Entry, entryIn, type Launch } from "./types.ts";

export interface JsonClient extends Pick<Client, "name" | "title" | "files" | "instructions" | "subagent"> {
  /** Those of `files` that it reads here; none if it is not installed. By default, those whose folder exists. */
  inUse?(): string[];
  /** Default `mcpServers`. */
  serversKey?: string;
  /** The file is not for servers alone, so an empty list of them is taken out again. */
  holdsOtherSettings?: boolean;
  /** Its command, by which it is seen before it has any settings. */
  program?: string;
  /** What it needs in an entry besides the command and its arguments. */
  fields?: Record<string, string>;
  /** The same, where the user may choose another value. */
  defaults?: Record<string, unknown>;
  spelling?: keyof typeof SPELLINGS;
}

interface Spelling {
  schema: z.ZodType<Entry>;
  fieldsOf(launch: Launch): Record<string, unknown>;
  envKey: string;
}

const SPELLINGS = {
  usual: {
    // Cline's own `mcp add` puts the command one level down.
    schema: Entry.extend({ transport: Entry.optional().catch(undefined) }).transform((entry) => ({
      ...entry,
      ...entry.transport,
    })),
    fieldsOf: ({ command, args }) => ({ command, args }),
    envKey: "env",
  },
  "command list": {
    schema: z
      .looseObject({ command: z.array(z.string()).default([]), environment: Entry.shape.env })
      .transform(({ command: [command, ...args], environment, ...rest }) => ({
        ...rest,
        command,
        args,
        env: environment,
      })),
    fieldsOf: ({ command, args }) => ({ command: [command, ...args] }),
    envKey: "environment",
  },
} satisfies Record<string, Spelling>;

/** A client that is set up by editing JSON files. */
export function jsonFileClient(client: JsonClient): Client {
  const { name, title, files, instructions, subagent, program, serversKey = "mcpServers" } = client;
  const { schema, fieldsOf, envKey }: Spelling = SPELLINGS[client.spelling ?? "usual"];
  const inUse = client.inUse?.() ?? files.filter((file) => existsSync(dirname(file)));
  const [file = files[0], ...alsoIn] = inUse;
  const read = (file: string) => readUserFile(file) ?? "";
  const entryOf = (file: string) => entryIn(parseJson(read(file), file), serversKey, file, schema);
  const path = [serversKey, "probe"];

  function withEntry(file: string, launch: Launch): string {
    const earlier = entryOf(file);
    const ours = { ...client.fields, ...fieldsOf(launch) };
    const inner = earlier?.transport ? [...path, "transport"] : path;
    let text = earlier ? read(file) : setJson(read(file), path, { ...ours, ...client.defaults });
    for (const [key, value] of Object.entries(ours)) text = setJson(text, [...inner, key], value);
    for (const [name, value] of Object.entries(launch.env ?? {})) text = setJson(text, [...inner, envKey, name], value);
    return text;
  }

  function withoutEntry(file: string): string {
    const text = removeJsonKey(read(file), path);
    return client.holdsOtherSettings ? removeEmptyObject(text, [serversKey]) : text;
  }

  return {
    name,
    title,
    file,
    alsoIn,
    files,
    instructions,
    subagent,
    entry: () => entryOf(file),
    isPresent: () => inUse.length > 0 || (program !== undefined && Bun.which(program) !== null),
    prepare: async () => [file, ...alsoIn].map(entryOf)[0] !== undefined,
    async register(launch, undo) {
      for (const target of [file, ...alsoIn]) writeUserFile(target, withEntry(target, launch), undo);
      return [];
    },
    async unregister() {
      const holding = files.filter(entryOf);
      for (const target of holding) writeUserFile(target, withoutEntry(target));
      return holding.length > 0;
    },
  };
}
