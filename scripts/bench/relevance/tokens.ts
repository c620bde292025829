/** The tokens that an agent takes in before it reaches a right answer: with probe, and with ripgrep and whole files. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { estimateTokens } from "../../../src/chunk/size.ts";
import { STOP_WORDS } from "../../../src/text/stop-words.ts";
import { hits, mean, sum } from "./metrics.ts";
import { markdownTable } from "./report.ts";
import type { Outcome } from "./run.ts";

/** Undefined if no hit is right. */
function withProbe({ question, results }: Outcome): number | undefined {
  const right = results.findIndex((hit) => question.targets.some((target) => hits(hit, target)));
  return right === -1 ? undefined : sum(results.slice(0, right + 1).map(({ content = "" }) => estimateTokens(content)));
}

/** It looks for each word of the query, and reads the files with the most matching lines first. */
function withRipgrep({ corpus, question }: Outcome): number | undefined {
  const words = (question.query.match(/\w+/g) ?? []).filter((word) => !STOP_WORDS.has(word.toLowerCase()));
  const command = [
    "rg",
    "--count",
    "--ignore-case",
    "--fixed-strings",
    "--sort=path",
    ...words.flatMap((word) => ["-e", word]),
    ".",
  ];
  const counts = [
    ...Bun.spawnSync(command, { cwd: corpus.root })
      .stdout.toString()
      .matchAll(/^\.\/(.+):(\d+)$/gm),
  ];
  const files = counts.sort((a, b) => Number(b[2]) - Number(a[2])).map((match) => match[1] ?? "");
  const wanted = new Set(question.targets.map(({ path }) => path));
  const right = files.findIndex((file) => wanted.has(file));
  return right === -1
    ? undefined
    : sum(files.slice(0, right + 1).map((file) => estimateTokens(readFileSync(join(corpus.root, file), "utf8"))));
}

export function tokenEconomy(outcomes: Outcome[]): string {
  const pairs = outcomes.map((outcome) => [withProbe(outcome), withRipgrep(outcome)]);
  const both = pairs.filter((pair) => !pair.includes(undefined));
  const row = (name: string, side: number) => {
    const tokens = both.map((pair) => pair[side] ?? 0).sort((a, b) => a - b);
    const found = pairs.filter((pair) => pair[side] !== undefined).length;
    return [name, `${found} of ${pairs.length}`, mean(tokens).toFixed(0), String(tokens[tokens.length >> 1])];
  };
  return markdownTable(
    ["Tokens until the first right hit", "found", "mean", "median"],
    [row("probe", 0), row("ripgrep, then whole files", 1)],
  );
}
