/** What embeddings say about each candidate. */
import type { Candidate } from "../candidates/candidates.ts";
import type { MeaningSignal } from "../rank/weights.ts";

const CLOSEST_OF_FILE = 3;

/** Unrelated texts have a cosine well above zero. A power shrinks that floor, which a prior would otherwise multiply. */
const CONTRAST = 1.6;

/** The weights suit cosines that range this widely over a full set of candidates. Some models' range is far narrower. */
const USUAL_SPREAD = 0.35;
const FULL_SET = 100;

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
}

/**
 * A chunk with no vector yet gets the cosine that its BM25 score predicts, by a line fitted to the chunks that have
 * both, plus their usual distance from it. A right answer lies above that line, and would otherwise lose by being pending.
 */
function cosineEstimator(candidates: Candidate[]): (bm25: number) => number {
  const known = candidates.flatMap(({ bm25, cosine }) => (cosine === undefined ? [] : { x: bm25, y: cosine }));
  const [meanX, meanY] = [mean(known.map(({ x }) => x)), mean(known.map(({ y }) => y))];
  const variance = mean(known.map(({ x }) => (x - meanX) ** 2));
  const slope = variance && Math.max(0, mean(known.map(({ x, y }) => (x - meanX) * (y - meanY))) / variance);
  const highest = Math.max(0, ...known.map(({ y }) => y));
  const line = (bm25: number) => meanY + slope * (bm25 - meanX);
  const scatter = Math.sqrt(mean(known.map(({ x, y }) => (y - line(x)) ** 2)));
  return (bm25) => Math.min(highest, line(bm25) + scatter);
}

export function meaningSignals(candidates: Candidate[]): (candidate: Candidate) => Record<MeaningSignal, number> {
  const cosines = candidates.flatMap(({ cosine }) => cosine ?? []);
  if (cosines.length === 0) return () => ({ meaning: 0, file_meaning: 0 });
  const estimate = cosineEstimator(candidates);
  const [lowest, highest] = [Math.min(...cosines), Math.max(...cosines)];
  const stretch = cosines.length >= FULL_SET && lowest > 0.5 ? Math.max(1, USUAL_SPREAD / (highest - lowest || 1)) : 1;
  // While many chunks are pending, the few that have vectors are no fair sample, so meaning counts for less.
  const embeddedShare = cosines.length / candidates.length;
  const meaningOf = ({ cosine, bm25 }: Candidate) =>
    Math.max(0, highest - (highest - (cosine ?? estimate(bm25))) * stretch) ** CONTRAST * embeddedShare;
  const byFile = new Map(
    [...Map.groupBy(candidates, ({ file }) => file)].map(([file, own]) => [
      file,
      mean(
        own
          .map(meaningOf)
          .sort((a, b) => b - a)
          .slice(0, CLOSEST_OF_FILE),
      ),
    ]),
  );
  return (candidate) => ({ meaning: meaningOf(candidate), file_meaning: byFile.get(candidate.file) ?? 0 });
}
