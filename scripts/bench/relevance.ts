/** Scores the real search path, with default settings, on the public retrieval sets. docs/benchmarks.md has the method. */
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import * as z from "zod";
import { issueTable, runIssue } from "./relevance/issue-scores.ts";
import { issueSet } from "./relevance/issues.ts";
import { bands, breakdown, worst } from "./relevance/report.ts";
import { MODES, type Outcome, runCorpus } from "./relevance/run.ts";
import { SETS } from "./relevance/sets.ts";
import { tokenEconomy } from "./relevance/tokens.ts";
import { ablation, type Case, gatherCases, leaveOneOut } from "./relevance/weights.ts";

const NAMES = [...Object.keys(SETS), "issues"];
const USAGE = `Usage: scripts/run bench/relevance SETS_FOLDER CORPORA_FOLDER [OPTIONS]
  --sets ${NAMES.join(",")}
  --modes ${MODES.join(",")}   (default: hybrid,keyword)
  --worst N      Show the N worst queries of each set with their hits
  --only A,B     Of the issues, only these repositories
  --bands        How often the first hit is right, by its score
  --tokens       Compare the tokens until a right hit with ripgrep's
  --ablate       What each weight is worth, instead of the scores
  --leave-out    Check the weights by leaving repositories out, instead of the scores`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sets: { type: "string", default: NAMES.join(",") },
    modes: { type: "string", default: "hybrid,keyword" },
    worst: { type: "string" },
    only: { type: "string" },
    bands: { type: "boolean" },
    tokens: { type: "boolean" },
    ablate: { type: "boolean" },
    "leave-out": { type: "boolean" },
  },
});
const [sets, corpora] = positionals.map((folder) => resolve(folder));
const modes = z.array(z.enum(MODES)).safeParse(values.modes.split(",")).data;
const names = values.sets.split(",");
if (!sets || !corpora || !modes || names.some((name) => !NAMES.includes(name))) {
  console.error(USAGE);
  process.exit(2);
}

// The user's own settings must not count, and nothing may embed behind the measurement.
Object.assign(process.env, {
  XDG_CONFIG_HOME: join(corpora, "no-settings"),
  PROBE_BACKGROUND: "0",
  PROBE_REFRESH_TTL: "-1",
});

async function overCorpora<T>(
  name: string,
  work: (corpus: Outcome["corpus"]) => Promise<T[]>,
  folders: { sets: string; corpora: string },
): Promise<T[]> {
  const all: T[] = [];
  for (const corpus of (await SETS[name]?.(folders)) ?? []) all.push(...(await work(corpus)));
  return all;
}

if (values.ablate || values["leave-out"]) {
  const cases = new Map<string, Case[]>();
  for (const name of names.filter((name) => name in SETS)) {
    for (const mode of modes)
      cases.set(
        `${name}, ${mode}`,
        await overCorpora(name, (corpus) => gatherCases(corpus, mode !== "keyword"), { sets, corpora }),
      );
  }
  if (values.ablate) console.log(ablation(cases));
  else for (const [name, own] of cases) console.log(`${name}\n\n${leaveOneOut(own)}`);
} else {
  for (const mode of names.includes("issues") ? modes : []) {
    if (mode !== "keyword" && mode !== "hybrid") continue;
    const outcomes = [];
    for (const issue of await issueSet({ sets, corpora }, mode === "hybrid", values.only?.split(",")))
      outcomes.push(await runIssue(issue, mode));
    console.log(issueTable(mode, outcomes));
    if (values.bands)
      console.log(
        bands(
          `issues, ${mode}`,
          outcomes.map(({ score, rank }) => ({ score, isRight: rank === 1 })),
        ),
      );
  }
  for (const name of names.filter((name) => name in SETS)) {
    const byMode = new Map<string, Outcome[]>();
    for (const mode of modes)
      byMode.set(mode, await overCorpora(name, (corpus) => runCorpus(corpus, mode), { sets, corpora }));
    console.log(breakdown(name, byMode));
    for (const [mode, outcomes] of values.bands ? byMode : []) {
      const firsts = outcomes.map(({ question, results }) => ({
        score: results[0]?.score ?? 0,
        isRight: question.score(results.slice(0, 1)) > 0,
      }));
      console.log(bands(`${name}, ${mode}`, firsts));
    }
    const [first = []] = byMode.values();
    if (values.worst) console.log(`${worst(first, Number(values.worst))}\n`);
    if (values.tokens && first.some(({ question }) => question.targets.length > 0)) console.log(tokenEconomy(first));
  }
}
