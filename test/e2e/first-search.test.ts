import { expect, test } from "bun:test";
import { project } from "../support/project.ts";

const FILES = {
  "src/retry.ts":
    "export class RetryPolicy {\n  /** Waits longer after each failure. */\n  delay(attempt: number) {\n    return 2 ** attempt;\n  }\n}\n",
  "docs/pets.md": "# Pets\n\n## Feeding\n\nGive the kitten milk twice a day.\n",
};

test("a first search needs no set-up and leaves git clean", async () => {
  const p = project(FILES, { git: true });
  const reply = await p.json(["search", "retry delay"]);
  expect(reply.results[0]).toMatchObject({ file: "src/retry.ts", symbol: "RetryPolicy.delay", start_line: 2 });
  expect(reply).toMatchObject({ refreshed: { added: 2 }, pending_embeddings: 0, warnings: [] });
  expect(p.git("status", "--porcelain")).toBe("");
});

test("a question that shares no word with its answer is found over MCP", async () => {
  await using server = await project(FILES).mcp();
  const reply = await server.json("probe_search", { query: "what should young cats drink" });
  expect(reply.results[0]).toMatchObject({ file: "docs/pets.md", header_path: "Pets > Feeding" });
});
