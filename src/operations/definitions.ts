import * as z from "zod";
import { findDefinitions } from "../navigate/definitions.ts";
import { limit, navigate, PLACE_KEYS, REQUIRED_NAME, SUBJECT_FLAGS, subject } from "./navigation.ts";
import { defineOperation, READ_ONLY } from "./operation.ts";
import { definitionsText } from "./text/navigation.ts";

const input = subject.extend({ limit: limit(20), body: z.boolean().optional() });

export const definitions = defineOperation({
  input,
  run: (workspace, input, task) =>
    navigate(workspace, input, task, (sources, question) =>
      findDefinitions(sources, question, input.limit, input.body),
    ),
  command: {
    input: input.omit(PLACE_KEYS).extend(REQUIRED_NAME),
    positionals: ["symbol"],
    flags: { ...SUBJECT_FLAGS, body: { description: "Show each definition whole" } },
  },
  tool: {
    description: "A symbol's definition: place, signature, doc, and optionally body.",
    annotations: READ_ONLY,
    text: definitionsText,
    forTheRest: "qualify the name, or read its lines with probe_read",
  },
});
