import { mean } from "./metrics.ts";
import type { Outcome } from "./run.ts";

export function markdownTable(header: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[]) =>
    `| ${cells.map((cell) => (typeof cell === "number" ? cell.toFixed(3) : cell)).join(" | ")} |`;
  return `${[header, header.map(() => "---"), ...rows].map(line).join("\n")}\n`;
}

function meanScore(outcomes: Outcome[]): number {
  return mean(outcomes.map(({ score }) => score));
}

/** By repository first, then over repositories. */
export function overall(outcomes: Outcome[]): number {
  return mean([...Map.groupBy(outcomes, ({ corpus }) => corpus).values()].map(meanScore));
}

/** One set's scores in each mode: by repository, by category, and in all. */
export function breakdown(set: string, byMode: Map<string, Outcome[]>): string {
  const runs = [...byMode.values()];
  const first = runs[0] ?? [];
  const corpora = [...new Set(first.map(({ corpus }) => corpus))];
  const published = corpora.flatMap(({ semble }) => semble ?? []);
  const row = (name: string, keep: (outcome: Outcome) => boolean) => [
    name,
    String(first.filter(keep).length),
    ...runs.map((run) => meanScore(run.filter(keep))),
  ];
  const categories = [...new Set(first.map(({ question }) => question.category))];
  return markdownTable(
    [set, "queries", ...byMode.keys(), ...(published.length > 0 ? ["semble, published"] : [])],
    [
      ...(corpora.length > 1 ? corpora : []).map((own) => [
        ...row(own.name, ({ corpus }) => corpus.name === own.name),
        ...(own.semble ? [own.semble] : []),
      ]),
      ...(categories.length > 1 ? categories : []).map((own) =>
        row(`*${own}*`, ({ question }) => question.category === own),
      ),
      ["**all**", String(first.length), ...runs.map(overall), ...(published.length > 0 ? [mean(published)] : [])],
      ["ms a query", "", ...runs.map((run) => mean(run.map(({ milliseconds }) => milliseconds)).toFixed(0))],
    ],
  );
}

export function worst(outcomes: Outcome[], count: number): string {
  const describe = ({ corpus, question, results, score }: Outcome) => [
    `${score.toFixed(2)} ${corpus.name}: ${question.query}`,
    `  wanted ${question.targets.map(({ path }) => path).join(", ")}`,
    ...results
      .slice(0, 5)
      .map((hit) => `  ${hit.score.toFixed(2)} ${hit.file}:${hit.start_line} ${hit.symbol ?? hit.header_path ?? ""}`),
  ];
  return outcomes
    .toSorted((a, b) => a.score - b.score)
    .slice(0, count)
    .flatMap(describe)
    .join("\n");
}

const BANDS = [0, 0.3, 0.5, 0.7, 0.9];

/** How often the first hit is right, by its score. */
export function bands(name: string, firsts: { score: number; isRight: boolean }[]): string {
  const rows = BANDS.map((from, at) => {
    const own = firsts.filter(({ score }) => score >= from && score < (BANDS[at + 1] ?? 2));
    return [
      `${from} to ${BANDS[at + 1] ?? 1}`,
      String(own.length),
      own.length > 0 ? mean(own.map(({ isRight }) => Number(isRight))) : "",
    ];
  });
  return markdownTable([`${name}, score`, "queries", "first hit right"], rows);
}
