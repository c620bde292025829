import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { parseJson, removeJsonKey, setJson } from "../json-edit.ts";
import { readUserFile, writeUserFile } from "../user-file.ts";
import { type Client, entryIn } from "./types.ts";

interface JsonClient {
  name: string;
  title: string;
  file: string;
  serversKey: string;
  /** Its command, by which it is seen before it has any settings. */
  program?: string;
  /** What it needs in an entry besides the command and its arguments. */
  fields?: Record<string, string>;
}

/** A client that is set up by editing one JSON file. */
export function jsonFileClient({ name, title, file, serversKey, program, fields }: JsonClient): Client {
  const read = () => readUserFile(file) ?? "";
  const entry = () => entryIn(parseJson(read(), file), serversKey, file);
  const path = [serversKey, "probe"];
  return {
    name,
    title,
    file,
    entry,
    isPresent: () => existsSync(dirname(file)) || (program !== undefined && Bun.which(program) !== null),
    prepare: async () => entry() !== undefined,
    async register({ env = {}, ...launch }, undo) {
      const ours = { ...fields, ...launch };
      let text = entry() ? read() : setJson(read(), path, ours);
      for (const [key, value] of Object.entries(ours)) text = setJson(text, [...path, key], value);
      for (const [name, value] of Object.entries(env)) text = setJson(text, [...path, "env", name], value);
      writeUserFile(file, text, undo);
      return [];
    },
    async unregister() {
      if (!entry()) return false;
      writeUserFile(file, removeJsonKey(read(), path));
      return true;
    },
  };
}
