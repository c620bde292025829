import * as z from "zod";
import { CLIENT_NAMES } from "./index.ts";

export const clientArgument = z
  .array(z.enum(CLIENT_NAMES))
  .default([])
  .describe("Which agent (default claude); both is claude and codex");
