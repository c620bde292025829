import { mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { Workspace } from "../project/workspace.ts";
import { describeFailure } from "../runtime/cures.ts";
import { ProbeError } from "../runtime/errors.ts";
import { removeFolder } from "../runtime/remove-folder.ts";
import type { Task } from "../runtime/task.ts";
import { loadSettings } from "../settings/load.ts";
import { CODEX_FLAGS, codexArguments, codexOptions } from "../setup/clients/codex-flags.ts";
import { allClients } from "../setup/clients/index.ts";
import { index } from "./index.ts";
import { list } from "./list.ts";
import { defineOperation } from "./operation.ts";
import { search } from "./search.ts";

const SAMPLE = {
  "billing.md": "# Billing\n\nAn invoice is sent on the first day of each month. Refunds take five days.\n",
  "garden.md": "# Garden\n\nWater the tomatoes at dawn, and pull weeds after rain.\n",
  "upload.py": "def retry_with_backoff(attempt):\n    return 2 ** attempt\n",
};

interface SmokeReport {
  status: "PASS" | "FAIL";
  project_path: string;
  indexed_files: number;
  chunks: number;
  /** What was seen to work, in order. */
  passed: string[];
  search_result_count: number;
  expected_file: string | null;
  expected_file_matched: boolean;
  temp_project_kept: boolean;
  claude_ready: boolean | null;
  codex_ready: boolean | null;
  error: string;
}

/** Searches, and throws unless the expected file, if there is one, comes first. */
async function expectHit(workspace: Workspace, request: object, report: SmokeReport, task: Task): Promise<void> {
  const input = search.input.parse(request);
  const { results, warnings } = await search.run(workspace, input, task);
  report.search_result_count = results.length;
  report.expected_file_matched = results[0] !== undefined && results[0].file === report.expected_file;
  if (report.expected_file === null ? results.length > 0 : report.expected_file_matched) return;
  const wanted = report.expected_file ?? "anything";
  throw new ProbeError(`A ${input.mode} search for "${input.query}" did not find ${wanted}. ${warnings.join(" ")}`);
}

/** Gives a query that is known to find something. */
async function trySample(workspace: Workspace, report: SmokeReport, task: Task): Promise<string> {
  const step = async (name: string, query: string, mode: string, file: string) => {
    report.expected_file = file;
    await expectHit(workspace, { query, mode }, report, task);
    report.passed.push(name);
  };
  await step("search by keyword", "backoff", "keyword", "upload.py");
  if (loadSettings(null).settings.providers.embedding.name !== "none") {
    await step("search by meaning", "when do customers pay", "vector", "billing.md");
  }
  writeFileSync(join(report.project_path, "garden.md"), "# Garden\n\nThe greenhouse is locked at night.\n");
  await index.run(workspace, { full: false, embed: true }, task);
  await step("search after an edit", "greenhouse", "hybrid", "garden.md");
  return "backoff";
}

async function tryCurrent(workspace: Workspace, report: SmokeReport, task: Task): Promise<string> {
  const { files } = await list.run(workspace, { skipped: false }, task);
  const query = files.find((file) => "chunks" in file && file.chunks > 0)?.file;
  if (!query) throw new ProbeError("This project has nothing to search; see `probe list --skipped`");
  await expectHit(workspace, { query }, report, task);
  report.passed.push("search");
  return query;
}

export const smoke = defineOperation({
  input: z.object({
    current: z.boolean().default(false).describe("Use this project instead of a temporary one"),
    keep: z.boolean().default(false).describe("Keep the temporary project"),
    claude: z.boolean().default(false).describe("Also search through the server that Claude Code starts"),
    codex: z.boolean().default(false).describe("Also search through the server that Codex starts"),
    ...codexArguments,
  }),
  async run(given, input, task) {
    const { current, keep } = input;
    const root = current ? given.project().root : realpathSync(mkdtempSync(join(tmpdir(), "probe-smoke-")));
    const workspace = new Workspace({ root });
    const report: SmokeReport = {
      status: "PASS",
      project_path: root,
      indexed_files: 0,
      chunks: 0,
      passed: [],
      search_result_count: 0,
      expected_file: null,
      expected_file_matched: false,
      temp_project_kept: keep && !current,
      claude_ready: null,
      codex_ready: null,
      error: "",
    };
    try {
      if (!current) for (const [file, text] of Object.entries(SAMPLE)) writeFileSync(join(root, file), text);
      const indexed = await index.run(workspace, { full: false, embed: !current }, task);
      report.indexed_files = indexed.total_files;
      report.chunks = indexed.total_chunks;
      report.passed.push("index");
      const query = await (current ? tryCurrent : trySample)(workspace, report, task);
      for (const client of allClients(codexOptions(input))) {
        if ((client.name !== "claude" && client.name !== "codex") || !input[client.name]) continue;
        report[`${client.name}_ready`] = false;
        await (await import("./smoke/client.ts")).searchAsClient(client, root, query);
        report[`${client.name}_ready`] = true;
        report.passed.push(`search as ${client.title}`);
      }
    } catch (error) {
      task.signal?.throwIfAborted();
      report.status = "FAIL";
      report.error = describeFailure(error).trim();
    } finally {
      workspace.close();
      if (!current && !keep) removeFolder(root);
    }
    return report;
  },
  command: { flags: CODEX_FLAGS, failed: ({ status }) => status === "FAIL" },
});
