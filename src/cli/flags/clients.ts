import * as z from "zod";
import { CLIENT_NAMES } from "../../setup/clients/index.ts";

export const clientArgument = z
  .array(z.enum(CLIENT_NAMES))
  .default([])
  .describe("Which agent (default claude); both is claude and codex");

export const CODEX_FLAGS = { codex_home: { hint: "DIR" }, codex_bin: { hint: "FILE" } };
