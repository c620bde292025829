import * as z from "zod";
import { VERSION } from "../runtime/version.ts";
import { loadSettings } from "../settings/load.ts";
import { type Check, check, clientChecks, nativeChecks, pass, warn } from "../setup/checks.ts";
import { CODEX_FLAGS, codexArguments, codexOptions } from "../setup/clients/codex-flags.ts";
import { indexFinding, REBUILD } from "./doctor/check-index.ts";
import { providerChecks } from "./doctor/check-providers.ts";
import { teamStoreChecks } from "./doctor/check-team-store.ts";
import { defineOperation } from "./operation.ts";

function worstOf(checks: Check[], strict: boolean): Check["status"] {
  const has = (status: Check["status"]) => checks.some((found) => found.status === status);
  if (has("FAIL") || (strict && has("WARN"))) return "FAIL";
  return has("WARN") ? "WARN" : "PASS";
}

export const doctor = defineOperation({
  input: z.object({
    strict: z.boolean().default(false).describe("Fail on warnings too"),
    network: z.boolean().default(true).describe("Call no provider or team store, and download nothing"),
    ...codexArguments,
  }),
  async run(workspace, input, task) {
    const { root } = workspace.options;
    const settings = await check("Settings", "Correct that setting", () => {
      const { warnings } = loadSettings(root);
      return warnings.length > 0 ? warn(warnings.join(" "), "Correct or remove that setting") : pass("valid");
    });
    const checks = [...(await nativeChecks()), settings];
    if (settings.status !== "FAIL") {
      const inForce = loadSettings(root).settings;
      checks.push(...(await providerChecks(inForce, input.network, task)));
      checks.push(...(await teamStoreChecks(root, inForce, input.network)));
      checks.push(await check("Index", REBUILD, () => indexFinding(workspace, task)));
    }
    checks.push(...(await clientChecks(codexOptions(input))));
    return { status: worstOf(checks, input.strict), version: VERSION, cwd: process.cwd(), root, checks };
  },
  command: { flags: CODEX_FLAGS, failed: ({ status }) => status === "FAIL" },
});
