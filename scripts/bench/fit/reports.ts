/** Fits the weights for reports to real issues, and checks them on repositories that the fit did not see. */
import { countLineBreaks } from "../../../src/chunk/locate.ts";
import { matchingFor } from "../../../src/project/vectors.ts";
import { Workspace } from "../../../src/project/workspace.ts";
import { gatherForReport } from "../../../src/search/candidates/report.ts";
import { readReport } from "../../../src/search/query/report.ts";
import { namesOf } from "../../../src/search/rank/rank.ts";
import { orderForReport } from "../../../src/search/rank/report.ts";
import { CHUNK_WEIGHTS, FILE_WEIGHTS, type ReportWeights } from "../../../src/search/rank/report-weights.ts";
import { type MeasuredFile, measureReport } from "../../../src/search/signals/report.ts";
import { type ChunkRow, textOf } from "../../../src/store/chunks.ts";
import type { Issue } from "../relevance/issues.ts";
import { hits, mean } from "../relevance/metrics.ts";
import { markdownTable } from "../relevance/report.ts";
import { fitSoftmax, type List } from "./softmax.ts";

export interface Case {
  issue: Issue;
  evidence: Parameters<typeof orderForReport>[0];
  files: MeasuredFile[];
  changed: Set<ChunkRow>;
}

const PENALTY = 1;
/** One repository has a third of the issues, and must not decide a third of the weights. */
const SIZE_DAMPING = 0.35;
const PRIORS: Record<string, number> = { inline_test: -1 };
/** Every fix in the set is to source, so it cannot say what these are worth. */
const KEPT = ["template", "wanted"];

export async function caseOf(issue: Issue, mode: "keyword" | "hybrid"): Promise<Case> {
  const workspace = new Workspace({ root: issue.root });
  const report = readReport(issue.query);
  const measured = await workspace.project().use(async (project) => {
    const matching = await matchingFor(project, mode, report.title, {});
    const evidence = gatherForReport(project.store, report, { scope: null, limit: 13, ...matching });
    const { known, places } = evidence;
    return { evidence: { report, known, places }, files: measureReport(evidence) };
  });
  workspace.close();
  const changed = measured.files.flatMap(({ file, chunks }) =>
    chunks.flatMap(({ chunk }) => {
      const place = {
        file: file.path,
        start_line: chunk.line,
        end_line: chunk.line + countLineBreaks(textOf(chunk).trimEnd()),
      };
      return issue.targets.some((target) => hits(place, target)) ? chunk : [];
    }),
  );
  return { issue, ...measured, changed: new Set(changed) };
}

function fitTable<Name extends string>(
  table: Record<Name, number>,
  lists: (names: Name[]) => List[],
): Record<Name, number> {
  const names = namesOf(table).filter((name) => !KEPT.includes(name));
  const weights = fitSoftmax(
    lists(names),
    names.map((name) => PRIORS[name] ?? 0),
    PENALTY,
  );
  return { ...table, ...Object.fromEntries(names.map((name, at) => [name, Number(weights[at]?.toFixed(2))])) };
}

export function fitReports(cases: Case[]): ReportWeights {
  const sizes = Map.groupBy(cases, ({ issue }) => issue.repository);
  const damped = ({ issue }: Case) => (sizes.get(issue.repository)?.length ?? 1) ** -SIZE_DAMPING;
  const usual = mean(cases.map(damped));
  const isRight = ({ issue }: Case, { file }: MeasuredFile) => issue.targets.some(({ path }) => path === file.path);
  return {
    files: fitTable(FILE_WEIGHTS, (names) =>
      cases.map((one) => ({
        items: one.files.map(({ signals }) => names.map((name) => signals[name])),
        right: one.files.map((file) => isRight(one, file)),
        weight: damped(one) / usual,
      })),
    ),
    chunks: fitTable(CHUNK_WEIGHTS, (names) =>
      cases.flatMap((one) =>
        one.files.map(({ chunks }) => ({
          items: chunks.map(({ signals }) => names.map((name) => signals[name])),
          right: chunks.map(({ chunk }) => one.changed.has(chunk)),
          weight: damped(one) / usual,
        })),
      ),
    ),
  };
}

/** Whether the right file is first, and within five, and whether one of ten chunks has a changed line. */
function outcomeOf({ issue, evidence, files, changed }: Case, weights: ReportWeights): number[] {
  const order = [...orderForReport(evidence, files, weights).order];
  const paths = [...new Set(order.slice(0, 50).map(({ file }) => file.path))];
  const wanted = new Set(issue.targets.map(({ path }) => path));
  const rank = paths.findIndex((path) => wanted.has(path));
  return [rank === 0, rank >= 0 && rank < 5, order.slice(0, 10).some(({ chunk }) => changed.has(chunk))].map(Number);
}

/** Each repository scored with weights fitted to all the others. */
export function leaveRepositoriesOut(cases: Case[]): string {
  const repositories = [...Map.groupBy(cases, ({ issue }) => issue.repository)].map(([name, own]) => {
    const weights = fitReports(cases.filter(({ issue }) => issue.repository !== name));
    return { name, outcomes: own.map((one) => outcomeOf(one, weights)) };
  });
  const row = (name: string, outcomes: number[][]) => [
    name,
    String(outcomes.length),
    ...[0, 1, 2].map((at) => mean(outcomes.map((own) => own[at] ?? 0))),
  ];
  return markdownTable(
    ["left out", "queries", "first", "five", "changed line in ten chunks"],
    [
      ...repositories.map(({ name, outcomes }) => row(name, outcomes)),
      row(
        "**all**",
        repositories.flatMap(({ outcomes }) => outcomes),
      ),
    ],
  );
}
