import * as z from "zod";
import { REFERENCE_KINDS } from "../navigate/kinds.ts";
import { findReferences } from "../navigate/references.ts";
import { limit, navigate, PLACE_KEYS, REQUIRED_NAME, SUBJECT_FLAGS, subject } from "./navigation.ts";
import { defineOperation, listOf, READ_ONLY } from "./operation.ts";
import { referencesText } from "./text/navigation.ts";

const input = subject.extend({
  kinds: listOf(z.enum(REFERENCE_KINDS)),
  paths: listOf(z.string().min(1)),
  exclude: listOf(z.string().min(1)),
  limit: limit(100),
  all: z.boolean().optional(),
});

export const references = defineOperation({
  input,
  run: (workspace, input, task) =>
    navigate(workspace, input, task, (sources, question) =>
      findReferences(sources, question, input.limit, input.kinds, input.all),
    ),
  command: {
    input: input.omit(PLACE_KEYS).extend(REQUIRED_NAME),
    positionals: ["symbol"],
    flags: {
      ...SUBJECT_FLAGS,
      kinds: { name: "kind", description: "Only uses of this kind" },
      paths: {
        name: "path",
        hint: "GLOB",
        description: "Only uses in these folders, files or globs",
      },
      exclude: { hint: "GLOB", description: "No uses in these folders, files or globs" },
      all: { description: "List every reference, however many are uncertain, and name every file in warnings" },
    },
  },
  tool: {
    description: "Where a symbol is used. Guesses are marked uncertain.",
    annotations: READ_ONLY,
    text: referencesText,
    forTheRest: "narrow the paths or the kinds",
  },
});
