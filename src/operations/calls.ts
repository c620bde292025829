import * as z from "zod";
import { findCalls } from "../navigate/calls.ts";
import { limit, navigate, PLACE_KEYS, REQUIRED_NAME, SUBJECT_FLAGS, subject } from "./navigation.ts";
import { defineOperation, READ_ONLY } from "./operation.ts";
import { callsText } from "./text/navigation.ts";

const MOST_DEPTH = 10;

const input = subject.extend({ depth: z.int().min(1).max(MOST_DEPTH).default(2), limit: limit(50) });

export const calls = defineOperation({
  input,
  run: (workspace, input, task) =>
    navigate(workspace, input, task, (sources, question) => findCalls(sources, question, input.depth, input.limit)),
  command: {
    input: input.omit(PLACE_KEYS).extend(REQUIRED_NAME),
    positionals: ["symbol"],
    flags: {
      ...SUBJECT_FLAGS,
      depth: { description: "Follow calls this many steps" },
      limit: { description: "At most this many callers, and as many callees" },
    },
  },
  tool: {
    description: "A function's callers and callees, as trees.",
    annotations: READ_ONLY,
    text: callsText,
    forTheRest: "lower the depth, and ask about the functions at its ends",
  },
});
