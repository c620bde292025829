/** Fits the weights that ranking ships with, and prints them with their scores on what was left out. */

import { join, resolve } from "node:path";
import { fitConfidence, leaveCorporaOut, samplesOf } from "./fit/confidence.ts";
import { type Case, caseOf, fitReports, leaveRepositoriesOut } from "./fit/reports.ts";
import { issueSet } from "./relevance/issues.ts";

const [what, ...folders] = process.argv.slice(2);
const [sets, corpora] = folders.map((folder) => resolve(folder));
if ((what !== "reports" && what !== "confidence") || !sets || !corpora) {
  console.error("Usage: scripts/run bench/fit reports|confidence SETS_FOLDER CORPORA_FOLDER");
  process.exit(2);
}
Object.assign(process.env, {
  XDG_CONFIG_HOME: join(corpora, "no-settings"),
  PROBE_BACKGROUND: "0",
  PROBE_REFRESH_TTL: "-1",
});

if (what === "reports") {
  const cases: Case[] = [];
  for (const issue of await issueSet({ sets, corpora }, false)) cases.push(await caseOf(issue, "hybrid"));
  console.log(leaveRepositoriesOut(cases));
  console.log(fitReports(cases));
} else {
  const samples = await samplesOf({ sets, corpora });
  console.log(leaveCorporaOut(samples));
  console.log(fitConfidence(samples));
}
