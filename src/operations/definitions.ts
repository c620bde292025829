import { findDefinitions } from "../navigate/definitions.ts";
import { limit, navigate, PLACE_KEYS, REQUIRED_NAME, SUBJECT_FLAGS, subject } from "./navigation.ts";
import { defineOperation, READ_ONLY } from "./operation.ts";

const input = subject.extend({ limit: limit(20) });

export const definitions = defineOperation({
  input,
  run: (workspace, input, task) =>
    navigate(workspace, input, task, (sources, question) => findDefinitions(sources, question, input.limit)),
  command: {
    input: input.omit(PLACE_KEYS).extend(REQUIRED_NAME),
    positionals: ["symbol"],
    flags: SUBJECT_FLAGS,
  },
  tool: {
    description: "Where a symbol is defined, with its signature and doc comment.",
    annotations: READ_ONLY,
  },
});
