import * as z from "zod";
import { REFERENCE_KINDS } from "../navigate/kinds.ts";
import { findReferences } from "../navigate/references.ts";
import { limit, navigate, PLACE_KEYS, REQUIRED_NAME, SUBJECT_FLAGS, subject } from "./navigation.ts";
import { defineOperation, listOf, READ_ONLY } from "./operation.ts";

const input = subject.extend({ kinds: listOf(z.enum(REFERENCE_KINDS)), limit: limit(100) });

export const references = defineOperation({
  input,
  run: (workspace, input, task) =>
    navigate(workspace, input, task, (sources, question) =>
      findReferences(sources, question, input.limit, input.kinds),
    ),
  command: {
    input: input.omit(PLACE_KEYS).extend(REQUIRED_NAME),
    positionals: ["symbol"],
    flags: { ...SUBJECT_FLAGS, kinds: { name: "kind", description: "Only uses of this kind" } },
  },
  tool: {
    description:
      "Where a symbol is used, without comments or strings. Resolved by name and scope, not type; guesses are marked uncertain.",
    annotations: READ_ONLY,
  },
});
