/** From a report's signals to an order: how likely each file is, times how likely each chunk is within it. */
import type { ReportEvidence } from "../candidates/report.ts";
import type { MeasuredFile } from "../signals/report.ts";
import { namesOf, weightedSum } from "./rank.ts";
import type { Ranked, Ranking } from "./ranked.ts";
import { REPORT_WEIGHTS } from "./report-weights.ts";

type Evidence = Pick<ReportEvidence, "report" | "places" | "known">;

/** With fewer words of its author's own, a report is only a trace or a message, and asks where that comes from. */
const FEWEST_OWN_WORDS = 25;
/** The odds that such a report means the place that it came from, whatever else matches. */
const ORIGIN_ODDS = 9;
/** Later chunks of a file come after all the other files, so that a long list names many. */
const MOST_OF_A_FILE = 8;
/** A project that knows less of a report's words than this is not what the report is about. */
const KNOWN = { least: 0.25, enough: 0.7 };

function parts<Name extends string>(signals: Record<Name, number>, weights: Record<Name, number>): [string, number][] {
  return namesOf(weights).flatMap((name) =>
    signals[name] * weights[name] ? [[name, signals[name] * weights[name]]] : [],
  );
}

/** The chunk of the innermost frame in the project or, without one, the only chunk that holds the message. */
function originOf({ report }: Evidence, files: MeasuredFile[]) {
  if (report.ownWords >= FEWEST_OWN_WORDS) return undefined;
  const innermost = files.flatMap(({ chunks }) => chunks).find(({ signals }) => signals.frame === 1);
  if (innermost) return innermost;
  const holders = files.flatMap(({ signals, chunks }) =>
    signals.test ? [] : chunks.filter((one) => one.signals.message > 0),
  );
  return holders.length === 1 ? holders[0] : undefined;
}

export function orderForReport(evidence: Evidence, files: MeasuredFile[], weights = REPORT_WEIGHTS): Ranking {
  const odds = files.map(({ signals }) => Math.exp(weightedSum(signals, weights.files)));
  const all = odds.reduce((total, own) => total + own, 0);
  const origin = originOf(evidence, files);
  const whole = origin ? all * (1 + ORIGIN_ODDS) : all;
  const order = files
    .flatMap(({ file, signals, chunks }, at) => {
      const scored = chunks
        .map((one) => ({ one, score: weightedSum(one.signals, weights.chunks) }))
        .sort((a, b) => b.score - a.score);
      return scored.map(({ one, score }, rank): Ranked => {
        const share = Math.exp(score - (scored[0]?.score ?? 0)) * (rank < MOST_OF_A_FILE ? 1 : 1e-6);
        const pinned = one === origin ? all * ORIGIN_ODDS : 0;
        const explain = () =>
          Object.fromEntries([
            ...parts(signals, weights.files),
            ...parts(one.signals, weights.chunks),
            ...(pinned ? [["× origin", ORIGIN_ODDS]] : []),
          ]);
        return { file, chunk: one.chunk, line: one.line, value: ((odds[at] ?? 0) * share + pinned) / whole, explain };
      });
    })
    .sort((a, b) => b.value - a.value);
  const known = evidence.places.length > 0 || origin ? 1 : evidence.known;
  const belongs = Math.min(1, Math.max(0, (known - KNOWN.least) / (KNOWN.enough - KNOWN.least)));
  return { order, confidence: (order[0]?.value ?? 0) * Math.max(0.1, belongs), isAnswerable: order.length > 0 };
}
